/* Reads the kernel's options by a table. */
#include "kernel/options.h"

#include "lib/format.h"
#include "lib/string.h"

#define AT(member) offsetof(struct options, member)
#define MEBIBYTE   (1U << 20)
#define HOUR_MS    3600000

static const struct option {
    const char *name;
    size_t offset;
    uint32_t least, most;
    const char *words[6]; /* if its value is not a number, but the place of one of these */
} table[] = {
    {"frames", AT(memory.replacement.frames), 16, 200000, {0}},
    {"swap", AT(memory.swap_bytes), MEBIBYTE / 4, 896 * MEBIBYTE, {0}},
    {"disk-us", AT(memory.disk_us), 0, 10000000, {0}},
    {"tau", AT(memory.replacement.tau), 0, HOUR_MS, {0}},
    {"tick", AT(memory.tick), 1, HOUR_MS, {0}},
    {"scan", AT(memory.replacement.scan), 1, 200000, {0}},
    {"spread", AT(memory.replacement.spread), 0, 200000, {0}},
    {"age-bits", AT(memory.replacement.age_bits), 1, 32, {0}},
    {"age-start", AT(memory.replacement.age_start), 0, 0, {"ones", "zeros"}},
    {"fallback", AT(memory.replacement.fallback), 0, 0, {"oldest", "clean", "current"}},
    {"ties", AT(memory.replacement.ties), 0, 0, {"lowest", "random"}},
    {"seed", AT(memory.replacement.random), 0, UINT32_MAX, {0}},
    {"alloc", AT(memory.allocation), 0, 0, {"ws", "fixed", "proportional", "pff", "global"}},
    {"quota", AT(memory.quota), 0, 200000, {0}},
    {"pff-low", AT(memory.pff_low), 1, 1000, {0}},
    {"pff-high", AT(memory.pff_high), 1, 1000, {0}},
    {"free-low", AT(memory.free_low), 0, 200000, {0}},
    {"free-high", AT(memory.free_high), 0, 200000, {0}},
    {"daemon", AT(memory.paced_daemon), 0, 0, {"eager", "paced"}},
    {"cluster", AT(memory.cluster), 1, 256, {0}},
    {"soft-bits", AT(memory.soft_bits), 0, 0, {"off", "on"}},
    {"check-every", AT(memory.check_every), 0, UINT32_MAX, {0}},
    {"fail-allocation", AT(memory.fail_allocation), 0, UINT32_MAX, {0}},
    {"fail-reads", AT(memory.fail_reads), 0, UINT32_MAX, {0}},
    {"fail-writes", AT(memory.fail_writes), 0, UINT32_MAX, {0}},
    {"load-control", AT(load_control), 0, 0, {"off", "on"}},
    {"prepage", AT(prepage), 0, 0, {"off", "on"}},
    {"terminal", AT(terminal), 0, 0, {"off", "on"}},
    {"launcher-ports", AT(launcher_ports), 0, 0, {"off", "on"}},
    {"greet", AT(greet), 0, 0, {"off", "on"}},
    {"copies", AT(copies), 1, 1000, {0}},
    {"cycles-per-ms", AT(cycles_per_ms), 0, UINT32_MAX, {0}},
    {"replay", AT(replay), 0, 0, {"off", "on"}},
    {"watchdog", AT(watchdog), 0, 0, {"off", "on"}},
    {"unknown-calls", AT(name_unknown_calls), 0, 0, {"off", "on"}},
};

static const struct options defaults = {
    .memory = {.replacement = {.frames = 256,
                               .tau = 100,
                               .scan = 32,
                               .age_bits = 8,
                               .ties = TIES_RANDOM,
                               .random = 1},
               .swap_bytes = 64 * MEBIBYTE,
               .disk_us = 10000,
               .tick = 20,
               .pff_low = 10,
               .pff_high = 100,
               .cluster = 1},
    .load_control = true,
    .prepage = true,
    .terminal = true,
    .copies = 1,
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

static const char *read_value(const struct option *option, char *text, uint32_t *value)
{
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

static const char *read_word(struct options *result, char *word)
{
    char *value = strchr(word, '=');

    if (value) {
        *value++ = '\0';
        for (const struct option *option = table; option < table + ARRAY_SIZE(table); option++)
            if (strcmp(word, option->name) == 0)
                return read_value(option, value, (uint32_t *)((char *)result + option->offset));
        if (strcmp(word, "policy") == 0) {
            result->memory.replacement.policy = policy_find(value);
            format(complaint, sizeof(complaint), "policy=%s: there is no such policy", value);
            return result->memory.replacement.policy ? NULL : complaint;
        }
    }
    format(complaint, sizeof(complaint), "%s: no such option; they are written as frames=256",
           word);
    return complaint;
}

/* Fills in the defaults that depend on other options, and checks those that go together. */
static const char *complete(struct mm_settings *memory)
{
    struct policy_settings *replacement = &memory->replacement;
    bool global = memory->allocation == ALLOC_GLOBAL;
    uint32_t most_free = memory->free_high ? memory->free_high : replacement->frames / 2;

    if (!replacement->policy)
        replacement->policy = policy_find(global ? "clock" : "wsclock");
    if (!memory->free_low)
        memory->free_low = MIN(MAX(replacement->frames / 64, 1U), most_free);
    if (!memory->free_high)
        memory->free_high = MIN(memory->free_low * (memory->paced_daemon ? 4 : 2), most_free);

    if (!replacement->policy->choose || replacement->policy->needs_future)
        return "that policy must know the future, or fixes no number of frames: use the simulator";
    if (replacement->policy->max_frames && replacement->frames > replacement->policy->max_frames)
        return "that policy cannot manage so many frames";
    if (global && replacement->policy->is_local)
        return "a working-set policy runs on one process's virtual time, so it cannot be global";
    if (memory->paced_daemon && !global)
        return "daemon=paced needs alloc=global";
    if (memory->free_low > memory->free_high || memory->free_high > replacement->frames / 2)
        return "free-low must be at most free-high, and that at most half of the frames";
    if (memory->pff_low > memory->pff_high)
        return "pff-low must be at most pff-high";
    if (memory->fail_writes == 1)
        return "fail-writes=1: a failed write is tried again, so some must work";
    return NULL;
}

const char *options_read(struct options *result, char *line)
{
    *result = defaults;
    for (char *word = line, *next; word; word = next) {
        next = strchr(word, ' ');
        if (next)
            *next++ = '\0';
        /* QEMU puts the kernel's path first. */
        bool is_path =
            word == line && !strchr(word, '=') && (strchr(word, '.') || strchr(word, '/'));
        const char *problem = *word && !is_path ? read_word(result, word) : NULL;

        if (problem)
            return problem;
    }
    return complete(&result->memory);
}
