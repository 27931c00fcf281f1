/* Finds a frame: a free one, else one that nobody claims, else one of whoever holds most. */
#include "mm/control/allocation.h"

#include "lib/panic.h"
#include "mm/base/settings.h"
#include "mm/control/pageout.h"
#include "mm/control/quota.h"
#include "mm/paging/evict.h"
#include "mm/paging/pin.h"
#include "mm/paging/trim.h"
#include "mm/store/disk.h"

/* One fault looks at only so many spaces, so that its cost does not grow with the processes. */
enum { SEARCH_LENGTH = 16 };

/* One instruction can need this many pages of data, so idle time alone never takes them. */
enum { LEAST_DATA_PAGES = 4 };

/* One fault looks for frames at a time, so those that it frees or waits for are its own. */
static LOCK(search);

static bool has_a_page_to_give(const struct space *d_space)
{
    return d_space->set->size > 0 || d_space->i_space->set->size > 0;
}

/* Shares differ only under proportional allocation, so only there do they change the order. */
static int32_t wealth(const struct space *d_space)
{
    return frames_held_by(d_space) -
           (settings.allocation == ALLOC_PROPORTIONAL ? quota_share(d_space) : 0);
}

/*
 * Returns the D-space of whoever holds most, or NULL. That is FAULTING unless a neighbour holds two
 * frames more, so that equals do not pass a frame to and fro. Each search rotates the list, so that
 * the next one looks at other processes, but it leaves the richest in front.
 */
static struct space *find_richest(struct space *faulting)
{
    struct space *richest = has_a_page_to_give(faulting) ? faulting : NULL;
    int32_t most = richest ? wealth(faulting) + 1 : INT32_MIN;
    uint32_t left = SEARCH_LENGTH;

    list_for_each (struct space, space, &claimants, in_claimants) {
        if (left-- == 0) {
            list_rotate_to(&claimants, &space->in_claimants);
            break;
        }
        if (!space_is_text(space) && space != faulting && wealth(space) > most &&
            has_a_page_to_give(space)) {
            richest = space;
            most = wealth(space);
        }
    }
    if (richest && richest != faulting)
        list_move_to_front(&claimants, &richest->in_claimants);
    return richest;
}

/* This is the last resort. A suspended process may have brought in pages during a system call. */
static bool evict_from_anyone(void)
{
    list_for_each (struct space, space, &spaces, in_spaces) {
        if (space->set->size > 0) {
            event(EVENT_NEIGHBOUR, false, 0, 0);
            return evict_victim(space->set);
        }
    }
    return false;
}

/*
 * The policy chooses within the larger of a process's two sets. But code and data compete by how
 * long their pages have idled: a page of the smaller set goes first if it has idled for longer than
 * the policy's last victim would have by now. Code that others are running stays, as they claim it.
 */
static bool evict_from_process(struct space *d_space, bool is_a_neighbour)
{
    struct space *i_space = d_space->i_space;
    bool is_mostly_code = frames_held_by(d_space) > 2 * d_space->resident;
    bool from_code = i_space->set->size > 0 && (is_mostly_code || d_space->set->size == 0);
    struct space *larger = from_code ? i_space : d_space, *smaller = from_code ? d_space : i_space;
    bool has_spare = from_code ? d_space->resident > LEAST_DATA_PAGES : i_space->awake_users <= 1;

    if (has_spare && evict_idler_page(smaller, larger, larger->last_victim_use))
        return true;
    if (is_a_neighbour)
        event(EVENT_NEIGHBOUR, true, 0, 0);
    return evict_victim(larger->set);
}

/* Evicts a page for the process of D_SPACE. Returns false if none can go just now. */
static bool replace_a_page(struct space *d_space)
{
    if (settings.allocation == ALLOC_GLOBAL)
        return global_set.size > 0 && evict_victim(&global_set);
    struct space *richest = find_richest(d_space);

    return richest ? evict_from_process(richest, richest != d_space) : evict_from_anyone();
}

/*
 * Evicts until WANTED frames are free or will be when the disk has written them. Unless IS_NEEDED,
 * it stops short of pages that a claim covers.
 */
static void start_freeing(struct space *d_space, uint32_t wanted, bool is_needed)
{
    disk_begin_request();
    pageout_if_low(wanted);
    while (frames.free + frames.leaving < wanted) {
        if (pageout_take_unclaimed(wanted) || load_control_make_room())
            continue;
        if ((!is_needed && claims_total() > frames.total) || !replace_a_page(d_space))
            break;
    }
    disk_end_request();
}

/*
 * Tries to make WANTED frames free, and returns how many of them are. It sleeps while too few are
 * free and more are leaving. If IS_NEEDED, as in a fault, it also sleeps until at least one is
 * free.
 */
static uint32_t fill_pool(struct space *d_space, uint32_t wanted, bool is_needed)
{
    ASSERT(!space_is_text(d_space));
    lock_acquire(&search);
    start_freeing(d_space, wanted, is_needed);
    while (frames.free < wanted && (frames.leaving > 0 || (frames.free == 0 && is_needed))) {
        sleep_on(&frames.changed);
        if (frames.free + frames.leaving < wanted)
            start_freeing(d_space, wanted, is_needed);
    }
    lock_release(&search);
    return MIN(frames.free, wanted);
}

uint32_t allocation_make_room(struct space *d_space, struct space *space, uint32_t wanted)
{
    /* A cluster must not push out most of what the process has. */
    if (wanted > 1)
        wanted = MAX(MIN(wanted, MIN(quota_share(d_space), quota_of(d_space)) / 4), 1U);
    if (space == d_space && !pin_is_active(d_space))
        quota_note_miss(d_space, wanted);
    return fill_pool(d_space, wanted, true);
}

void allocation_make_room_for_copy(struct space *d_space)
{
    fill_pool(d_space, 1, true);
}

uint32_t allocation_make_room_to_prepage(struct space *d_space, struct space *space,
                                         uint32_t wanted)
{
    uint32_t most = space == d_space ? quota_of(d_space) : NO_QUOTA;

    return fill_pool(d_space, MIN(wanted, most - MIN(most, space->resident)), false);
}
