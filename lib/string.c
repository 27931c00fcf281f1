/* Bytes and strings. On the host, the C library has the standard ones. */
#include "lib/string.h"

#include "lib/macros.h"

#if !__STDC_HOSTED__
/* A word that may lie at any address and over data of any type. */
typedef uint32_t __attribute__((may_alias, aligned(1))) word_t;

/* Copies upwards, which memmove relies on. */
void *memcpy(void *to, const void *from, size_t size)
{
    char *target = to;
    const char *source = from;
    size_t done = 0;

#pragma GCC unroll 8
    for (; done < ROUND_DOWN(size, sizeof(word_t)); done += sizeof(word_t))
        *(word_t *)(target + done) = *(const word_t *)(source + done);
    for (; done < size; done++)
        target[done] = source[done];
    return to;
}

void *memmove(void *to, const void *from, size_t size)
{
    if (to <= from)
        return memcpy(to, from, size);
    while (size--)
        ((char *)to)[size] = ((const char *)from)[size];
    return to;
}

void *memset(void *to, int byte, size_t size)
{
    char *target = to;
    size_t done = 0;

#pragma GCC unroll 8
    for (; done < ROUND_DOWN(size, sizeof(word_t)); done += sizeof(word_t))
        *(word_t *)(target + done) = (uint8_t)byte * 0x01010101U;
    for (; done < size; done++)
        target[done] = (char)byte;
    return to;
}

int memcmp(const void *left, const void *right, size_t size)
{
    const uint8_t *a = left, *b = right;

    while (size >= sizeof(word_t) && *(const word_t *)a == *(const word_t *)b)
        a += sizeof(word_t), b += sizeof(word_t), size -= sizeof(word_t);
    for (; size--; a++, b++)
        if (*a != *b)
            return *a - *b;
    return 0;
}

size_t strlen(const char *text)
{
    size_t length = 0;

    while (text[length])
        length++;
    return length;
}

int strcmp(const char *left, const char *right)
{
    while (*left && *left == *right)
        left++, right++;
    return (uint8_t)*left - (uint8_t)*right;
}

char *strchr(const char *text, int wanted)
{
    for (; *text != (char)wanted; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}
#endif

bool string_to_number(const char *text, uint32_t *number)
{
    uint64_t value = 0;

    do {
        if (*text < '0' || *text > '9')
            return false;
        value = value * 10 + (*text - '0');
        if (value > UINT32_MAX)
            return false;
    } while (*++text);
    *number = value;
    return true;
}
