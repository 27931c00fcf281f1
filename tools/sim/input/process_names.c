/* The names that an input gives its processes, as in A0 or p1:0. */
#include "input/process_names.h"

#include <ctype.h>
#include <string.h>

#include "common/quantity.h"

size_t process_name_length(const char *at)
{
    size_t length = 0;

    while (isalnum((unsigned char)at[length]) || at[length] == '_')
        length++;
    return isalpha((unsigned char)*at) && length <= MAX_NAME_LENGTH ? length : 0;
}

/* A key has room for the whole name, so two names never share one. */
static struct key key_of(const char *name, size_t length)
{
    char folded[MAX_NAME_LENGTH] = {0};
    struct key key;

    _Static_assert(sizeof(folded) == sizeof(key.number) + sizeof(key.owner), "a name fills a key");
    for (size_t i = 0; i < length; i++)
        folded[i] = tolower((unsigned char)name[i]);
    memcpy(&key.number, folded, sizeof(key.number));
    memcpy(&key.owner, folded + sizeof(key.number), sizeof(key.owner));
    return key;
}

static uint64_t pid_in(const char *name)
{
    const char *digits = name + strcspn(name, "0123456789");
    uint64_t pid;

    return quantity_read_digits(&digits, 10, &pid) && !*digits ? pid : UINT64_MAX;
}

uint32_t process_named(struct process_names *names, const char *name, size_t length)
{
    size_t known = names->index.count;

    if (known == 0)
        index_init(&names->index);

    uint32_t process = index_add(&names->index, key_of(name, length));

    if (process == MAX_NAMED_PROCESSES)
        refuse("an input names at most %d processes; give them numbers, in a column",
               MAX_NAMED_PROCESSES);
    if (process == known) {
        const char *typed = text("%.*s", (int)length, name);

        GROW(names->names, names->capacity, known + 1);
        names->names[process] = (struct process_name){typed, pid_in(typed)};
    }
    return process;
}
