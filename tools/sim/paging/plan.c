/* Turns lists of options into runs: one for each combination of those that matter. */
#include <math.h>

#include "common/bits.h"
#include "common/quantity.h"
#include "models/models.h"
#include "paging/policies.h"
#include "paging/study.h"

static bool has_cache(const struct study *study)
{
    return study_gave(study, OPTION_CACHE) || study_gave(study, OPTION_PLACEMENT);
}

static bool has_nodes(const struct study *study)
{
    return study_gave(study, OPTION_NUMA) || study_gave(study, OPTION_NODES);
}

static bool has_table(const struct study *study)
{
    const struct setting *sizes = &study->settings[OPTION_PAGE_SIZE];
    bool can_split = true;

    for (size_t i = 0; i < sizes->count; i++)
        can_split = can_split && is_power_of_two(sizes->values[i]);
    return study_gave(study, OPTION_TABLE) || study_gave(study, OPTION_SPLIT) ||
           (study_weighs_page_size(study) && can_split);
}

static bool has_access_time(const struct study *study)
{
    return study_gave(study, OPTION_TLB) || study_gave(study, OPTION_MEMORY_TIME);
}

static bool draws_lots(const struct study *study, const struct run *run)
{
    return run->policy->heeds & HEEDS_SEED || has_cache(study) ||
           (run_heeds(run, OPTION_TIES) && run->value[OPTION_TIES] == TIES_RANDOM) ||
           study_gave(study, OPTION_TLB_POLICY) ||
           (study_gave(study, OPTION_OTHER_CPU) && run->policy->shows & SHOWS_HAND);
}

static bool is_an_order(uint64_t ties)
{
    return ties == TIES_FIFO || ties == TIES_LRU;
}

static bool has_order_of_ties(const struct study *study)
{
    const struct setting *ties = &study->settings[OPTION_TIES];

    for (size_t i = 0; i < ties->count; i++)
        if (is_an_order(ties->values[i]))
            return true;
    return false;
}

/* Whether OPTION bears on RUN, whose earlier options are settled. */
static bool bears_on(const struct study *study, const struct run *run, enum sim_option option)
{
    static const unsigned heeded_as[RUN_OPTIONS] = {
        [OPTION_TAU] = HEEDS_TAU,       [OPTION_SCAN] = HEEDS_SCAN,
        [OPTION_SPREAD] = HEEDS_SPREAD, [OPTION_AGE_BITS] = HEEDS_AGE,
        [OPTION_AGE_START] = HEEDS_AGE, [OPTION_FALLBACK] = HEEDS_FALLBACK,
    };

    switch (option) {
    case OPTION_POLICY:
        return true;
    case OPTION_TICK:
        return run->policy->tick;
    case OPTION_SEED:
        return draws_lots(study, run);
    case OPTION_TIES:
        return run->policy->heeds & HEEDS_TIES ||
               (run->policy->heeds & HEEDS_TIE_ORDER && has_order_of_ties(study));
    case OPTION_ALLOC:
        return (study_gave(study, option) || study->quotas) && run->policy->choose &&
               input_has_processes(&study->input) && !study->input.shares_pages;
    case OPTION_OTHER_CPU:
        return study_gave(study, option) && run->policy->shows & SHOWS_HAND;
    case OPTION_LOAD_R:
        return run->policy->shows & SHOWS_R;
    case OPTION_TABLE:
    case OPTION_ADDRESS_BITS:
    case OPTION_ENTRY_SIZE:
        return has_table(study);
    case OPTION_TLB:
    case OPTION_TLB_WAYS:
    case OPTION_TLB_POLICY:
    case OPTION_TLB_TIME:
        return study_gave(study, OPTION_TLB);
    case OPTION_TLB_SWITCH:
        return run_heeds(run, OPTION_TLB) &&
               (input_has_processes(&study->input) || study_gave(study, OPTION_KERNEL_SPACE));
    case OPTION_KERNEL_SPACE:
        return run_heeds(run, OPTION_TLB) && study_gave(study, option);
    case OPTION_KERNEL_EVERY:
    case OPTION_KERNEL_PAGES:
        return run_heeds(run, OPTION_KERNEL_SPACE) && run->value[OPTION_KERNEL_SPACE];
    case OPTION_MEMORY_TIME:
        return has_access_time(study);
    case OPTION_DISK_TIME:
    case OPTION_DISK_RATE:
        return has_access_time(study) || study_weighs_page_size(study) ||
               study_gave(study, OPTION_DISK_TIME) || study_gave(study, OPTION_DISK_RATE);
    case OPTION_PLACEMENT:
    case OPTION_CACHE:
    case OPTION_CACHE_WAYS:
    case OPTION_CACHE_LINE:
        return has_cache(study);
    case OPTION_NUMA:
    case OPTION_NODES:
        return has_nodes(study);
    case OPTION_PAGE_SIZE:
        return input_has_addresses(&study->input) || has_table(study) ||
               study_gave(study, OPTION_TLB) || study_gave(study, OPTION_MEMORY);
    case OPTION_MEMORY:
        return study_gave(study, option);
    case OPTION_FRAMES:
        return run->policy->choose || models_need_frames(run);
    default:
        return run->policy->heeds & heeded_as[option];
    }
}

/* Fills in the values that follow from others, and checks them together. */
static void complete(const struct study *study, struct run *run)
{
    uint64_t *value = run->value;

    if (!study_gave(study, OPTION_ENTRY_SIZE))
        value[OPTION_ENTRY_SIZE] = value[OPTION_ADDRESS_BITS] <= 32 ? 4 : 8;
    if (study_gave(study, OPTION_MEMORY)) {
        value[OPTION_FRAMES] = value[OPTION_MEMORY] / value[OPTION_PAGE_SIZE];
        if (value[OPTION_FRAMES] < 1 || value[OPTION_FRAMES] > MAX_FRAMES)
            refuse("--memory %s holds %" PRIu64 " pages of %s; it must hold from 1 to %d",
                   quantity_size_text(value[OPTION_MEMORY]), value[OPTION_FRAMES],
                   quantity_size_text(value[OPTION_PAGE_SIZE]), MAX_FRAMES);
    }
    if (run->policy->max_frames && value[OPTION_FRAMES] > run->policy->max_frames)
        refuse("--policy %s takes at most %" PRIu32 " frames, not %" PRIu64
               "; use fewer, or another policy",
               run->policy->name, run->policy->max_frames, value[OPTION_FRAMES]);
    if (run->start && run->policy->choose && value[OPTION_FRAMES] < run->start->frames)
        refuse("the starting state has %" PRIu32 " frames, but memory has only %" PRIu64
               "; leave --frames and --memory out, or give more",
               run->start->frames, value[OPTION_FRAMES]);
    models_check(run);
}

static void add_run(struct study *study, const struct run *run)
{
    if (study->run_count == MAX_RUNS)
        refuse("these lists make more than %d runs; shorten one, or give a range a step, as in "
               "100-900:100",
               MAX_RUNS);
    GROW(study->runs, study->run_capacity, study->run_count + 1);
    study->runs[study->run_count] = *run;
    complete(study, &study->runs[study->run_count++]);
}

/* Adds a run for each value of OPTION and of every option after it. */
static void combine(struct study *study, struct run *run, enum sim_option option)
{
    if (option >= RUN_OPTIONS) {
        add_run(study, run);
        return;
    }

    const struct setting *setting = &study->settings[option];
    bool bears = bears_on(study, run, option);

    run->in_force = bit_field(run->in_force, 0, option) | (uint64_t)bears << option;
    run->series += option == OPTION_MEMORY;
    for (size_t i = 0; i < (bears ? setting->count : 1); i++) {
        if (option == OPTION_TIES && bears && !(run->policy->heeds & HEEDS_TIES) &&
            !is_an_order(setting->values[i]))
            continue;
        run->value[option] = setting->values[i];
        if (option == OPTION_POLICY)
            run->policy = policies_at(setting->values[i]);
        if (option == OPTION_PAGE_SIZE)
            run->stream = &study->streams[i];
        combine(study, run, option + 1);
    }
}

bool study_lacks_yardstick(const struct study *study)
{
    bool has_fixed = false;

    for (const struct run *run = study->runs; run < study->runs + study->run_count; run++) {
        if (run->policy->needs_future || models_are_wanted(run))
            return false;
        has_fixed |= run->policy->choose != NULL;
    }
    return has_fixed && study->run_count > 1 && !study->lacks_string &&
           study->settings[OPTION_ALLOC].count == 1 && !study_gave(study, OPTION_OTHER_CPU);
}

/* Opt is added unasked only where it is cheap. */
static void add_yardsticks(struct study *study, struct run *run)
{
    enum { MOST_FOR_A_TRACE = 32 };
    const struct setting *frames = &study->settings[OPTION_FRAMES];

    if (!study_lacks_yardstick(study) || study->format == FORMAT_JSON ||
        study->settings[OPTION_PAGE_SIZE].count > 1 ||
        study->run_count + frames->count > MAX_RUNS ||
        (!study->is_short && frames->count > MOST_FOR_A_TRACE))
        return;
    run->policy = policy_find("opt");
    run->value[OPTION_POLICY] = policies_place("opt");
    run->value[OPTION_TIES] = TIES_LOWEST;
    run->in_force = 1ULL << OPTION_POLICY | 1ULL << OPTION_FRAMES;
    run->in_force |= (uint64_t)bears_on(study, run, OPTION_ALLOC) << OPTION_ALLOC;
    run->is_yardstick = true;
    run->series++;
    for (size_t i = 0; i < frames->count; i++) {
        run->value[OPTION_FRAMES] = frames->values[i];
        add_run(study, run);
    }
}

void study_plan(struct study *study)
{
    struct run run = {
        .split = study_gave(study, OPTION_SPLIT) ? &study->split : NULL,
        .start = study->start,
        .quotas = study->quotas,
        .asks_for_victim = study->lacks_string,
        .counts_dirty = study_gave(study, OPTION_DIRTY),
    };

    for (enum figure figure = 0; figure < FIGURES; figure++)
        run.figures[figure] = NAN;
    combine(study, &run, OPTION_POLICY);
    study->asked_count = study->run_count;
    add_yardsticks(study, &run);
}

const struct run *study_first_to_heed(const struct study *study, enum sim_option option)
{
    for (size_t i = 0; i < study->asked_count; i++)
        if (run_heeds(&study->runs[i], option))
            return &study->runs[i];
    return NULL;
}

bool study_varies(const struct study *study, enum sim_option option)
{
    const struct run *first = study_first_to_heed(study, option);

    for (const struct run *run = study->runs; first && run < study->runs + study->asked_count;
         run++)
        if (run_heeds(run, option) && run->value[option] != first->value[option])
            return true;
    return false;
}
