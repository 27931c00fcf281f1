/*
 * --soft-bits: R and M on a machine whose MMU does not set them. The kernel then makes do with
 * protection. A page is made present only at a reference, and writable only at a write. So those
 * two bits say the same as R and M would, at the price of more faults.
 *
 * A first reader can skip this file, and take referenced_bit for the hardware's R and modified_bit
 * for its M. Nothing here sleeps.
 */
#pragma once

#include "mm/base/settings.h"
#include "mm/tables/region.h"

/* The bits of a PTE that serve as R and as M. The last is R together with PTE_REFERENCED. */
extern pte_t referenced_bit, modified_bit, any_referenced_bit;

void soft_bits_init(void);

/*
 * Returns the rights that a PTE gets for ACCESS. With the hardware's bits, it gets all of REGION's.
 */
static inline enum access soft_bits_rights(const struct region *region, enum access access)
{
    return settings.soft_bits ? access : region->access;
}
