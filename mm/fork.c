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

struct space *space_fork(struct space *parent, struct event_counts *account)
{
    struct space *child = space_create(parent->i_space, account);

    if (!child)
        return NULL;
    list_for_each (struct region, region, &parent->regions, in_space) {
        if (!region_add(child, region) || !share_pages(child, parent, region)) {
            space_release(child);
            return NULL;
        }
    }
    return child;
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
