/* The page-out daemon: which pages it frees under local allocation, and which under global. */
#include "mm/control/pageout.h"

#include "mm/base/settings.h"
#include "mm/control/quota.h"
#include "mm/paging/choice.h"
#include "mm/paging/evict.h"
#include "mm/paging/trim.h"
#include "mm/paging/working_set.h"
#include "mm/store/disk.h"

enum {
    /* A paced daemon's hand takes this long for a turn: at the high mark, and with nothing free. */
    SLOW_TURN_MS = 10000,
    FAST_TURN_MS = 500,
};

/* The spaces that may hold pages outside their working sets. The daemon works on the first. */
static LIST(spaces_to_sweep);
/* The daemon has done what it can in this period, so faults need not ask again. */
static bool exhausted;

static uint32_t frames_short_of(uint32_t wanted)
{
    return wanted - MIN(wanted, frames.free + frames.leaving);
}

/* A quota, where there is one, lets a process that is awake keep pages outside its working set. */
static bool may_sweep(const struct space *space)
{
    return settings.allocation == ALLOC_WS ||
           (settings.allocation != ALLOC_GLOBAL && !space->awake_users);
}

static void start_a_sweep(struct space *space)
{
    list_unlink(&space->in_spaces_to_sweep);
    if (!space->has_unclaimed_pages || !may_sweep(space))
        return;
    space->has_unclaimed_pages = false; /* This sweep will show whether it still has any. */
    space->pages_to_sweep = space->set->size;
    list_append(&spaces_to_sweep, &space->in_spaces_to_sweep);
    if (!space->awake_users)
        list_move_to_front(&spaces_to_sweep, &space->in_spaces_to_sweep);
}

void pageout_note_tick(struct space *space)
{
    if (!list_is_linked(&space->in_spaces_to_sweep) || !space->awake_users)
        start_a_sweep(space);
}

/* Code that has idled for longer than a page of the same process's data goes in its place. */
static bool evict_it_or_idler_code(struct mapping *mapping)
{
    struct space *space = mapping->space, *i_space = space->i_space;

    if (i_space && evict_idler_page(i_space, space, (struct moment){mapping->ws_last_use, 0}))
        return true;
    event(EVENT_TRIM, space->id, TRIM_OUTSIDE_WORKING_SET, 0);
    return evict_page(mapping);
}

/*
 * Goes on round the ring of SPACE, like a clock's hand. Among the pages outside the working set,
 * one that was used since the last sweep gets a second chance. Returns false if a page must go and
 * cannot.
 */
static bool sweep(struct space *space, uint32_t wanted)
{
    for (; space->pages_to_sweep > 0 && frames_short_of(wanted) > 0; space->pages_to_sweep--) {
        struct mapping *mapping = may_sweep(space) ? evict_look_at_next(space) : NULL;

        if (!mapping) {
            space->pages_to_sweep = 0;
            break;
        }
        bool was_used = mapping->used_since_sweep;

        mapping->used_since_sweep = false;
        if (is_in_working_set(space, mapping->ws_last_use))
            continue;
        space->has_unclaimed_pages = true;
        if (!was_used && !evict_it_or_idler_code(mapping))
            return false;
    }
    return true;
}

bool pageout_take_unclaimed(uint32_t wanted)
{
    while (frames_short_of(wanted) > 0 && !list_is_empty(&spaces_to_sweep)) {
        struct space *space = list_first(&spaces_to_sweep, struct space, in_spaces_to_sweep);

        if (space->pages_to_sweep == 0)
            start_a_sweep(space);
        else if (!sweep(space, wanted))
            break;
    }
    return frames_short_of(wanted) == 0;
}

static uint32_t shortage(void)
{
    return frames_short_of(settings.free_high);
}

/* Takes only the pages that no process has a right to. */
static void free_local_pages(uint32_t wanted)
{
    disk_begin_request();
    /* If no fault is asking, memory may be just enough, and what goes would only come back. */
    pageout_take_unclaimed(wanted > 0 ? settings.free_high : settings.free_low);
    if (settings.allocation != ALLOC_WS)
        list_for_each (struct space, space, &claimants, in_claimants)
            if (shortage() > 0 && !space_is_text(space) && space->awake_users)
                quota_enforce(space, 0);
    disk_end_request();
}

static bool free_a_global_page(void)
{
    return shortage() > 0 && global_set.size > 0 && evict_victim(&global_set);
}

/* As in System V Release 4: the fewer frames are free, the faster the hands go round. */
static void free_global_pages_at_a_pace(void)
{
    static int32_t allowance; /* in thousandths of a step */
    uint32_t slow = frames.total * 1000 / SLOW_TURN_MS, fast = frames.total * 1000 / FAST_TURN_MS;
    uint32_t steps_a_second = slow + (uint64_t)(fast - slow) * shortage() / settings.free_high;

    allowance = MIN(allowance, 0) + steps_a_second * PAGEOUT_PERIOD_MS;
    for (uint32_t before = hand_steps; allowance > 0 && free_a_global_page(); before = hand_steps)
        allowance -= (hand_steps - before) * 1000;
}

static void free_pages(uint32_t wanted)
{
    /* Under the other modes the daemon takes claimed pages too, so load control must act first. */
    if (settings.allocation != ALLOC_WS)
        load_control_make_room();
    if (settings.allocation != ALLOC_GLOBAL)
        free_local_pages(wanted);
    else if (!settings.paced_daemon)
        while (free_a_global_page())
            continue;
    exhausted = wanted > 0 && shortage() > 0;
}

void pageout_if_low(uint32_t wanted)
{
    if (!exhausted && frames_short_of(settings.free_low + wanted) > 0)
        free_pages(wanted);
}

void pageout_run(void)
{
    exhausted = false;
    if (settings.paced_daemon && shortage() > 0)
        free_global_pages_at_a_pace();
    pageout_if_low(0);
}
