/* The Pentium's two-level page tables, and how Clockhand lays out the linear address space. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t user_t;     /* an offset in a program's I-space or D-space: its own pointers */
typedef uint32_t linear_t;   /* an offset plus its segment's base: what page tables translate */
typedef uint32_t physical_t; /* what they translate it to */

#define PAGE_SHIFT    12
#define PAGE_SIZE     (1U << PAGE_SHIFT)
#define TABLE_ENTRIES 1024U
#define TABLE_SPAN    (TABLE_ENTRIES * PAGE_SIZE) /* the bytes that one page table maps */

#define SPACE_SIZE      0x60000000U
#define I_SPACE_BASE    0x00000000U /* user CS */
#define D_SPACE_BASE    0x60000000U /* user DS, ES and SS */
#define KERNEL_BASE     0xC0000000U /* physical memory appears here... */
#define DIRECT_MAP_SIZE 0x3F000000U /* ...this much of it */
#define KERNEL_STACKS   0xFF000000U /* to the top */

/* An entry of a page table or of a directory. */
typedef uint32_t pte_t;

#define PTE_PRESENT  0x001U
#define PTE_WRITABLE 0x002U
#define PTE_USER     0x004U
#define PTE_ACCESSED 0x020U /* R: the hardware sets it */
#define PTE_DIRTY    0x040U /* M: likewise */
#define PTE_ADDRESS  0xFFFFF000U

/* Maps the kernel alone. Every other directory starts as a copy. */
extern pte_t kernel_directory[TABLE_ENTRIES];

static inline uint32_t directory_index(linear_t address)
{
    return address / TABLE_SPAN;
}

static inline uint32_t table_index(linear_t address)
{
    return address / PAGE_SIZE % TABLE_ENTRIES;
}

/* Can the kernel read SIZE bytes there without a fault? */
static inline bool is_in_direct_map(const void *pointer, uint32_t size)
{
    return (uintptr_t)pointer - KERNEL_BASE <= DIRECT_MAP_SIZE - size;
}

static inline void *physical_to_kernel(physical_t address)
{
    return (void *)(uintptr_t)(address + KERNEL_BASE);
}

static inline physical_t kernel_to_physical(const void *pointer)
{
    return (uintptr_t)pointer - KERNEL_BASE;
}
