/* Reads the kernel's options by a table. */
#include "kernel/base/options.h"

#include "lib/format.h"
#include "lib/string.h"

#define MEBIBYTE (1U << 20)
#define HOUR_MS  3600000

struct options options = {
    .seed = 1, .load_control = true, .prepage = true, .terminal = true, .copies = 1};

static const struct option {
    const char *name;
    uint32_t *value;
    uint32_t least, most;
    const char *words[6]; /* if its value is not a number, but the place of one of these */
} table[] = {
    {"frames", &settings.replacement.frames, 16, 200000, {0}},
    {"swap", &settings.swap_bytes, MEBIBYTE / 4, 896 * MEBIBYTE, {0}},
    {"disk-us", &settings.disk_us, 0, 10000000, {0}},
    {"tau", &settings.replacement.tau, 0, HOUR_MS, {0}},
    {"tick", &settings.tick, 1, HOUR_MS, {0}},
    {"scan", &settings.replacement.scan, 1, 200000, {0}},
    {"spread", &settings.replacement.spread, 0, 200000, {0}},
    {"age-bits", &settings.replacement.age_bits, 1, 32, {0}},
    {"age-start", &settings.replacement.age_start, 0, 0, {"ones", "zeros"}},
    {"fallback", &settings.replacement.fallback, 0, 0, {"oldest", "clean", "current"}},
    {"ties", &settings.replacement.ties, 0, 0, {"lowest", "random"}},
    {"seed", &options.seed, 0, UINT32_MAX, {0}},
    {"alloc", &settings.allocation, 0, 0, {"ws", "fixed", "proportional", "pff", "global"}},
    {"quota", &settings.quota, 0, 200000, {0}},
    {"pff-low", &settings.pff_low, 1, 1000, {0}},
    {"pff-high", &settings.pff_high, 1, 1000, {0}},
    {"free-low", &settings.free_low, 0, 200000, {0}},
    {"free-high", &settings.free_high, 0, 200000, {0}},
    {"daemon", &settings.paced_daemon, 0, 0, {"eager", "paced"}},
    {"cluster", &settings.cluster, 1, 256, {0}},
    {"soft-bits", &settings.soft_bits, 0, 0, {"off", "on"}},
    {"check-every", &settings.check_every, 0, UINT32_MAX, {0}},
    {"fail-allocation", &settings.fail_allocation, 0, UINT32_MAX, {0}},
    {"fail-reads", &settings.fail_reads, 0, UINT32_MAX, {0}},
    {"fail-writes", &settings.fail_writes, 0, UINT32_MAX, {0}},
    {"load-control", &options.load_control, 0, 0, {"off", "on"}},
    {"prepage", &options.prepage, 0, 0, {"off", "on"}},
    {"terminal", &options.terminal, 0, 0, {"off", "on"}},
    {"launcher-ports", &options.launcher_ports, 0, 0, {"off", "on"}},
    {"greet", &options.greet, 0, 0, {"off", "on"}},
    {"copies", &options.copies, 1, 1000, {0}},
    {"cycles-per-ms", &options.cycles_per_ms, 0, UINT32_MAX, {0}},
    {"replay", &options.replay, 0, 0, {"off", "on"}},
    {"watchdog", &options.watchdog, 0, 0, {"off", "on"}},
    {"unknown-calls", &options.name_unknown_calls, 0, 0, {"off", "on"}},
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

const char *options_read(char *line)
{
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
