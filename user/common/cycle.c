/* A run of pages that a workload visits in order, round and round. */
#include "user/common/cycle.h"

uint32_t cycle_stamp(const struct cycle *cycle, uint32_t index)
{
    return stamp_of(cycle->pid, cycle->round + (index < cycle->next));
}

struct cycle cycle_create(uint32_t count)
{
    struct cycle cycle = {.pages = pages_allocate(count), .count = count, .pid = getpid()};

    for (uint32_t index = 0; index < count; index++)
        page_fill(&cycle.pages[index], cycle_stamp(&cycle, index));
    return cycle;
}

void cycle_visit(struct cycle *cycle, uint32_t visits)
{
    for (; visits > 0; visits--) {
        page_visit(&cycle->pages[cycle->next], stamp_of(cycle->pid, cycle->round),
                   stamp_of(cycle->pid, cycle->round + 1));
        if (++cycle->next == cycle->count) {
            cycle->next = 0;
            cycle->round++;
        }
    }
}

void cycle_check(const struct cycle *cycle)
{
    for (uint32_t step = 0; step < cycle->count; step++) {
        uint32_t index = (cycle->next + step) % cycle->count;

        page_check(&cycle->pages[index], cycle_stamp(cycle, index));
    }
}
