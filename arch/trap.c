/* Builds the interrupt descriptor table, and the trap frame and context that start a process. */
#include "arch/trap.h"

#include "arch/segments.h"
#include "lib/panic.h"

enum { INTERRUPT_GATE = 0x8e, TASK_GATE = 0x85, OPEN_TO_USER = 0x60 };

/* trap_entry.asm defines these. */
extern const linear_t trap_entries[TRAP_VECTORS];
extern char trap_system_call_entry[], trap_return[], trap_copy_failed[];

static uint64_t gates[TRAP_SYSTEM_CALL + 1];

/* A gate tells the CPU where to go for one vector. An interrupt gate also turns interrupts off. */
static void set_gate(uint32_t vector, uint32_t selector, linear_t entry, uint32_t type)
{
    uint32_t high = (entry & 0xffff0000) | type << 8;

    gates[vector] = (uint64_t)high << 32 | selector << 16 | (entry & 0xffff);
}

void trap_init(void)
{
    struct table_register table = {sizeof(gates) - 1, gates};

    for (uint32_t vector = 0; vector < TRAP_VECTORS; vector++) {
        bool open = vector == TRAP_BREAKPOINT || vector == TRAP_OVERFLOW;

        set_gate(vector, KERNEL_CODE, trap_entries[vector],
                 INTERRUPT_GATE | (open ? OPEN_TO_USER : 0));
    }
    set_gate(TRAP_DOUBLE_FAULT, DOUBLE_FAULT_TASK, 0, TASK_GATE);
    set_gate(TRAP_SYSTEM_CALL, KERNEL_CODE, (linear_t)trap_system_call_entry,
             INTERRUPT_GATE | OPEN_TO_USER);
    __asm__ volatile("lidt %0" : : "m"(table) : "memory");
}

void trap_start_user(struct trap_frame *frame, user_t entry, user_t stack)
{
    *frame = (struct trap_frame){
        .vector = TRAP_SYSTEM_CALL, /* To a debugger, the program is returning from execve. */
        .cs = USER_CODE,
        .ds = USER_DATA,
        .es = USER_DATA,
        .ss = USER_DATA,
        .eip = entry,
        .esp = stack,
        .eflags = EFLAGS_INTERRUPTS,
    };
}

bool trap_is_in_copy(const struct trap_frame *frame)
{
    return frame->eip >= (linear_t)trap_copy && frame->eip < (linear_t)trap_copy_failed;
}

void trap_abandon_copy(struct trap_frame *frame)
{
    ASSERT(trap_is_in_copy(frame));
    frame->eip = (linear_t)trap_copy_failed;
}

context_t context_create(struct trap_frame *frame, void (*start)(void))
{
    /* context_switch pops the four registers and returns to `start`, which returns to `then`. */
    struct first_context {
        uint32_t edi, esi, ebx, ebp;
        void (*start)(void);
        void *then;
    } *context = (struct first_context *)frame - 1;

    *context = (struct first_context){.start = start, .then = trap_return};
    return context;
}
