/* Works out quotas: equal, in proportion to size, or from the page-fault frequency (PFF). */
#include "mm/control/quota.h"

#include "mm/base/settings.h"
#include "mm/paging/evict.h"
#include "mm/paging/trim.h"

enum { LEAST_DERIVED_QUOTA = 4 };

/* The process of D_SPACE counts among those that are awake, even if it is not. */
static uint32_t equal_share(const struct space *d_space)
{
    return frames.total / (awake_processes + !d_space->awake_users);
}

static uint32_t proportional_share(const struct space *d_space)
{
    uint32_t size = regions_size(d_space), others_sizes = awake_sizes - d_space->part_of_sizes;

    return (uint64_t)frames.total * size / (1 + size + others_sizes);
}

uint32_t quota_share(const struct space *d_space)
{
    return settings.allocation == ALLOC_PROPORTIONAL ? proportional_share(d_space)
                                                     : equal_share(d_space);
}

/* A share covers code and data, but a quota covers only the data. */
static uint32_t without_code(uint32_t share, const struct space *d_space)
{
    uint32_t code = frames_held_by(d_space) - d_space->resident;

    return MAX(share, code + LEAST_DERIVED_QUOTA) - code;
}

uint32_t quota_of(const struct space *d_space)
{
    if (d_space->quota)
        return d_space->quota;
    switch (settings.allocation) {
    case ALLOC_FIXED:
        return settings.quota ? settings.quota : without_code(equal_share(d_space), d_space);
    case ALLOC_PROPORTIONAL:
        return without_code(proportional_share(d_space), d_space);
    case ALLOC_PFF:
        if (settings.quota)
            return settings.quota;
        return without_code(MIN(regions_size(d_space), equal_share(d_space)), d_space);
    default:
        return NO_QUOTA;
    }
}

void quota_enforce(struct space *d_space, uint32_t room)
{
    uint32_t most = quota_of(d_space);

    while (d_space->resident + room > most && d_space->set->size > 0 && evict_victim(d_space->set))
        continue;
}

/* Under PFF, a process that faults too often gets more frames. */
static void raise_if_faulting_often(struct space *d_space, uint32_t wanted)
{
    bool often = space_now(d_space) - d_space->last_fault < 1000 / settings.pff_high;

    d_space->quota = MAX(quota_of(d_space), often ? d_space->resident + wanted : 0);
    d_space->last_fault = space_now(d_space);
}

void quota_note_miss(struct space *d_space, uint32_t wanted)
{
    if (settings.allocation == ALLOC_PFF)
        raise_if_faulting_often(d_space, wanted);
    quota_enforce(d_space, wanted);
}

void quota_tick(struct space *space)
{
    if (settings.allocation != ALLOC_PFF || space_is_text(space) ||
        space_now(space) - space->last_fault <= 1000 / settings.pff_low)
        return;
    evict_trim(space, TRIM_LOW_FAULT_RATE);
    space->quota = MAX(space->resident, (uint32_t)LEAST_DERIVED_QUOTA);
}
