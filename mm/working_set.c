/* Ticks: sampling the R bits, and counting working sets. */
#include "mm/working_set.h"

#include "mm/allocation.h"

/* A larger set than this is sampled at every few choices, so that a fault's cost has a bound. */
enum { SAMPLES_PER_CHOICE = 1024 };

void working_set_sample(struct mapping *mapping)
{
    const struct policy *policy = settings.replacement.policy;

    if (mapping_take_bits(mapping) && policy->use && mapping->state == MAPPING_IN_SET)
        policy->use(mapping->space->set, &mapping->page);
}

void working_set_sample_before_choice(struct resident_set *set)
{
    static uint32_t allowance;

    if (!settings.replacement.policy->use || (allowance += SAMPLES_PER_CHOICE) < set->size)
        return;
    allowance = 0;
    /* In the queue's order, and once each, though the policy may move them to its tail. */
    uint32_t left = set->size;

    set_for_each (page, set) {
        if (left-- == 0)
            break;
        working_set_sample(page_mapping(page));
    }
}

static void measure(struct space *space)
{
    uint32_t working_set = 0, stale = 0;

    list_for_each (struct region, region, &space->regions, in_space) {
        space_for_each_pte (pte, address, space, region->start, region->end) {
            bool resident = *pte & PTE_RESIDENT;

            if (*pte & referenced_bit)
                working_set_sample(pte_mapping(pte));
            if (is_in_working_set(space, resident ? pte_mapping(pte)->last_seen
                                                  : pte_note(pte)->last_seen))
                working_set++;
            else
                stale += resident;
        }
    }
    space->working_set = working_set;
    space->stale = stale;
}

/* Moves a virtual time on, and says whether that passed a tick. */
static bool advance(vtime_t *now, vtime_t milliseconds)
{
    *now += milliseconds;
    return *now % settings.tick < milliseconds;
}

static void tell_policy_of_tick(struct resident_set *set)
{
    if (set->size > 0 && settings.replacement.policy->tick)
        settings.replacement.policy->tick(set);
}

static void advance_space(struct space *space, vtime_t milliseconds)
{
    if (!advance(&space->own_set.now, milliseconds))
        return;
    measure(space);
    event(EVENT_TICK, space->id, space_now(space), space->working_set);
    tell_policy_of_tick(&space->own_set);
    allocation_tick(space);
}

void working_set_advance(struct space *data, vtime_t milliseconds)
{
    advance_space(data, milliseconds);
    advance_space(data->text, milliseconds);
    if (advance(&global_set.now, milliseconds))
        tell_policy_of_tick(&global_set);
}

uint32_t working_sets_total(void)
{
    uint32_t total = 0;

    list_for_each (struct space, space, &spaces, in_spaces)
        total += space->awake_users ? space->working_set : MIN(space->working_set, space->resident);
    return total;
}
