/*
 * Traps are the ways into the kernel: exceptions, interrupts and system calls. This header also has
 * the way back, and the switch from one kernel stack to another. A trap frame is a record of saved
 * registers, and has nothing to do with page frames.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdnoreturn.h>

#include "arch/paging.h"

/* A vector is the number by which the CPU says which trap has happened. */
enum trap_vector {
    TRAP_DIVIDE = 0,
    TRAP_DEBUG = 1,
    TRAP_NON_MASKABLE = 2,
    TRAP_BREAKPOINT = 3,
    TRAP_OVERFLOW = 4,
    TRAP_BOUND = 5,
    TRAP_UNDEFINED = 6,
    TRAP_NO_FPU = 7,
    TRAP_DOUBLE_FAULT = 8,
    TRAP_STACK = 12,
    TRAP_PROTECTION = 13,
    TRAP_PAGE_FAULT = 14,
    TRAP_X87 = 16,
    TRAP_SSE = 19,
    TRAP_FIRST_IRQ = 32,
    TRAP_VECTORS = 48,
    TRAP_SYSTEM_CALL = 0x80,
};

enum { PAGE_FAULT_ON_WRITE = 1 << 1 }; /* A page fault's error code has this bit for a write. */

enum {
    EFLAGS_TRAP = 0x100,
    EFLAGS_INTERRUPTS = 0x200,
    EFLAGS_DIRECTION = 0x400,
    EFLAGS_ARITHMETIC = 0x8d5,
    EFLAGS_ALIGNMENT = 0x40000,
    /* A program may ask the kernel to set these flags, and no others. */
    EFLAGS_OF_PROGRAM = EFLAGS_ARITHMETIC | EFLAGS_TRAP | EFLAGS_DIRECTION | EFLAGS_ALIGNMENT,
};

/*
 * The registers of the code that a trap stopped, as they lie on the kernel stack. They are loaded
 * again when the handler returns, so a change here changes how that code goes on.
 */
struct trap_frame {
    uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax; /* The instruction pushad saves these. */
    uint32_t es, ds;
    uint32_t vector, error;   /* The error code is 0 if the CPU gives none. */
    uint32_t eip, cs, eflags; /* The CPU saves these at every trap. */
    uint32_t esp, ss;         /* The CPU saves these only at a trap from user mode. */
};

/* The instructions lgdt and lidt take one of these, to learn where a descriptor table is. */
struct __attribute__((packed)) table_register {
    uint16_t limit;
    const void *base;
};

/* Says whether the trap stopped a program. The low two bits of CS are the privilege level. */
static inline bool trap_is_from_user(const struct trap_frame *frame)
{
    return frame->cs & 3;
}

/* Tells the CPU where to enter the kernel for each vector. */
void trap_init(void);
/* Fills FRAME so that the return from the trap starts a program at ENTRY, with STACK in ESP. */
void trap_start_user(struct trap_frame *frame, user_t entry, user_t stack);

/*
 * Copies SIZE bytes between the kernel and a program. This is the only kernel code that may take a
 * page fault, so it may sleep. Returns false if trap_abandon_copy cut it short.
 */
bool trap_copy(void *to, const void *from, size_t size);
/* Says whether the trap in FRAME stopped trap_copy. */
bool trap_is_in_copy(const struct trap_frame *frame);
/* Makes the trap_copy that FRAME stopped return false, where it would have restarted. */
void trap_abandon_copy(struct trap_frame *frame);

/* A context is the stack pointer of a kernel stack that is not in use. Its registers lie there. */
typedef void *context_t;

/*
 * Returns the first context of a new kernel stack, at whose top FRAME lies. A switch to it calls
 * START, and then returns to user mode with the registers in FRAME.
 */
context_t context_create(struct trap_frame *frame, void (*start)(void));
/* Stores the current context in SAVED, and goes on in NEXT. Returns at a switch back to SAVED. */
void context_switch(context_t *saved, context_t next);

/* kernel/ defines the three handlers below. They are the only calls from arch/ up into it. */

/* Handles an exception or an interrupt. May sleep. */
void trap_handle(struct trap_frame *frame);
/* Handles a system call, and leaves its result in FRAME's EAX. May sleep. */
void trap_handle_system_call(struct trap_frame *frame);
/* Panics, because the CPU could not deliver a trap. The arguments say where the kernel was. */
noreturn void trap_double_fault(linear_t eip, linear_t esp, linear_t ebp);
