/* Copies spaces by sharing their pages, and takes spaces apart. */
#include "mm/fork.h"

#include "mm/mmap.h"
#include "mm/tables/mapping.h"

/* Gives CHILD the same frames and slots as PARENT has in REGION. */
static bool share_pages(struct space *child, struct space *parent, const struct region *region)
{
    space_for_each_pte (pte, address, parent, region->start, region->end) {
        pte_t *copy = *pte ? pte_create(child->directory, address) : NULL;

        if (*pte && !copy)
            return false;
        if (*pte & PTE_RESIDENT) {
            if (!mapping_share(pte_mapping(pte), child, copy, !region->shared))
                return false;
        } else if (*pte & PTE_SWAPPED) {
            slot_hold(pte_slot(*pte));
            pte_set(copy, address, *pte);
        }
    }
    return true;
}

/* Maps a copy of REGION in SPACE. A lock is never passed on. */
static bool copy_region(struct space *space, const struct region *region)
{
    struct region copy = *region;

    copy.locked = false;
    return region_map(space, &copy);
}

static bool inherit_regions(struct space *child, struct space *parent)
{
    list_for_each (struct region, region, &parent->regions, in_space) {
        if (region->at_fork != AT_FORK_OMIT && !copy_region(child, region))
            return false;
        if (region->at_fork == AT_FORK_SHARE && !share_pages(child, parent, region))
            return false;
    }
    return true;
}

static bool has_locked_region(const struct space *space)
{
    list_for_each (struct region, region, &space->regions, in_space)
        if (region->locked)
            return true;
    return false;
}

struct space *space_fork(struct space *parent, struct event_counts *account)
{
    struct space *child = space_create(parent->i_space, account);

    if (!child)
        return NULL;
    if (inherit_regions(child, parent) &&
        (!has_locked_region(child->i_space) || space_own_i_space(child)))
        return child;
    space_release(child);
    return NULL;
}

/* Code is never written, so the copy needs no pages. It finds their frames through their slots. */
static struct space *copy_i_space(const struct space *original)
{
    struct space *copy = space_create(NULL, NULL);

    if (!copy)
        return NULL;
    copy->program = original->program;
    list_for_each (struct region, region, &original->regions, in_space) {
        if (!copy_region(copy, region)) {
            space_release(copy);
            return NULL;
        }
    }
    return copy;
}

bool space_own_i_space(struct space *d_space)
{
    struct space *old = d_space->i_space, *own = old->users == 1 ? old : copy_i_space(old);

    if (!own)
        return false;
    own->is_changed = true;
    if (own != old) {
        claim_change_i_space(d_space, own);
        directory_share_i_space(d_space->directory, own->directory);
        event(EVENT_OWN_I_SPACE, d_space->id, own->id, 0);
        space_release(old);
    }
    return true;
}

void space_release(struct space *space)
{
    struct space *i_space = space->i_space;

    if (--space->users > 0)
        return;
    regions_unmap(space, space_base(space), space_base(space) + SPACE_SIZE);
    space_destroy(space);
    if (i_space)
        space_release(i_space);
}
