/* Finds frames for a fault: free ones, the process's own, or those of a richer neighbour. */
#include "mm/allocation.h"

#include "mm/evict.h"
#include "mm/pageout.h"
#include "mm/progress.h"
#include "mm/settings.h"

#define UNLIMITED UINT32_MAX

enum {
    LEAST_DERIVED_QUOTA = 4,
    SEARCH_LENGTH = 16, /* neighbours looked at for one fault, so that its cost has a bound */
};

uint32_t replacements, neighbours_replaced;

/* One fault looks for frames at a time, so those that it frees or waits for are its own. */
static LOCK(search);

/* A process's part of the text that it shares. */
static uint32_t text_share(const struct space *data)
{
    return data->text->resident / MAX(data->text->awake_users, 1U);
}

/* Among those that are awake, and DATA's process even if it is not. */
static uint32_t equal_share(const struct space *data)
{
    return frames.total / (awake_processes + !data->awake_users);
}

static uint32_t proportional_share(const struct space *data)
{
    uint32_t all_sizes = 1;

    list_for_each (struct space, space, &spaces, in_spaces)
        if (!space_is_text(space) && (space->awake_users || space == data))
            all_sizes += regions_size(space);
    return (uint64_t)frames.total * regions_size(data) / all_sizes;
}

static uint32_t without_text(uint32_t share, const struct space *data)
{
    return MAX(share, text_share(data) + LEAST_DERIVED_QUOTA) - text_share(data);
}

/* The most frames that DATA may hold, even when others are free. */
static uint32_t quota(const struct space *data)
{
    if (data->quota)
        return data->quota;
    switch (settings.allocation) {
    case ALLOC_FIXED:
        return settings.quota ? settings.quota : without_text(equal_share(data), data);
    case ALLOC_PROPORTIONAL:
        return without_text(proportional_share(data), data);
    case ALLOC_PFF:
        if (settings.quota)
            return settings.quota;
        return without_text(MIN(regions_size(data), equal_share(data)), data);
    default:
        return UNLIMITED;
    }
}

/* How many frames the process holds beyond what it may keep when memory is short. */
static int32_t surplus(const struct space *data)
{
    uint32_t share =
        settings.allocation == ALLOC_PROPORTIONAL ? proportional_share(data) : equal_share(data);

    return data->resident + text_share(data) - share;
}

/* One that is awake alone has only sleepers to take from, and their share is half. */
static bool is_poor(const struct space *data)
{
    return awake_processes > 1 ? surplus(data) < 0 : data->resident < frames.total / 2;
}

/* Page-fault frequency: a process that faults too often gets more frames... */
static void raise_quota_if_faulting_often(struct space *data, uint32_t wanted)
{
    bool often = space_now(data) - data->last_fault < 1000 / settings.pff_high;

    data->quota = often ? MAX(quota(data), data->resident + wanted) : quota(data);
    data->last_fault = space_now(data);
}

/* ...and one that hardly faults gives up those that it has not used meanwhile. */
void allocation_tick(struct space *space)
{
    if (settings.allocation != ALLOC_PFF || space_is_text(space) ||
        space_now(space) - space->last_fault <= 1000 / settings.pff_low)
        return;
    evict_trim(space, TRIM_LOW_FAULT_RATE);
    space->quota = MAX(space->resident, (uint32_t)LEAST_DERIVED_QUOTA);
}

void allocation_enforce_quota(struct space *data, uint32_t room)
{
    uint32_t most = quota(data);

    while (data->resident + room > most && data->set->size > 0 && evict_victim(data->set))
        continue;
}

/* The larger of a process's two sets, so that neither starves the other; NULL if it is empty. */
static struct resident_set *larger_set(struct space *data)
{
    struct resident_set *set = text_share(data) > data->resident ? data->text->set : data->set;

    return set->size > 0 ? set : NULL;
}

/* Each search turns the list on, but leaves the richest in front, to be looked at again. */
static struct resident_set *set_of_richest_neighbour(void)
{
    const struct list *first = spaces.next;
    struct space *richest = NULL;
    int32_t most = 0;

    for (uint32_t i = 0; i < SEARCH_LENGTH && (i == 0 || spaces.next != first); i++) {
        struct space *space = list_first(&spaces, struct space, in_spaces);

        if (!space_is_text(space) && surplus(space) > most && larger_set(space)) {
            richest = space;
            most = surplus(space);
        }
        list_remove(&space->in_spaces);
        list_append(&spaces, &space->in_spaces);
    }
    if (!richest)
        return NULL;
    list_remove(&richest->in_spaces);
    list_insert_before(spaces.next, &richest->in_spaces);
    return larger_set(richest);
}

/* For a process with no frame of its own to free: the largest set, sleepers first. */
static struct resident_set *any_set(void)
{
    struct resident_set *best = NULL;
    uint32_t best_rank = 0;

    list_for_each (struct space, space, &spaces, in_spaces) {
        uint32_t rank = space->awake_users ? 1 + space->set->size / space->awake_users : UNLIMITED;

        if (space->set->size > 0 && rank > best_rank) {
            best = space->set;
            best_rank = rank;
        }
    }
    return best;
}

/* Evicts a page for the process of DATA. False if none can go just now. */
static bool replace_a_page(struct space *data)
{
    struct resident_set *set = NULL;

    if (settings.allocation != ALLOC_GLOBAL && is_poor(data))
        set = set_of_richest_neighbour();
    bool for_surplus = set != NULL;

    if (!set)
        set = larger_set(data);
    if (!set)
        set = any_set();
    if (!set)
        return false;
    replacements++;
    if (set != data->set && set != data->text->set) {
        neighbours_replaced++;
        event(EVENT_NEIGHBOUR, for_surplus, 0, 0);
    }
    return evict_victim(set);
}

/* Fills the pool to WANTED frames, replacing pages for the process of DATA unless that is NULL. */
static uint32_t fill_pool(struct space *data, uint32_t wanted)
{
    lock_acquire(&search);
    pageout_if_low(wanted);
    while (frames.free < wanted) {
        if (data && frames.free + frames.leaving < wanted && replace_a_page(data))
            continue;
        if (frames.leaving == 0 && (frames.free > 0 || !data))
            break;
        sleep_on(&frames.changed);
    }
    lock_release(&search);
    return MIN(frames.free, wanted);
}

uint32_t allocation_make_room(struct space *data, linear_t address, uint32_t wanted)
{
    /* A cluster must not push out most of what the process has. */
    if (wanted > 1)
        wanted = MAX(MIN(wanted, MIN(equal_share(data), quota(data)) / 4), 1U);
    if (space_at(data, address) == data && !progress_is_pinning(data)) {
        if (settings.allocation == ALLOC_PFF)
            raise_quota_if_faulting_often(data, wanted);
        allocation_enforce_quota(data, wanted);
    }
    return fill_pool(data, wanted);
}

void allocation_make_room_for_copy(struct space *data)
{
    fill_pool(data, 1);
}

uint32_t allocation_wait_for_room(struct space *space, uint32_t wanted)
{
    uint32_t most = space_is_text(space) ? UNLIMITED : quota(space);

    return fill_pool(NULL, MIN(wanted, most - MIN(most, space->resident)));
}
