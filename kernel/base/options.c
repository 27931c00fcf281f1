/* Reads the kernel's options by the list in lib/abi/options.def. */
#include "kernel/base/options.h"

#include "lib/abi/options.h"
#include "lib/format.h"
#include "lib/string.h"

struct options options;

struct option {
    const char *name;
    uint32_t *value;
    uint32_t least, most, preset;
    const char *preset_word;
    const char *words[8]; /* If it has words, its value is the place of one. NULL ends them. */
};

/* Each row of the list becomes an entry of the table. What only the launcher needs is dropped. */
#define NUMBER(member, name, least, most, preset, ...)                                             \
    {name, &(member), least, most, preset, NULL, {NULL}},
#define CHOICE(member, name, preset, placeholder, help, ...)                                       \
    {name, &(member), 0, 0, 0, preset, {__VA_ARGS__}},
#define SIZE(...)                                NUMBER(__VA_ARGS__)
#define OPTIONAL(member, name, least, most, ...) NUMBER(member, name, 0, most, 0, "")
#define SWITCH(member, name, help)               CHOICE(member, name, "off", "", help, "off", "on")
#define SPECIAL(...)
#define GROUP(title)

static const struct option table[] = {
#include "lib/abi/options.def"
};

static char complaint[256];

/* Reads 4096, 4K or 4M. Cuts the letter off TEXT. */
static bool read_number(char *text, uint32_t *number)
{
    char *last = text + strlen(text) - 1;
    uint32_t shift = *last == 'K' ? 10 : *last == 'M' ? 20 : 0;

    if (shift)
        *last = '\0';
    if (!string_to_number(text, number) || *number > UINT32_MAX >> shift)
        return false;
    *number <<= shift;
    return true;
}

static const char *read_value(const struct option *option, char *text)
{
    uint32_t *value = option->value;
    size_t length = format(complaint, sizeof(complaint), "%s=%s: ", option->name, text);

    if (!option->words[0]) {
        if (read_number(text, value) && *value >= option->least && *value <= option->most)
            return NULL;
        format(complaint + length, sizeof(complaint) - length, "give a number from %u to %u",
               option->least, option->most);
    }
    for (uint32_t i = 0; option->words[i]; i++) {
        *value = i;
        if (strcmp(text, option->words[i]) == 0)
            return NULL;
        length += format(complaint + length, sizeof(complaint) - length, "%s%s",
                         i == 0 ? "give " : " or ", option->words[i]);
    }
    return complaint;
}

static const char *read_word(char *word)
{
    char *value = strchr(word, '=');

    if (value) {
        *value++ = '\0';
        for (const struct option *option = table; option < table + ARRAY_SIZE(table); option++)
            if (strcmp(word, option->name) == 0)
                return read_value(option, value);
        if (strcmp(word, "policy") == 0) {
            settings.replacement.policy = policy_find(value);
            format(complaint, sizeof(complaint), "policy=%s: there is no such policy", value);
            return settings.replacement.policy ? NULL : complaint;
        }
    }
    format(complaint, sizeof(complaint), "%s: no such option; they are written as frames=256",
           word);
    return complaint;
}

static void set_defaults(void)
{
    for (const struct option *option = table; option < table + ARRAY_SIZE(table); option++) {
        *option->value = option->preset;
        for (uint32_t i = 0; option->words[i]; i++)
            if (strcmp(option->words[i], option->preset_word) == 0)
                *option->value = i;
    }
}

const char *options_read(char *line)
{
    set_defaults();
    for (char *word = line, *next; word; word = next) {
        next = strchr(word, ' ');
        if (next)
            *next++ = '\0';
        /* QEMU puts the kernel's path first. */
        bool is_path =
            word == line && !strchr(word, '=') && (strchr(word, '.') || strchr(word, '/'));
        const char *problem = *word && !is_path ? read_word(word) : NULL;

        if (problem)
            return problem;
    }
    settings.replacement.random = options.seed;
    return settings_complete();
}
