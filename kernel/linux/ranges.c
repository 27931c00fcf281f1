/* Brings a range of pages into memory before the program uses them. */
#include "kernel/linux/ranges.h"

#include "kernel/schedule/scheduler.h"

/* The process lets others run after this many pages, since most of them may need no sleep. */
enum { PAGES_IN_A_STEP = 64 };

/* A write puts back the byte that was read. Nobody else can write a private page in between. */
static bool touch(linear_t page, bool write)
{
    char byte;

    return trap_copy(&byte, (void *)page, 1) && (!write || trap_copy((void *)page, &byte, 1));
}

bool populate(linear_t start, linear_t end, bool as_writer)
{
    bool has_all = true;

    for (linear_t page = start; page < end && !current->fatal_signal; page += PAGE_SIZE) {
        const struct region *region = region_next(space_at(current->d_space, start), page);

        if (!region || region->start >= end)
            break;
        page = MAX(page, region->start);
        if (region->access == ACCESS_NONE || region_is_past_its_file(region, page)) {
            page = region->end - PAGE_SIZE;
            /* A library's code cannot be read in D-space, but its twin has the pages. */
            has_all &= region->access == ACCESS_NONE && region->runs_as_code;
        } else {
            has_all &= touch(page, as_writer && region->access == ACCESS_WRITE && !region->shared);
        }
        if (page / PAGE_SIZE % PAGES_IN_A_STEP == 0)
            scheduler_give_way();
    }
    return has_all;
}

bool populate_with_code(user_t start, uint32_t size)
{
    bool has_data = populate(linear(start), linear(start + size), true);

    return populate(I_SPACE_BASE + start, I_SPACE_BASE + start + size, false) && has_data;
}
