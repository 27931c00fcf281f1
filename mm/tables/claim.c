/* Works out each process's claim, and keeps the sum of all claims. */
#include "mm/tables/claim.h"

#include "lib/panic.h"
#include "mm/base/settings.h"
#include "mm/store/frame.h"
#include "mm/tables/region.h"

/* A working set has stopped growing when this many misses in a row add nothing to it. */
enum { MISSES_WITHOUT_GROWTH = 8 };

LIST(claimants);
uint32_t awake_processes, awake_sizes;

/* The sum of all claims, in which a shared frame counts once for each mapping of it. */
static int32_t claimed_pages;

static uint32_t part_of_the_code(const struct space *d_space)
{
    return d_space->i_space->working_set / d_space->i_space->users;
}

static uint32_t whole_working_set(const struct space *d_space)
{
    return d_space->working_set + part_of_the_code(d_space);
}

bool claim_is_outgrowing(const struct space *d_space)
{
    return d_space->misses_to_settle > 0 && d_space->working_set > d_space->resident;
}

/*
 * A process shows that it can never fit only by outgrowing memory, and no neighbour should be
 * suspended for it on the way there. So it also counts as too large while it has mapped more than
 * memory holds, lacks pages, and goes on growing.
 */
bool claim_is_cut(const struct space *d_space)
{
    return whole_working_set(d_space) > frames.total ||
           (d_space->has_mapped_too_much && claim_is_outgrowing(d_space));
}

uint32_t claim_when_admitted(const struct space *d_space)
{
    ASSERT(!space_is_text(d_space));
    uint32_t pages = whole_working_set(d_space);

    return claim_is_cut(d_space) ? MIN(pages, MAX(frames.total / 2, d_space->locked)) : pages;
}

uint32_t claim_of(const struct space *d_space)
{
    return d_space->admitted_users ? claim_when_admitted(d_space) : d_space->locked;
}

uint32_t frames_held_by(const struct space *d_space)
{
    const struct space *i_space = d_space->i_space;

    return d_space->resident + i_space->resident / MAX(i_space->admitted_users, 1U);
}

uint32_t claims_total(void)
{
    int32_t further_mappings = frames.mappings - (frames.total - frames.free - frames.leaving);

    return MAX(claimed_pages - further_mappings, 0);
}

void claim_report(const struct space *d_space)
{
    event(EVENT_CLAIM, d_space->id, claim_of(d_space), claims_total());
}

/* An I-space adds its working set once for all its users, so a D-space adds only the rest. */
static int32_t part_of_the_sum(const struct space *space)
{
    if (!space->admitted_users)
        return space->locked;
    if (space_is_text(space))
        return space->working_set;
    return claim_when_admitted(space) - part_of_the_code(space);
}

void claim_update(struct space *space)
{
    int32_t part = part_of_the_sum(space);

    claimed_pages += part - space->part_of_claims;
    space->part_of_claims = part;
    if (!space->awake_users && !(space->admitted_users && space->working_set > 0))
        list_unlink(&space->in_claimants);
    else if (!list_is_linked(&space->in_claimants))
        list_append(&claimants, &space->in_claimants);
}

static void count_size(struct space *d_space)
{
    if (settings.allocation != ALLOC_PROPORTIONAL)
        return;
    awake_sizes -= d_space->part_of_sizes;
    d_space->part_of_sizes = d_space->awake_users ? regions_size(d_space) : 0;
    awake_sizes += d_space->part_of_sizes;
}

void claim_set_standing(struct space *d_space, enum standing standing)
{
    ASSERT(!space_is_text(d_space));
    struct space *i_space = d_space->i_space;
    int32_t more_awake = (standing == STANDING_AWAKE) - d_space->awake_users;
    int32_t more_admitted = (standing != STANDING_SUSPENDED) - d_space->admitted_users;

    if (more_awake == 0 && more_admitted == 0)
        return;
    if (more_admitted < 0)
        d_space->code_window_start = i_space->window_start_at_tick;
    awake_processes += more_awake;
    d_space->awake_users += more_awake;
    i_space->awake_users += more_awake;
    d_space->admitted_users += more_admitted;
    i_space->admitted_users += more_admitted;
    count_size(d_space);
    claim_update(d_space);
    claim_update(i_space);
    if (more_admitted != 0)
        claim_report(d_space);
}

void claim_change_i_space(struct space *d_space, struct space *i_space)
{
    enum standing standing = d_space->awake_users      ? STANDING_AWAKE
                             : d_space->admitted_users ? STANDING_ASLEEP
                                                       : STANDING_SUSPENDED;

    claim_set_standing(d_space, STANDING_SUSPENDED);
    d_space->i_space = i_space;
    d_space->code_window_start = i_space->window_start;
    claim_set_standing(d_space, standing);
}

void claim_note_miss(struct space *d_space)
{
    uint32_t pages = whole_working_set(d_space);

    if (pages > d_space->peak_working_set) {
        bool is_large = pages > frames.total / 2;

        d_space->peak_working_set = pages;
        d_space->misses_to_settle = is_large ? MISSES_WITHOUT_GROWTH : 0;
        d_space->has_mapped_too_much =
            is_large && regions_size(d_space) + regions_size(d_space->i_space) > frames.total;
    } else if (d_space->misses_to_settle > 0) {
        d_space->misses_to_settle--;
    }
    count_size(d_space);
    claim_update(d_space);
}
