/* Chooses the bits that serve as R and M. */
#include "mm/tables/soft_bits.h"

pte_t referenced_bit, modified_bit, any_referenced_bit;

void soft_bits_init(void)
{
    referenced_bit = settings.soft_bits ? PTE_PRESENT : PTE_ACCESSED;
    modified_bit = settings.soft_bits ? PTE_WRITABLE : PTE_DIRTY;
    any_referenced_bit = referenced_bit | PTE_REFERENCED;
}
