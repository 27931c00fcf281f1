/* Exceptions, interrupts and system calls: the ways into the kernel, and the way back. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdnoreturn.h>

#include "arch/paging.h"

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

enum { PAGE_FAULT_ON_WRITE = 1 << 1 }; /* in a page fault's error code */

/* The interrupted registers, as they lie on the kernel stack. */
struct trap_frame {
    uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax; /* pushad */
    uint32_t es, ds;
    uint32_t vector, error;
    uint32_t eip, cs, eflags; /* from the CPU */
    uint32_t esp, ss;         /* likewise, but only from user mode */
};

/* The operand of lgdt and lidt. */
struct __attribute__((packed)) table_register {
    uint16_t limit;
    const void *base;
};

static inline bool trap_is_from_user(const struct trap_frame *frame)
{
    return frame->cs & 3;
}

void trap_init(void);
/* Makes FRAME start a program, with every other register zero. */
void trap_start_user(struct trap_frame *frame, user_t entry, user_t stack);

/* Copies between the kernel and a program. Returns false if trap_abandon_copy cut it short. */
bool trap_copy(void *to, const void *from, size_t size);
bool trap_is_in_copy(const struct trap_frame *frame);
void trap_abandon_copy(struct trap_frame *frame);

/* A kernel stack at rest is known by its stack pointer. */
typedef void *context_t;

/* A context that will call START, and then return from the trap in FRAME, at its stack's top. */
context_t context_create(struct trap_frame *frame, void (*start)(void));
/* Leaves this stack for NEXT. Returns when someone switches to what it put in SAVED. */
void context_switch(context_t *saved, context_t next);

/* The kernel supplies these. */
void trap_handle(struct trap_frame *frame);
void trap_handle_system_call(struct trap_frame *frame);
noreturn void trap_double_fault(linear_t eip, linear_t esp, linear_t ebp);
