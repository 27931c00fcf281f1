/* Gives C the x86 instructions that it has no words for. Nothing here sleeps. */
#pragma once

#include <stdbool.h>

#include "arch/paging.h"

/* The next six functions read or write 8, 16 or 32 bits at one of a device's I/O ports. */
static inline uint8_t port_read8(uint16_t port)
{
    uint8_t value;

    __asm__ volatile("inb %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline uint16_t port_read16(uint16_t port)
{
    uint16_t value;

    __asm__ volatile("inw %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline uint32_t port_read32(uint16_t port)
{
    uint32_t value;

    __asm__ volatile("inl %1, %0" : "=a"(value) : "Nd"(port));
    return value;
}

static inline void port_write8(uint16_t port, uint8_t value)
{
    __asm__ volatile("outb %0, %1" : : "a"(value), "Nd"(port));
}

static inline void port_write16(uint16_t port, uint16_t value)
{
    __asm__ volatile("outw %0, %1" : : "a"(value), "Nd"(port) : "memory");
}

static inline void port_write32(uint16_t port, uint32_t value)
{
    __asm__ volatile("outl %0, %1" : : "a"(value), "Nd"(port));
}

/* Returns the CPU's cycle counter, which Intel calls the time-stamp counter. */
static inline uint64_t cpu_cycles(void)
{
    uint32_t low, high;

    __asm__ volatile("rdtsc" : "=a"(low), "=d"(high));
    return (uint64_t)high << 32 | low;
}

/* Says whether this is an emulator or a virtual machine. Those set a bit that real CPUs do not. */
static inline bool cpu_is_virtual(void)
{
    enum { CPUID_FEATURES = 1, HYPERVISOR_BIT = 31 };
    uint32_t leaf = CPUID_FEATURES, features;

    __asm__ volatile("cpuid" : "+a"(leaf), "=c"(features) : : "ebx", "edx");
    return features >> HYPERVISOR_BIT;
}

/*
 * Lets any pending interrupts in. The kernel otherwise runs with interrupts off, except in
 * cpu_wait_for_interrupt.
 */
static inline void cpu_take_interrupts(void)
{
    __asm__ volatile("sti; nop; cli" : : : "memory");
}

/* Stops the CPU until an interrupt has come and has been handled. */
static inline void cpu_wait_for_interrupt(void)
{
    __asm__ volatile("sti; hlt; cli" : : : "memory");
}

/* Stops the CPU with interrupts off. Only a non-maskable interrupt makes this return. */
static inline void cpu_halt(void)
{
    __asm__ volatile("cli; hlt");
}

/* Returns the linear address of the last page fault, which the CPU leaves in CR2. */
static inline linear_t cpu_fault_address(void)
{
    linear_t address;

    __asm__ volatile("mov %%cr2, %0" : "=r"(address));
    return address;
}

/* Makes the CPU translate addresses through DIRECTORY. This also empties the TLB. */
static inline void cpu_load_directory(const pte_t *directory)
{
    __asm__ volatile("mov %0, %%cr3" : : "r"(kernel_to_physical(directory)) : "memory");
}

/* Removes the page at ADDRESS from the TLB, so that the CPU reads its PTE again at the next use. */
static inline void tlb_invalidate(linear_t address)
{
    __asm__ volatile("invlpg (%0)" : : "r"(address) : "memory");
}

/* Fills PAGE with zeros. PAGE must be aligned to a page. page.asm defines this. */
void cpu_zero_page(void *page);
/* Copies one page. TO and FROM must be aligned to a page. page.asm defines this. */
void cpu_copy_page(void *to, const void *from);
