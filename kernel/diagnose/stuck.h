/*
 * Catches a kernel that has stopped getting on, and would otherwise say nothing: a fault handler
 * that never makes the access possible, or processes that wait for ever. Nothing here sleeps.
 */
#pragma once

#include <stdnoreturn.h>

#include "mm/fault.h"

/* The linear address of the last page fault that was handled. */
extern linear_t stuck_last_address;

/* Does the work of stuck_note_fault for a fault at the same address as the one before. */
void stuck_note_repeat(linear_t address, enum access access);

/*
 * Records that the handler has returned FAULT_HANDLED for the current process's ACCESS to ADDRESS.
 * Panics if that keeps happening, while the page tables still forbid the access.
 */
static inline void stuck_note_fault(linear_t address, enum access access)
{
    if (address == stuck_last_address)
        stuck_note_repeat(address, access);
    stuck_last_address = address;
}

/* Panics, because no process can run and nothing is due that could wake one. Lists them first. */
noreturn void stuck_for_ever(void);
