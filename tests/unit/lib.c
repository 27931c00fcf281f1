/* lib/, as the guest has it, against the host's C library and processor. */
#include <limits.h>

#include "check.h"
#include "lib/format.h"
#include "lib/list.h"
#include "lib/random.h"
#include "lib/string.h"

void *guest_memcpy(void *to, const void *from, size_t size);
void *guest_memmove(void *to, const void *from, size_t size);
void *guest_memset(void *to, int byte, size_t size);
int guest_memcmp(const void *left, const void *right, size_t size);
size_t guest_strlen(const char *text);
int guest_strcmp(const char *left, const char *right);
char *guest_strchr(const char *text, int wanted);
uint64_t __udivdi3(uint64_t dividend, uint64_t divisor);
uint64_t __umoddi3(uint64_t dividend, uint64_t divisor);

static uint32_t seed = 1;

static int sign(int value)
{
    return (value > 0) - (value < 0);
}

static void test_bytes(size_t to, size_t from, size_t size)
{
    unsigned char ours[32], theirs[32], other[32];

    for (size_t i = 0; i < sizeof(ours); i++) {
        ours[i] = theirs[i] = random_next(&seed);
        other[i] = random_next(&seed);
    }
    CHECK(guest_memmove(ours + to, ours + from, size) == ours + to);
    memmove(theirs + to, theirs + from, size);
    CHECK(memcmp(ours, theirs, sizeof(ours)) == 0);

    CHECK(guest_memcpy(ours + to, other + from, size) == ours + to);
    memcpy(theirs + to, other + from, size);
    CHECK(memcmp(ours, theirs, sizeof(ours)) == 0);

    CHECK(guest_memset(ours + from, -91, size) == ours + from);
    memset(theirs + from, -91, size);
    CHECK(memcmp(ours, theirs, sizeof(ours)) == 0);

    ours[to + from] = other[0];
    CHECK(sign(guest_memcmp(ours, theirs, size)) == sign(memcmp(ours, theirs, size)));
}

static void test_strings(void)
{
    static const char *const words[] = {"", "a", "ab", "abc", "b", "\xff"};
    uint32_t number = 0;

    for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
        CHECK(guest_strlen(words[i]) == strlen(words[i]));
        for (size_t j = 0; j < ARRAY_SIZE(words); j++) {
            CHECK(sign(guest_strcmp(words[i], words[j])) == sign(strcmp(words[i], words[j])));
            CHECK(guest_strchr(words[i], *words[j]) == strchr(words[i], *words[j]));
        }
    }
    CHECK(string_to_number("007", &number) && number == 7);
    CHECK(string_to_number("4294967295", &number) && number == UINT32_MAX);
    CHECK(!string_to_number("4294967296", &number) && !string_to_number("", &number));
    CHECK(!string_to_number("-1", &number) && !string_to_number("1x", &number));
}

#define CHECK_FORMAT(...)                                                                          \
    do {                                                                                           \
        char ours[80], theirs[80];                                                                 \
        int length = snprintf(theirs, sizeof(theirs), __VA_ARGS__);                                \
        CHECK(format(ours, sizeof(ours), __VA_ARGS__) == (size_t)length);                          \
        CHECK(strcmp(ours, theirs) == 0);                                                          \
    } while (0)

static void test_format(void)
{
    char small[4];

    CHECK_FORMAT("%d %d %d %u %x", 0, INT_MIN, INT_MAX, UINT_MAX, 0xdeadbeef);
    CHECK_FORMAT("%lld %llu %llx", LLONG_MIN, ULLONG_MAX, 1ULL << 40);
    CHECK_FORMAT("[%5d] [%-5d] [%05d] [%08x] [%2d]", -42, 42, -42, 0xabc, 12345);
    CHECK_FORMAT("[%s] [%6s] [%-6s] %c 100%%", "", "ab", "cd", 'z');
    CHECK(format(small, sizeof(small), "%d", 123456) == 3 && strcmp(small, "123") == 0);
    CHECK(format(small, 1, "%s", "word") == 0 && small[0] == '\0');
}

static uint64_t random_of_any_width(void)
{
    uint64_t high = random_next(&seed), value = high << 32 | random_next(&seed);

    return value >> random_below(&seed, 64);
}

static void test_division(void)
{
    for (int round = 0; round < 100000; round++) {
        uint64_t dividend = random_of_any_width(), divisor = random_of_any_width();

        if (divisor) {
            CHECK(__udivdi3(dividend, divisor) == dividend / divisor);
            CHECK(__umoddi3(dividend, divisor) == dividend % divisor);
        }
    }
    CHECK(__udivdi3(UINT64_MAX, 1) == UINT64_MAX && __udivdi3(UINT64_MAX, UINT64_MAX) == 1);
}

static void test_list(void)
{
    struct item {
        struct list link;
        int value;
    } items[] = {{.value = 1}, {.value = 2}, {.value = 3}};
    LIST(list);
    int digits = 0;

    list_append(&list, &items[0].link);
    list_append(&list, &items[2].link);
    list_insert_before(&items[2].link, &items[1].link);
    CHECK(list_last(&list, struct item, link) == &items[2]);
    list_for_each (struct item, item, &list, link) {
        digits = digits * 10 + item->value;
        list_remove(&item->link);
    }
    CHECK(digits == 123 && list_is_empty(&list));
}

static void test_random_is_even(void)
{
    int counts[7] = {0};

    for (int draw = 0; draw < 70000; draw++)
        counts[random_below(&seed, ARRAY_SIZE(counts))]++;
    for (size_t i = 0; i < ARRAY_SIZE(counts); i++)
        CHECK(abs(counts[i] - 10000) < 400);
}

int main(void)
{
    for (size_t to = 0; to < 9; to++)
        for (size_t from = 0; from < 9; from++)
            for (size_t size = 0; size < 20; size++)
                test_bytes(to, from, size);
    test_strings();
    test_format();
    test_division();
    test_list();
    test_random_is_even();
    return 0;
}
