/*
 * Page tables. Clockhand keeps three bits of its own in each PTE, where the hardware does not look.
 * With them, a PTE is in one of three states:
 *
 *   0              The page is untouched, or holds only zeros. Its region says what belongs there.
 *   PTE_SWAPPED    The page is not resident. The PTE holds its slot in place of a frame's address.
 *   PTE_RESIDENT   The page has a frame, and the PTE holds that frame's address.
 *
 * "Resident" is the kernel's word, and "present" is the hardware's. A resident page lacks
 * PTE_PRESENT whenever the next access must fault, for example while it is being read.
 * Nothing here sleeps.
 */
#pragma once

#include <stdbool.h>

#include "arch/x86.h"
#include "mm/policy/policy.h"
#include "mm/store/frame.h"

#define PTE_RESIDENT   0x200U
#define PTE_REFERENCED 0x400U /* This is R as a policy sees it. mm/tables/mapping.h says why. */
#define PTE_SWAPPED    0x800U

/* The kernel keeps one more word for each PTE. */
union pte_extra {
    struct mapping *mapping; /* while the page is resident */
    vtime_t ws_last_use;     /* otherwise: when the page was last seen in use, or 0 for never */
};

/* The MMU sees only the first half. The extra word of each PTE lies one page above the PTE. */
struct page_table {
    pte_t entries[TABLE_ENTRIES];
    union pte_extra extras[TABLE_ENTRIES];
};

/* Changes the PTE for ADDRESS. All changes go through here, so the TLB never keeps an old PTE. */
static inline void pte_set(pte_t *pte, linear_t address, pte_t value)
{
    pte_t old = *pte;

    *pte = value;
    if (old & PTE_PRESENT)
        tlb_invalidate(address);
}

static inline union pte_extra *pte_extra(pte_t *pte)
{
    return (union pte_extra *)(pte + TABLE_ENTRIES);
}

/* Returns the PTE of a page that is not resident and is in SLOT, which may be NO_SLOT. */
static inline pte_t pte_for_slot(slot_t slot)
{
    return slot == NO_SLOT ? 0 : slot << PAGE_SHIFT | PTE_SWAPPED;
}

/* Returns the slot that PTE holds, or NO_SLOT. */
static inline slot_t pte_slot(pte_t pte)
{
    return pte & PTE_SWAPPED ? pte >> PAGE_SHIFT : NO_SLOT;
}

/*
 * A page that is not resident here may still be in a frame: another process uses it, or the disk
 * has not written it yet. Returns that frame, or NULL.
 */
static inline struct frame *frame_still_holding(pte_t pte)
{
    return pte & PTE_SWAPPED ? swap.slots[pte_slot(pte)].frame : NULL;
}

/* Says whether that frame is in use, so that mapping the page would take no further frame. */
static inline bool frame_is_held_by_another(pte_t pte)
{
    return frame_still_holding(pte) && frame_still_holding(pte)->users > 0;
}

/*
 * Walks the two levels as the MMU does, and returns the PTE for ADDRESS. Returns NULL if DIRECTORY
 * has no table there that programs may use.
 */
static inline pte_t *pte_find(const pte_t *directory, linear_t address)
{
    pte_t entry = directory[directory_index(address)];
    struct page_table *table = physical_to_kernel(entry & PTE_ADDRESS);

    return entry & PTE_USER ? &table->entries[table_index(address)] : NULL;
}

/*
 * Returns the PTE for ADDRESS, and first makes its table if there is none. Returns NULL if the
 * kernel is out of memory.
 */
pte_t *pte_create(pte_t *directory, linear_t address);

/*
 * Returns the first PTE from *ADDRESS up to END that has a page, or has had one, and moves *ADDRESS
 * to it. Returns NULL if there is none.
 */
static inline pte_t *pte_next(const pte_t *directory, linear_t *address, linear_t end)
{
    while (*address < end) {
        pte_t *pte = pte_find(directory, *address);

        if (pte && (*pte || pte_extra(pte)->ws_last_use))
            return pte;
        *address = pte ? *address + PAGE_SIZE : ROUND_UP(*address + 1, TABLE_SPAN);
    }
    return NULL;
}

/* Visits each PTE of SPACE from START up to END that has a page, or has had one. */
// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot be bracketed
#define space_for_each_pte(pte, address, space, start, end)                                        \
    for (linear_t address = (start), *pte; (pte = pte_next((space)->directory, &address, end));    \
         address += PAGE_SIZE)
// NOLINTEND(bugprone-macro-parentheses)

/*
 * Returns a new directory that maps the kernel. If I_SPACE is not NULL, it is the directory of an
 * I-space, and the new one shares its tables. Returns NULL if the kernel is out of memory.
 */
pte_t *directory_create(const pte_t *i_space);
/* Makes DIRECTORY share the tables that the directory I_SPACE has now, in place of any others. */
void directory_share_i_space(pte_t *directory, const pte_t *i_space);
/* Frees DIRECTORY, and the tables of the space that starts at BASE. Its pages must be gone. */
void directory_destroy(pte_t *directory, linear_t base);
/* Returns how many tables DIRECTORY has for D-space. */
uint32_t directory_count_tables(const pte_t *directory);
/* Makes the MMU use DIRECTORY. */
void directory_activate(const pte_t *directory);
