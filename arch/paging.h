/*
 * The Pentium's two-level page tables, and how Clockhand lays out the linear address space.
 *
 * An address is translated twice. The CPU adds a segment's base to a program's pointer, which gives
 * a linear address. The page directory and a page table then turn that into a physical address.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t user_t; /* This is a program's own pointer: an offset in I-space or D-space. */
/* This is an offset plus its segment's base. Page tables translate it. */
typedef uint32_t linear_t;
typedef uint32_t physical_t; /* This is an address in the machine's memory. */

#define PAGE_SHIFT    12
#define PAGE_SIZE     (1U << PAGE_SHIFT)
#define TABLE_ENTRIES 1024U
#define TABLE_SPAN    (TABLE_ENTRIES * PAGE_SIZE) /* One page table maps this many bytes. */

/* The linear address space has four parts, in this order. */
#define SPACE_SIZE      0x60000000U
#define I_SPACE_BASE    0x00000000U /* A program's code is here. Its CS starts at this base. */
#define D_SPACE_BASE    0x60000000U /* Its data and stack are here. Its DS, ES and SS start here. */
#define KERNEL_BASE     0xC0000000U /* The direct map shows physical memory from here on. */
#define DIRECT_MAP_SIZE 0x3F000000U /* The direct map shows this much of physical memory. */
#define KERNEL_STACKS   0xFF000000U /* The kernel stacks lie between here and the top. */

/* A page-table entry, or PTE. An entry of a page directory has the same form. */
typedef uint32_t pte_t;

#define PTE_PRESENT  0x001U      /* If this is clear, every access to the page faults. */
#define PTE_WRITABLE 0x002U      /* If this is clear, a write to the page faults. */
#define PTE_USER     0x004U      /* If this is clear, only the kernel may use the page. */
#define PTE_ACCESSED 0x020U      /* This is R, the referenced bit. The CPU sets it at any access. */
#define PTE_DIRTY    0x040U      /* This is M, the modified bit. The CPU sets it at a write. */
#define PTE_ADDRESS  0xFFFFF000U /* These bits hold the physical address of the frame. */

/* This page directory maps only the kernel. Every other directory starts as a copy of it. */
extern pte_t kernel_directory[TABLE_ENTRIES];

/* Returns which entry of a page directory leads to ADDRESS. */
static inline uint32_t directory_index(linear_t address)
{
    return address / TABLE_SPAN;
}

/* Returns which entry of its page table maps ADDRESS. */
static inline uint32_t table_index(linear_t address)
{
    return address / PAGE_SIZE % TABLE_ENTRIES;
}

/* Says whether the SIZE bytes at POINTER lie in the direct map, where a read cannot fault. */
static inline bool is_in_direct_map(const void *pointer, uint32_t size)
{
    return (uintptr_t)pointer - KERNEL_BASE <= DIRECT_MAP_SIZE - size;
}

/* Returns the kernel's pointer to a physical ADDRESS, which must be below DIRECT_MAP_SIZE. */
static inline void *physical_to_kernel(physical_t address)
{
    return (void *)(uintptr_t)(address + KERNEL_BASE);
}

/* Returns the physical address of POINTER, which must point into the direct map. */
static inline physical_t kernel_to_physical(const void *pointer)
{
    return (uintptr_t)pointer - KERNEL_BASE;
}
