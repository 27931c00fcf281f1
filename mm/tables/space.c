/* Creates, shares, copies and frees address spaces. */
#include "mm/tables/space.h"

#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"
#include "mm/tables/mapping.h"
#include "mm/tables/region.h"

LIST(spaces);
struct resident_set global_set;

static POOL(space_pool, struct space);

bool spaces_init(void)
{
    struct policy_settings *replacement = &settings.replacement;

    set_init(&global_set, replacement);
    if (!replacement->policy->workspace_size)
        return true;
    size_t size = replacement->policy->workspace_size(replacement->frames);

    replacement->workspace = heap_reserve(size);
    return replacement->workspace && memset(replacement->workspace, 0, size);
}

struct space *space_create(struct space *i_space, struct event_counts *account)
{
    static uint32_t last_id;
    struct space *space = pool_allocate(&space_pool);

    if (!space)
        return NULL;
    *space = (struct space){
        .id = ++last_id,
        .directory = directory_create(i_space ? i_space->directory : NULL),
        .i_space = i_space,
        .account = account,
        .users = 1,
        .window_start = 1,
        .code_window_start = i_space ? i_space->window_start : 0,
        .next_tick = MAX(settings.tick, 2U),
        .set = settings.allocation == ALLOC_GLOBAL ? &global_set : &space->own_set,
    };
    if (!space->directory) {
        pool_free(&space_pool, space);
        return NULL;
    }
    list_init(&space->regions);
    list_init(&space->in_claimants);
    list_init(&space->in_spaces_to_sweep);
    set_init(&space->own_set, &settings.replacement);
    space->own_set.now = 1;
    list_append(&spaces, &space->in_spaces);
    if (i_space)
        i_space->users++;
    return space;
}

struct space *space_get_text(const void *program)
{
    list_for_each (struct space, space, &spaces, in_spaces) {
        if (space->program == program) {
            space->users++;
            return space;
        }
    }
    struct space *i_space = space_create(NULL, NULL);

    if (i_space)
        i_space->program = program;
    return i_space;
}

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
    ASSERT(space->admitted_users == 0);
    regions_unmap(space, space_base(space), space_base(space) + SPACE_SIZE);
    directory_destroy(space->directory, space_base(space));
    set_finish(&space->own_set);
    list_remove(&space->in_spaces);
    list_unlink(&space->in_spaces_to_sweep);
    pool_free(&space_pool, space);
    if (i_space)
        space_release(i_space);
}
