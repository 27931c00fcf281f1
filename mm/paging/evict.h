/*
 * Taking a page out of memory. Nothing here sleeps: the PTE changes at once, and a dirty frame goes
 * to the disk's queue, and from there to the pool.
 */
#pragma once

#include "mm/tables/mapping.h"

/*
 * Evicts the page that the policy chooses from SET, which must not be empty. Returns false, and the
 * page stays, if evict_page does.
 */
bool evict_victim(struct resident_set *set);

/*
 * Evicts the page of MAPPING. Returns false, and the page stays, if it needs a slot and none is
 * free until the disk has finished with a frame.
 */
bool evict_page(struct mapping *mapping);
