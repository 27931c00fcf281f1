/* Gives each region of D-space that runs as code its twin in I-space. */
#include "mm/i_space.h"

#include "mm/fork.h"
#include "mm/mmap.h"

/* Returns the address in I-space that has the same offset as ADDRESS has in D-space. */
static linear_t twin_address(linear_t address)
{
    return address - D_SPACE_BASE + I_SPACE_BASE;
}

/* Returns the first region from START up to END that runs as code, or NULL. */
static struct region *next_code(const struct space *space, linear_t start, linear_t end)
{
    list_for_each (struct region, region, &space->regions, in_space)
        if (region->runs_as_code && MAX(region->start, start) < MIN(region->end, end))
            return region;
    return NULL;
}

static bool remove_twins(struct space *i_space, linear_t start, linear_t end)
{
    for (const struct region *twin; (twin = next_code(i_space, start, end));)
        if (!regions_unmap(i_space, MAX(twin->start, start), MIN(twin->end, end)))
            return false;
    return true;
}

/* Tells whoever watches the run which code TWIN holds, so that its functions can be named. */
static void report_twin(const struct space *i_space, const struct region *twin)
{
    slot_t slot = region_slot_at(twin, twin->start);

    event(EVENT_LIBRARY, i_space->id, twin->start, twin->end);
    event(EVENT_LIBRARY_AT, slot_is_in_archive(slot) ? (uintptr_t)slot_archive_page(slot).bytes : 0,
          0, 0);
}

static bool add_twins(struct space *d_space, linear_t start, linear_t end)
{
    for (const struct region *code; (code = next_code(d_space, start, end)); start = code->end) {
        struct region twin = region_slice(code, MAX(code->start, start), MIN(code->end, end));

        twin.start = twin_address(twin.start);
        twin.end = twin_address(twin.end);
        twin.access = ACCESS_READ;
        if (!regions_are_absent(d_space->i_space, twin.start, twin.end) ||
            !region_map(d_space->i_space, &twin))
            return false;
        report_twin(d_space->i_space, &twin);
    }
    return true;
}

bool i_space_follow(struct space *d_space, linear_t start, linear_t end)
{
    if (!next_code(d_space, start, end) &&
        !next_code(d_space->i_space, twin_address(start), twin_address(end)))
        return true;
    if (!space_own_i_space(d_space))
        return false;
    bool has_worked = remove_twins(d_space->i_space, twin_address(start), twin_address(end)) &&
                      add_twins(d_space, start, end);

    directory_share_i_space(d_space->directory, d_space->i_space->directory);
    return has_worked;
}
