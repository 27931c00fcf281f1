/* Moves virtual time on, and at each tick measures the working set and tells the policy. */
#include "mm/tick.h"

#include "mm/base/settings.h"
#include "mm/control/pageout.h"
#include "mm/control/quota.h"
#include "mm/paging/working_set.h"

enum {
    /* A tick looks at every page. So that ticks stay cheap, so many pages add a period's wait. */
    PAGES_PER_PERIOD = 1024,
    /* In each step of real time, a sleeper's virtual time moves on by a tenth as much. */
    SLEEP_STEP_MS = 100,
    SLEEP_STEP_VIRTUAL_MS = 10,
};

/* Returns when the tick after the one at LAST is due, if it will have to look at so many PAGES. */
static vtime_t time_of_next_tick(vtime_t last, uint32_t pages)
{
    return last - last % settings.tick + settings.tick * (1 + pages / PAGES_PER_PERIOD);
}

static void tell_policy_of_tick(struct resident_set *set)
{
    if (set->size > 0 && settings.replacement.policy->tick)
        settings.replacement.policy->tick(set);
}

static void tick(struct space *space)
{
    vtime_t now = space_now(space);

    space->misses_to_settle = 0; /* It has had time to run, so it is not growing in a hurry. */
    space->last_tick = now;
    space->window_start_at_tick =
        MAX(now - MIN(settings.replacement.tau, now - 1), space->earliest_window_start);
    space->next_tick =
        time_of_next_tick(now, working_set_measure(space, space->window_start_at_tick));
    event(EVENT_TICK, space->id, now, space->working_set);
    if (!space_is_text(space))
        claim_report(space);
    tell_policy_of_tick(&space->own_set);
    if (space->awake_users)
        quota_tick(space);
    pageout_note_tick(space);
}

static void advance(struct space *space, vtime_t milliseconds)
{
    space->own_set.now += milliseconds;
    if (space_now(space) < space->next_tick)
        return;
    /* If the space has grown since its last tick, the next one costs more, and so comes later. */
    space->next_tick = time_of_next_tick(space->last_tick, space->resident);
    if (space_now(space) >= space->next_tick)
        tick(space);
}

void tick_charge(struct space *d_space, vtime_t milliseconds)
{
    static vtime_t next_global_tick;

    advance(d_space, milliseconds);
    /*
     * While one user waits for code, the others must not age the pages that it has read so far.
     * Otherwise it would never have a whole working set.
     */
    if (d_space->i_space->waiting_users == 0)
        advance(d_space->i_space, milliseconds);
    global_set.now += milliseconds;
    if (global_set.now >= next_global_tick) {
        next_global_tick = time_of_next_tick(global_set.now, global_set.size);
        tell_policy_of_tick(&global_set);
    }
}

/* A long sleep is cut at the next tick, so that the R bits from before it get an early date. */
static void age(struct space *space, vtime_t milliseconds)
{
    vtime_t first_part = MIN(milliseconds, space->next_tick - space_now(space));

    advance(space, first_part);
    advance(space, milliseconds - first_part);
}

/* After so long without a use, every page has left the working set. */
static vtime_t time_to_empty(const struct space *space)
{
    return space->next_tick - space_now(space) + settings.replacement.tau + settings.tick;
}

void tick_restart_window(struct space *space)
{
    working_set_measure(space, space->window_start); /* The R bits from before get an early date. */
    space->earliest_window_start = ++space->own_set.now;
    space->last_tick = space_now(space);
    space->next_tick = space_now(space) + settings.tick;
}

void tick_age_sleepers(cycles_t now)
{
    static cycles_t aged_until;
    cycles_t step = (cycles_t)SLEEP_STEP_MS * cycles_per_ms;

    if (now - aged_until < step)
        return;
    uint64_t steps = (now - aged_until) / step;

    aged_until += steps * step;
    list_for_each (struct space, space, &claimants, in_claimants)
        if (!space->awake_users)
            age(space, MIN(steps * SLEEP_STEP_VIRTUAL_MS, (uint64_t)time_to_empty(space)));
}
