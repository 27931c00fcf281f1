/*
 * Page tables, and what Clockhand keeps in the bits that the hardware leaves alone. A PTE is
 *
 *   0              untouched, or clean and dropped: the region says what belongs there
 *   PTE_SWAPPED    not resident, with its slot where a frame's address would be
 *   PTE_RESIDENT   with a frame's address. Not PTE_PRESENT if the next access must fault.
 */
#pragma once

#include <stdbool.h>

#include "arch/x86.h"
#include "mm/policy/policy.h"
#include "mm/store/swap.h"

#define PTE_RESIDENT   0x200U
#define PTE_REFERENCED 0x400U /* R as policies see it: sampling moves the hardware's R here */
#define PTE_SWAPPED    0x800U

/* What is known of a page beyond its PTE. */
union page_note {
    struct mapping *mapping; /* if it is resident */
    vtime_t ws_last_use;     /* if not: when it was last seen in use, or 0 */
};

struct page_table {
    pte_t entries[TABLE_ENTRIES];
    union page_note notes[TABLE_ENTRIES];
};

/* The only way to change what the MMU sees in a PTE, so that the TLB never keeps an old one. */
static inline void pte_set(pte_t *pte, linear_t address, pte_t value)
{
    pte_t old = *pte;

    *pte = value;
    if (old & PTE_PRESENT)
        tlb_invalidate(address);
}

static inline union page_note *pte_note(pte_t *pte)
{
    return (union page_note *)(pte + TABLE_ENTRIES);
}

static inline pte_t pte_for_slot(slot_t slot)
{
    return slot == NO_SLOT ? 0 : slot << PAGE_SHIFT | PTE_SWAPPED;
}

static inline slot_t pte_slot(pte_t pte)
{
    return pte & PTE_SWAPPED ? pte >> PAGE_SHIFT : NO_SLOT;
}

/* The two-level walk. NULL if the directory has no table there. */
static inline pte_t *pte_find(const pte_t *directory, linear_t address)
{
    pte_t entry = directory[directory_index(address)];
    struct page_table *table = physical_to_kernel(entry & PTE_ADDRESS);

    return entry & PTE_USER ? &table->entries[table_index(address)] : NULL;
}

/* The first PTE from *ADDRESS to END that has, or had, a page. Moves *ADDRESS to it. */
static inline pte_t *pte_next(const pte_t *directory, linear_t *address, linear_t end)
{
    while (*address < end) {
        pte_t *pte = pte_find(directory, *address);

        if (pte && (*pte || pte_note(pte)->ws_last_use))
            return pte;
        *address = pte ? *address + PAGE_SIZE : ROUND_UP(*address + 1, TABLE_SPAN);
    }
    return NULL;
}

/* Visits those PTEs of SPACE from START to END. */
// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot be bracketed
#define space_for_each_pte(pte, address, space, start, end)                                        \
    for (linear_t address = (start), *pte; (pte = pte_next((space)->directory, &address, end));    \
         address += PAGE_SIZE)
// NOLINTEND(bugprone-macro-parentheses)

/* Like pte_find, but makes the table if there is none. NULL if the kernel is out of memory. */
pte_t *pte_create(pte_t *directory, linear_t address);

/* A directory that maps the kernel and the I-space tables of I_SPACE, which may be NULL. Or NULL.
 */
pte_t *directory_create(const pte_t *i_space);
/* Frees it, and its tables for the space at BASE, whose pages must be gone. */
void directory_destroy(pte_t *directory, linear_t base);
/* How many D-space tables it has. */
uint32_t directory_count_tables(const pte_t *directory);
/* Makes the MMU use it. */
void directory_activate(const pte_t *directory);
