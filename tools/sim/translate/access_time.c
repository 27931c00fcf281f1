/* Effective access time, with a TLB, with page faults, or with both; or the rate that gives one. */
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

/* Whether the exercise asks for the hit rate. With a disk and no fault rate it asks for that. */
static bool seeks_hit_rate(const struct exercise *exercise)
{
    return exercise_gave(exercise, EXERCISE_TARGET_TIME) &&
           exercise_gave(exercise, EXERCISE_DISK_TIME) ==
               exercise_gave(exercise, EXERCISE_FAULT_RATE);
}

/* The share of accesses that must take RARE, while the others take USUAL, for a mean of TARGET. */
static double share_for(double target, double usual, double rare, const char *name)
{
    double share = (target - usual) / (rare - usual);

    if (rare == usual)
        refuse("every %s gives %.10g ns here; check the times", name, usual);
    if (!(share >= 0 && share <= 1))
        refuse("no %s gives --target-time: that needs a mean of %.10g ns, between accesses of "
               "%.10g and %.10g ns",
               name, target, usual, rare);
    return share + 0.0; /* which turns -0 into 0 */
}

/* The mean time of serving a fault. A modified victim must be written out first. */
static double fault_time(struct exercise *exercise)
{
    double clean = nanoseconds(exercise, EXERCISE_DISK_TIME);

    if (!exercise_gave(exercise, EXERCISE_DIRTY_RATE))
        return clean;

    double rate = read_share(exercise, EXERCISE_DIRTY_RATE, "--dirty-rate");
    double dirty = exercise_gave(exercise, EXERCISE_DIRTY_TIME)
                       ? nanoseconds(exercise, EXERCISE_DIRTY_TIME)
                       : 2 * clean;
    double mean = (1 - rate) * clean + rate * dirty;

    say(exercise, "a fault = clean or modified victim = %.10g * %.10g + %.10g * %.10g = %.10g ns",
        1 - rate, clean, rate, dirty, mean);
    json_real(&exercise->json, "fault_ns", mean);
    return mean;
}

static double find_hit_rate(struct exercise *exercise, double hit, double miss, double fault)
{
    double target = nanoseconds(exercise, EXERCISE_TARGET_TIME);

    if (exercise_gave(exercise, EXERCISE_FAULT_RATE)) {
        double faults = read_share(exercise, EXERCISE_FAULT_RATE, "--fault-rate");

        if (faults == 1)
            refuse("if every access faults, the hit rate has no effect; lower --fault-rate");
        target = (target - faults * fault) / (1 - faults);
        say(exercise, "the faults leave %.10g ns for each other access", target);
    }

    double rate = share_for(target, miss, hit, "hit rate");

    say(exercise, "the hit rate = (%.10g - %.10g) / (%.10g - %.10g) = %.10g", miss, target, miss,
        hit, rate);
    json_real(&exercise->json, "hit_rate", rate);
    return rate;
}

static double with_tlb(struct exercise *exercise, double memory, double fault)
{
    double tlb = nanoseconds(exercise, EXERCISE_TLB_TIME);
    double tlb_at_miss = exercise_gave(exercise, EXERCISE_OVERLAP) ? 0 : tlb;
    unsigned levels = exercise_value(exercise, EXERCISE_LEVELS);
    double hit = tlb + memory, miss = tlb_at_miss + (levels + 1) * memory;

    say(exercise, "a hit  = TLB + memory = %.10g + %.10g = %.10g ns", tlb, memory, hit);
    say(exercise, "a miss = TLB + %s + memory = %.10g + %u * %.10g + %.10g = %.10g ns",
        text_count(levels, "table"), tlb_at_miss, levels, memory, memory, miss);

    double rate = seeks_hit_rate(exercise) ? find_hit_rate(exercise, hit, miss, fault)
                                           : read_share(exercise, EXERCISE_HIT_RATE, "--hit-rate");
    double mean = rate * hit + (1 - rate) * miss;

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
    if (exercise_gave(exercise, EXERCISE_DISK_TIME) && !exercise_gave(exercise, EXERCISE_LEVELS))
        return memory;
    say(exercise, "with no TLB, %s + memory = %u * %.10g + %.10g = %.10g ns",
        text_count(levels, "table"), levels, memory, memory, (levels + 1) * memory);
    return (levels + 1) * memory;
}

static double find_fault_rate(struct exercise *exercise, double access, double fault)
{
    double target = nanoseconds(exercise, EXERCISE_TARGET_TIME);
    double rate = share_for(target, access, fault, "fault rate");

    say(exercise, "the fault rate = (%.10g - %.10g) / (%.10g - %.10g) = %.10g%s", target, access,
        fault, access, rate, rate > 0 ? text(", or one access in %.10g", 1 / rate) : "");
    json_real(&exercise->json, "fault_rate", rate);
    return rate;
}

static double with_faults(struct exercise *exercise, double access, double fault)
{
    double rate = exercise_gave(exercise, EXERCISE_FAULT_RATE)
                      ? read_share(exercise, EXERCISE_FAULT_RATE, "--fault-rate")
                      : find_fault_rate(exercise, access, fault);
    double mean = (1 - rate) * access + rate * fault;

    say(exercise, "with faults, %.10g * %.10g + %.10g * %.10g = %.10g ns", 1 - rate, access, rate,
        fault, mean);
    return mean;
}

static void check_is_complete(const struct exercise *exercise)
{
    bool has_disk = exercise_gave(exercise, EXERCISE_DISK_TIME);

    if (!exercise_gave(exercise, EXERCISE_MEMORY_TIME))
        refuse("effective access time needs --memory-time, such as 100ns");
    if (exercise_gave(exercise, EXERCISE_FAULT_RATE)
            ? !has_disk
            : has_disk && !exercise_gave(exercise, EXERCISE_TARGET_TIME))
        refuse("--fault-rate and --disk-time go together; give both or neither, or find the rate "
               "with --target-time");
    if (exercise_gave(exercise, EXERCISE_DIRTY_RATE) && !has_disk)
        refuse("--dirty-rate needs --disk-time, the time of a fault whose victim is clean");
    if (exercise_gave(exercise, EXERCISE_DIRTY_TIME) &&
        !exercise_gave(exercise, EXERCISE_DIRTY_RATE))
        refuse("--dirty-time needs --dirty-rate, such as 70%%");
    if (seeks_hit_rate(exercise) && exercise_gave(exercise, EXERCISE_HIT_RATE))
        refuse("--target-time finds a rate, so leave out the one that is asked for");
}

void work_access_time(struct exercise *exercise)
{
    check_is_complete(exercise);
    json_open(&exercise->json, NULL, '{');

    double memory = nanoseconds(exercise, EXERCISE_MEMORY_TIME), fault = fault_time(exercise);
    double time = exercise_gave(exercise, EXERCISE_HIT_RATE) || seeks_hit_rate(exercise)
                      ? with_tlb(exercise, memory, fault)
                      : without_tlb(exercise, memory);

    if (exercise_gave(exercise, EXERCISE_DISK_TIME))
        time = with_faults(exercise, time, fault);
    say(exercise, "The effective access time is %.10g ns.", time);
    json_real(&exercise->json, "effective_access_ns", time);
    json_close(&exercise->json, '}');
}
