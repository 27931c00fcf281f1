/* The page-out daemon: which pages it frees under local allocation, and which under global. */
#include "mm/pageout.h"

#include "mm/allocation.h"
#include "mm/evict.h"
#include "mm/settings.h"

enum {
    LONG_SLEEP_MS = 1000,
    /* A paced daemon's hand takes this long for a turn: at the high mark, and with nothing free. */
    SLOW_TURN_MS = 10000,
    FAST_TURN_MS = 500,
};

/* It has done what it can in this period, so faults need not ask again. */
static bool exhausted;

static uint32_t shortage(void)
{
    return settings.free_high - MIN(settings.free_high, frames.free + frames.leaving);
}

/* A sleeper's virtual time stands still, so its pages would never grow old. */
static bool is_long_asleep(const struct space *space, cycles_t now)
{
    return !space->awake_users &&
           now - space->asleep_since > (cycles_t)LONG_SLEEP_MS * cycles_per_ms;
}

/* Takes only what no running process needs or has a right to. */
static void free_local_pages(void)
{
    cycles_t now = clock_now();

    list_for_each (struct space, space, &spaces, in_spaces) {
        if (shortage() == 0)
            break;
        if (space->set->size == 0)
            continue;
        if (is_long_asleep(space, now))
            evict_trim(space, TRIM_ASLEEP);
        else if (settings.allocation == ALLOC_WS && space->stale > 0)
            evict_trim(space, TRIM_OUTSIDE_WORKING_SET);
        else if (settings.allocation != ALLOC_WS && !space_is_text(space) && space->awake_users)
            allocation_enforce_quota(space, 0);
    }
}

static bool free_a_global_page(void)
{
    if (shortage() == 0 || global_set.size == 0)
        return false;
    replacements++;
    return evict_victim(&global_set);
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

static void free_pages(void)
{
    if (settings.allocation != ALLOC_GLOBAL)
        free_local_pages();
    else if (!settings.paced_daemon)
        while (free_a_global_page())
            continue;
    exhausted = shortage() > 0;
}

void pageout_if_low(uint32_t wanted)
{
    if (!exhausted && frames.free + frames.leaving < settings.free_low + wanted)
        free_pages();
}

void pageout_run(void)
{
    exhausted = false;
    if (settings.paced_daemon && shortage() > 0)
        free_global_pages_at_a_pace();
    pageout_if_low(0);
}
