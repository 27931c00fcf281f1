/* Reading a command line by a table of options, which also gives the help. */
#include "common/arguments.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "common/bits.h"
#include "common/quantity.h"

char **arguments_split(const char *list, const char *separators, size_t *count)
{
    char *rest = text("%s", list);
    char **items = allocate(strlen(list) + 2, sizeof(char *));

    for (*count = 0; rest;) {
        char *item = strsep(&rest, separators), *end = item + strlen(item);

        while (end > item && isspace((unsigned char)end[-1]))
            *--end = '\0';
        if (*item || rest || *count == 0) /* a list may end with a separator */
            items[(*count)++] = item + strspn(item, " \t");
    }
    return items;
}

bool arguments_look_binary(const char *word)
{
    enum { LEAST_BITS = 6 };

    return *word == '0' && strlen(word) >= LEAST_BITS && !word[strspn(word, "01_")] &&
           strchr(word, '1');
}

uint64_t arguments_number(const char *where, const char *word)
{
    uint64_t value;

    if (arguments_look_binary(word))
        refuse("%s: '%s' looks binary; write 0b%s, or for decimal leave the leading zeros out",
               where, shown(word), shown(word));
    if (!quantity_read(word, &value))
        refuse("%s: '%s' is not a whole number from 0 to 2^64 - 1; write it like 4096, 0x1000, "
               "0b101 or 4K",
               where, shown(word));
    return value;
}

const char *option_value_text(const struct option *option, uint64_t value)
{
    if (option->kind == TAKES_WORD)
        return option->words[value];
    if (option->kind == TAKES_TIME) {
        char *unit = quantity_time_text(value);
        const char *number = strsep(&unit, " ");

        return text("%s%s", number, unit);
    }
    for (int power = 3; option->kind == TAKES_SIZE && power > 0; power--)
        if (value && bit_field(value, 0, 10 * power) == 0)
            return text("%" PRIu64 "%c", value >> 10 * power, "KMG"[power - 1]);
    return text("%" PRIu64, value);
}

static char *word_list(const struct option *option, const char *separator)
{
    char *list = NULL;

    for (const char *const *word = option->words; *word; word++)
        text_append(&list, separator, "%s", *word);
    return list;
}

/* Suggests the option's word that starts most like WORD, if any does. */
static const char *guess(const struct option *option, const char *word)
{
    const char *best = "";
    size_t shared = 2;

    for (const char *const *known = option->words; *known; known++)
        for (; shared < strlen(word) && strncasecmp(*known, word, shared + 1) == 0; shared++)
            best = text(" (did you mean %s?)", *known);
    return best;
}

static uint64_t read_value(const struct option *option, const char *word)
{
    uint64_t value;

    if (option->kind == TAKES_WORD) {
        for (value = 0; option->words[value]; value++)
            if (strcasecmp(option->words[value], word) == 0)
                return value;
        refuse("--%s: there is no '%s'%s; choose from %s", option->name, shown(word),
               guess(option, word), word_list(option, ", "));
    }
    if (option->kind == TAKES_TIME) {
        if (!quantity_read_time(word, option->bare_unit, &value))
            refuse("--%s: '%s' is not a time; write it like 20ns, 0.5us or 8ms", option->name,
                   shown(word));
        return value;
    }
    value = arguments_number(text("--%s", option->name), word);
    if (value < option->least || value > option->most)
        refuse("--%s %s: it must be from %s to %s", option->name, shown(word),
               option_value_text(option, option->least), option_value_text(option, option->most));
    return value;
}

static void add_value(const struct option *option, struct setting *setting, size_t *capacity,
                      uint64_t value)
{
    if (setting->count == MAX_LIST_LENGTH)
        refuse("--%s: a list holds at most %d values; give a range a step, as in 100-900:100",
               option->name, MAX_LIST_LENGTH);
    GROW(setting->values, *capacity, setting->count + 1);
    setting->values[setting->count++] = value;
}

/* FIRST-LAST or FIRST-LAST:STEP. With no step, numbers count up by one and sizes double. */
static void add_range(const struct option *option, struct setting *setting, size_t *capacity,
                      char *range)
{
    const char *whole = shown(range);
    uint64_t value = read_value(option, strsep(&range, "-"));
    uint64_t last = read_value(option, strsep(&range, ":"));
    uint64_t step = range ? arguments_number(text("--%s", option->name), range) : 1;

    if (last < value || step == 0)
        refuse("--%s %s: a range runs upwards, as in 1-7 or 10-100:10", option->name, whole);
    for (;; value += step) {
        add_value(option, setting, capacity, value);
        if (option->kind == TAKES_SIZE && !range)
            step = MAX(value, 1);
        if (last - value < step)
            break;
    }
}

static void read_list(const struct option *option, struct setting *setting)
{
    bool is_number = option->kind == TAKES_NUMBER || option->kind == TAKES_SIZE;
    size_t count, capacity = 0;

    for (char **item = arguments_split(setting->text, ",", &count); *item; item++) {
        if (is_number && **item != '-' && strchr(*item, '-'))
            add_range(option, setting, &capacity, *item);
        else if (option->kind == TAKES_WORD && strcmp(*item, "all") == 0)
            for (size_t word = 0; option->words[word]; word++)
                add_value(option, setting, &capacity, word);
        else
            add_value(option, setting, &capacity, read_value(option, *item));
    }
}

static void print_option(const struct option *option)
{
    enum { NAME_WIDTH = 22 };
    static const char *const placeholders[] = {
        [TAKES_NOTHING] = "", [TAKES_NUMBER] = "N", [TAKES_SIZE] = "SIZE", [TAKES_TIME] = "TIME"};
    const char *value = option->placeholder          ? option->placeholder
                        : option->kind == TAKES_WORD ? word_list(option, "|")
                                                     : placeholders[option->kind];
    const char *usage = text("--%s %s", option->name, value);

    if (option->heading)
        printf("\n%s\n", option->heading);
    if (strlen(usage) > NAME_WIDTH)
        printf("  %s\n", usage);
    printf("  %-*s %s", NAME_WIDTH, strlen(usage) > NAME_WIDTH ? "" : usage, option->meaning);
    if (option->preset)
        printf(" (%s)", option_value_text(option, option->preset));
    putchar('\n');
}

static size_t find_option(const struct syntax *syntax, const char *word)
{
    size_t length = strcspn(word, "=");

    for (size_t i = 0; i < syntax->count && word[1] == '-'; i++)
        if (strlen(syntax->options[i].name) == length - 2 &&
            strncmp(syntax->options[i].name, word + 2, length - 2) == 0)
            return i;
    refuse("%s has no option %s; `clockhand %s --help` lists them", syntax->command,
           text_shown(word, length), syntax->command);
}

/* Reads the option at WORDS, and returns its last word. */
static char **read_option(struct arguments *arguments, const struct syntax *syntax, char **words)
{
    size_t found = find_option(syntax, *words);
    const struct option *option = &syntax->options[found];
    struct setting *setting = &arguments->settings[found];
    const char *equals = strchr(*words, '=');

    setting->given = true;
    if (option->kind == TAKES_NOTHING) {
        if (equals)
            refuse("--%s takes no value", option->name);
        return words;
    }
    setting->text = equals ? equals + 1 : *++words;
    if (!setting->text || (!equals && strncmp(setting->text, "--", 2) == 0))
        refuse("--%s needs a value: %s", option->name, option->meaning);
    if (*setting->text && setting->text[strlen(setting->text) - 1] == ',')
        refuse("--%s %s ends with a comma; write a list with no spaces, or put it in quotes",
               option->name, shown(setting->text));
    if (option->kind != TAKES_TEXT && found < syntax->list_count) {
        *setting = (struct setting){.given = true, .text = setting->text};
        read_list(option, setting);
    } else if (option->kind != TAKES_TEXT) {
        setting->values[0] = read_value(option, setting->text);
    }
    return words;
}

bool arguments_read(struct arguments *arguments, const struct syntax *syntax, char **words)
{
    bool in_options = true;
    size_t capacity = 0;

    *arguments = (struct arguments){.settings = allocate(syntax->count, sizeof(struct setting))};
    for (size_t i = 0; i < syntax->count; i++) {
        arguments->settings[i].values = allocate(1, sizeof(uint64_t));
        arguments->settings[i].values[0] = syntax->options[i].preset;
        arguments->settings[i].count = 1;
    }
    for (; *words; words++) {
        const char *word = *words;

        if (!in_options || word[0] != '-' || (word[1] != '-' && !isalpha((unsigned char)word[1]))) {
            GROW(arguments->operands, capacity, arguments->operand_count + 1);
            arguments->operands[arguments->operand_count++] = *words;
        } else if (strcmp(word, "--") == 0) {
            in_options = false;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            fputs(syntax->introduction, stdout);
            for (size_t i = 0; i < syntax->count; i++)
                print_option(&syntax->options[i]);
            printf("\nexamples:\n%s", syntax->examples);
            return false;
        } else {
            words = read_option(arguments, syntax, words);
        }
    }
    return true;
}
