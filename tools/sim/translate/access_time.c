/* Effective access time, with a TLB, with page faults, or with both. */
#include "common/quantity.h"
#include "translate/translate.h"

static double read_share(const struct exercise *exercise, enum translate_option option,
                         const char *name)
{
    const char *word = exercise->settings[option].text;
    double share;

    if (!quantity_read_share(word, &share))
        refuse("%s: '%s' is not a share from 0 to 1; write it like 80%%, 0.8 or 1/1000", name,
               shown(word));
    return share;
}

static double nanoseconds(const struct exercise *exercise, enum translate_option option)
{
    return (double)exercise_value(exercise, option) / NANOSECOND;
}

static double with_tlb(struct exercise *exercise, double memory)
{
    double rate = read_share(exercise, EXERCISE_HIT_RATE, "--hit-rate");
    double tlb = nanoseconds(exercise, EXERCISE_TLB_TIME);
    double tlb_at_miss = exercise_gave(exercise, EXERCISE_OVERLAP) ? 0 : tlb;
    unsigned levels = exercise_value(exercise, EXERCISE_LEVELS);
    double hit = tlb + memory, miss = tlb_at_miss + (levels + 1) * memory;
    double mean = rate * hit + (1 - rate) * miss;

    say(exercise, "a hit  = TLB + memory = %.10g + %.10g = %.10g ns", tlb, memory, hit);
    say(exercise, "a miss = TLB + %s + memory = %.10g + %u * %.10g + %.10g = %.10g ns",
        text_count(levels, "table"), tlb_at_miss, levels, memory, memory, miss);
    say(exercise, "on average, %.10g * %.10g + %.10g * %.10g = %.10g ns", rate, hit, 1 - rate, miss,
        mean);
    json_real(&exercise->json, "hit_ns", hit);
    json_real(&exercise->json, "miss_ns", miss);
    return mean;
}

static double without_tlb(struct exercise *exercise, double memory)
{
    unsigned levels = exercise_value(exercise, EXERCISE_LEVELS);

    if (exercise_gave(exercise, EXERCISE_TLB_TIME) || exercise_gave(exercise, EXERCISE_OVERLAP))
        refuse("a TLB needs --hit-rate, such as 80%%");
    /* An exercise on faults alone gives the time of an access with its translation. */
    if (exercise_gave(exercise, EXERCISE_FAULT_RATE) && !exercise_gave(exercise, EXERCISE_LEVELS))
        return memory;
    say(exercise, "with no TLB, %s + memory = %u * %.10g + %.10g = %.10g ns",
        text_count(levels, "table"), levels, memory, memory, (levels + 1) * memory);
    return (levels + 1) * memory;
}

static double with_faults(struct exercise *exercise, double access)
{
    double rate = read_share(exercise, EXERCISE_FAULT_RATE, "--fault-rate");
    double disk = nanoseconds(exercise, EXERCISE_DISK_TIME);
    double mean = (1 - rate) * access + rate * disk;

    say(exercise, "with faults, %.10g * %.10g + %.10g * %.10g = %.10g ns", 1 - rate, access, rate,
        disk, mean);
    return mean;
}

void work_access_time(struct exercise *exercise)
{
    double time = nanoseconds(exercise, EXERCISE_MEMORY_TIME);

    if (!exercise_gave(exercise, EXERCISE_MEMORY_TIME))
        refuse("effective access time needs --memory-time, such as 100ns");
    if (exercise_gave(exercise, EXERCISE_FAULT_RATE) != exercise_gave(exercise, EXERCISE_DISK_TIME))
        refuse("--fault-rate and --disk-time go together; give both or neither");
    json_open(&exercise->json, NULL, '{');
    time = (exercise_gave(exercise, EXERCISE_HIT_RATE) ? with_tlb : without_tlb)(exercise, time);
    if (exercise_gave(exercise, EXERCISE_FAULT_RATE))
        time = with_faults(exercise, time);
    say(exercise, "The effective access time is %.10g ns.", time);
    json_real(&exercise->json, "effective_access_ns", time);
    json_close(&exercise->json, '}');
}
