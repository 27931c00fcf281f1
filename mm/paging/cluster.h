/*
 * Clusters. A cluster is an aligned run of pages in a space. The pages of a cluster are read or
 * written in one disk request where that is possible. It is a single page, unless --cluster is
 * given or a program has said that it will read a region in order.
 */
#pragma once

#include "mm/base/settings.h"
#include "mm/tables/region.h"

enum { SEQUENTIAL_CLUSTER = 16 };

/* Returns how many pages a cluster has when it is read in REGION. */
static inline uint32_t cluster_pages_to_read(const struct region *region)
{
    if (region->reading == READING_NORMAL)
        return settings.cluster;
    return region->reading == READING_RANDOM ? 1
                                             : MAX(settings.cluster, (uint32_t)SEQUENTIAL_CLUSTER);
}

/* These return the bounds of the cluster of that many PAGES which holds ADDRESS. */
static inline linear_t cluster_start(linear_t address, uint32_t pages)
{
    return address - address % (pages * PAGE_SIZE);
}

static inline linear_t cluster_end(linear_t address, uint32_t pages)
{
    return MIN(cluster_start(address, pages) + pages * PAGE_SIZE, KERNEL_BASE);
}
