/*
 * Virtual time, and working sets: the pages that a space has used within tau, resident or not.
 * They are measured under every policy, because allocation and load control need them.
 */
#pragma once

#include "mm/mapping.h"
#include "mm/settings.h"

static inline bool was_used_within(const struct space *space, vtime_t last_seen, vtime_t window)
{
    return last_seen != 0 && space_now(space) - last_seen <= window;
}

static inline bool is_in_working_set(const struct space *space, vtime_t last_seen)
{
    return was_used_within(space, last_seen, settings.replacement.tau);
}

/* Between ticks, a working set grows with each page that is seen in use... */
static inline void working_set_note_use(struct mapping *mapping)
{
    struct space *space = mapping->space;

    if (!is_in_working_set(space, mapping->last_seen))
        space->working_set++;
    mapping->last_seen = space_now(space);
    mapping->read_ahead = false;
}

/* ...and shrinks with each that is unmapped. */
static inline void working_set_forget(struct space *space, vtime_t last_seen)
{
    if (is_in_working_set(space, last_seen) && space->working_set > 0)
        space->working_set--;
}

/* DATA's process has had MILLISECONDS more of the CPU. Ticks fall due here. */
void working_set_advance(struct space *data, vtime_t milliseconds);

/* Looks at a page's R bit, and tells the policy of a use. */
void working_set_sample(struct mapping *mapping);
/* Samples SET if its policy would like to see each reference, which no hardware shows. */
void working_set_sample_before_choice(struct resident_set *set);

/* The frames that all spaces want: the working sets of the awake, and what sleepers still hold. */
uint32_t working_sets_total(void);
