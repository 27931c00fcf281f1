/* Samples the R bits, and counts working sets. */
#include "mm/paging/working_set.h"

#include "lib/panic.h"
#include "mm/base/settings.h"

/* A larger set than this is sampled at every few choices, so that a fault's cost has a bound. */
enum { SAMPLES_PER_CHOICE = 1024 };

void mapping_sample_use(struct mapping *mapping)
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
    /* The policy may move a page to the queue's tail, so the count sees that each comes once. */
    uint32_t left = set->size;

    set_for_each (page, set) {
        if (left-- == 0)
            break;
        mapping_sample_use(page_mapping(page));
    }
}

uint32_t working_set_measure(struct space *space, vtime_t window_start)
{
    uint32_t pages = 0, working_set = 0, unclaimed = 0;

    list_for_each (struct region, region, &space->regions, in_space) {
        space_for_each_pte (pte, address, space, region->start, region->end) {
            if (*pte & referenced_bit)
                mapping_sample_use(pte_mapping(pte));
            if (space->locked && pte_is_locked(pte)) /* It needs its frame, whether used or not. */
                mapping_note_use(pte_mapping(pte));
            if (*pte_last_use(pte) >= window_start)
                working_set++;
            else if (*pte & PTE_RESIDENT)
                unclaimed++;
            pages++;
        }
    }
    space->window_start = window_start;
    space->working_set = working_set;
    space->has_unclaimed_pages = unclaimed > 0;
    claim_update(space);
    return pages;
}

void working_set_begin_miss(struct space *d_space, struct space *space, pte_t *pte)
{
    space->waiting_users++;
    space_note_use(space, pte_last_use(pte));
    claim_note_miss(d_space);
}

void working_set_end_miss(struct space *d_space, struct space *space)
{
    ASSERT(space->waiting_users > 0);
    space->waiting_users--;
    claim_update(d_space);
}

/* Counts the pages of SPACE that were used from SINCE on, and that no claim covers at present. */
static uint32_t count_unclaimed(const struct space *space, vtime_t since)
{
    uint32_t count = 0;

    list_for_each (struct region, region, &space->regions, in_space) {
        space_for_each_pte (pte, address, space, region->start, region->end) {
            vtime_t last_use = *pte_last_use(pte);
            bool is_claimed =
                pte_is_locked(pte) || (space->admitted_users && is_in_working_set(space, last_use));

            count += last_use >= since && !is_claimed && !frame_is_held_by_another(*pte);
        }
    }
    return count;
}

uint32_t working_set_frames_to_resume(struct space *d_space)
{
    if (claim_is_cut(d_space))
        return claim_when_admitted(d_space);
    return count_unclaimed(d_space, d_space->window_start) +
           count_unclaimed(d_space->i_space, d_space->code_window_start);
}

/* The times of last use stay true, so code that nobody runs cannot be renewed again and again. */
void working_set_renew_code(struct space *d_space)
{
    if (d_space->code_window_start < d_space->i_space->window_start)
        working_set_measure(d_space->i_space, d_space->code_window_start);
}
