/* NUMA: memory is shared equally among nodes, and processes are dealt out to them as they come. */
#include "models/placement.h"

struct nodes {
    const struct run *run;
    struct pool *pool;
    struct index processes;
    uint64_t remote;
};

struct nodes *nodes_new(const struct run *run)
{
    struct nodes *nodes = allocate(1, sizeof(*nodes));

    nodes->run = run;
    nodes->pool = pool_new(run->value[OPTION_FRAMES], run->value[OPTION_NODES], 0);
    index_init(&nodes->processes);
    return nodes;
}

void nodes_refer(struct nodes *nodes, struct reference reference, uint32_t frame, bool was_fault)
{
    const struct run *run = nodes->run;
    uint32_t count = nodes->pool->groups;
    uint32_t here = index_add(&nodes->processes, (struct key){.number = reference.process}) % count;

    if (was_fault)
        pool_take(nodes->pool, frame,
                  run->value[OPTION_NUMA] == NUMA_FIRST_TOUCH
                      ? here
                      : run->stream->pages.keys[reference.page].number % count);
    nodes->remote += nodes->pool->physical[frame] % count != here;
}

void nodes_evict(struct nodes *nodes, uint32_t frame)
{
    pool_give_back(nodes->pool, frame);
}

void nodes_report(const struct nodes *nodes, double figures[FIGURES])
{
    figures[FIGURE_OFF_NODE] = nodes->pool->misplaced;
    figures[FIGURE_REMOTE_ACCESSES] = nodes->remote;
    figures[FIGURE_REMOTE_SHARE] = (double)nodes->remote / nodes->run->stream->total;
}
