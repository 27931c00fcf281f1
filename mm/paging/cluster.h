/*
 * --cluster. A cluster is an aligned run of pages in a space. The pages of a cluster are read or
 * written in one disk request where that is possible. By default a cluster is a single page.
 */
#pragma once

#include "arch/paging.h"
#include "mm/base/settings.h"

static inline linear_t cluster_start(linear_t address)
{
    return address - address % (settings.cluster * PAGE_SIZE);
}

static inline linear_t cluster_end(linear_t address)
{
    return MIN(cluster_start(address) + settings.cluster * PAGE_SIZE, KERNEL_BASE);
}
