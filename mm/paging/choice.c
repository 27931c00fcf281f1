/* Prepares, checks and reports the choices of the policy. */
#include "mm/paging/choice.h"

#include "lib/panic.h"
#include "mm/paging/working_set.h"

void choice_prepare(struct resident_set *set)
{
    ASSERT(set->size > 0);
    working_set_sample_before_choice(set);
    event(EVENT_CHOOSE, set == &global_set ? 0 : page_mapping(set->hand)->space->id, set->now,
          set->size);
}

/* A policy with a mistake may return anything. It is best stopped here, before it does harm. */
static void check(const struct resident_set *set, const struct page *victim)
{
    const struct mapping *mapping = page_mapping(victim);
    const char *problem = NULL;

    if (!is_in_direct_map(mapping, sizeof(*mapping)) ||
        !is_in_direct_map(mapping->pte, sizeof(struct page_table)) ||
        pte_mapping(mapping->pte) != mapping)
        problem = victim ? "is not a resident page" : "is NULL";
    else if (mapping->space->set != set)
        problem = "belongs to another set";
    else if (mapping->state != MAPPING_IN_SET)
        problem = "is pinned, or in transit";
    if (problem)
        panic("the policy %s chose a victim that %s: 0x%08x (see %s)", set->settings->policy->name,
              problem, (linear_t)victim, set->settings->policy->file);
}

void choice_check_and_report(struct resident_set *set, struct page *victim)
{
    check(set, victim);
    event(EVENT_RANK, victim->last_use, victim->counter, victim->counter >> 32);
    page_event(EVENT_VICTIM, victim, (uint32_t)set->reason);
    hand_steps++;
    page_mapping(victim)->space->last_victim_use = mapping_last_use(page_mapping(victim));
}
