/* Creates and frees address spaces, and finds the I-space of a program. */
#include "mm/tables/space.h"

#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"

LIST(spaces);
struct resident_set global_set;

static SLAB(space_slab, struct space);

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
    struct space *space = slab_allocate(&space_slab);

    if (!space)
        return NULL;
    *space = (struct space){
        .id = ++last_id,
        .directory = directory_create(i_space ? i_space->directory : NULL),
        .i_space = i_space,
        .account = account,
        .users = 1,
        .window_start = 1,
        .window_start_at_tick = 1,
        .code_window_start = i_space ? i_space->window_start_at_tick : 0,
        .next_tick = MAX(settings.tick, 2U),
        .set = settings.allocation == ALLOC_GLOBAL ? &global_set : &space->own_set,
    };
    if (!space->directory) {
        slab_free(&space_slab, space);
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

struct space *space_for_program(const void *program)
{
    list_for_each (struct space, space, &spaces, in_spaces) {
        if (program && space->program == program && !space->is_changed) {
            space->users++;
            return space;
        }
    }
    struct space *i_space = space_create(NULL, NULL);

    if (i_space)
        i_space->program = program;
    return i_space;
}

void space_destroy(struct space *space)
{
    ASSERT(space->users == 0 && space->admitted_users == 0 && space->region_count == 0);
    directory_destroy(space->directory, space_base(space));
    set_finish(&space->own_set);
    list_remove(&space->in_spaces);
    list_unlink(&space->in_spaces_to_sweep);
    slab_free(&space_slab, space);
}
