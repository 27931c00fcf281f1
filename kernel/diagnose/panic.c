/* Prints why the kernel cannot go on, with a backtrace that names each function. */
#include "kernel/diagnose/panic.h"

#include "kernel/base/host.h"
#include "kernel/schedule/process.h"
#include "lib/format.h"
#include "lib/string.h"
#include "mm/base/settings.h"
#include "mm/tables/kernel_stack.h"

enum { LONGEST_BACKTRACE = 32 };

/* The build lists the kernel's functions here in order of address. A NULL name ends the list. */
extern const struct symbol {
    linear_t address;
    const char *name;
} symbols[];

/* Prints ADDRESS, with the name of its function. The launcher adds the file and the line. */
static void print_place(linear_t address)
{
    const struct symbol *symbol = symbols;

    while (symbol->name && symbol[1].name && symbol[1].address <= address)
        symbol++;
    if (symbol->name && address >= symbol->address)
        log_line("  0x%08x %s+0x%x", address, symbol->name, address - symbol->address);
    else
        log_line("  0x%08x", address);
}

/*
 * Each function's frame pointer, EBP, points at one of these on the stack. They form a chain from
 * callee to caller. The last one points wherever the program's EBP did, so no link is trusted.
 */
struct call {
    const struct call *caller; /* The caller's record lies higher on the same stack. */
    linear_t return_address;
};

/* Returns the record at EBP, or NULL if it cannot be read or does not return into the kernel. */
static const struct call *call_at(linear_t ebp)
{
    const struct call *call = (const struct call *)ebp;
    bool readable = is_in_direct_map(call, sizeof(*call)) ||
                    (kernel_stacks_hold(ebp) && kernel_stacks_hold(ebp + sizeof(*call) - 1));

    return readable && call->return_address >= KERNEL_BASE ? call : NULL;
}

static const struct call *caller_of(const struct call *call)
{
    return call->caller > call ? call_at((linear_t)call->caller) : NULL;
}

static void print_callers(linear_t ebp)
{
    uint32_t depth = 0;

    for (const struct call *call = call_at(ebp); call && depth++ < LONGEST_BACKTRACE;
         call = caller_of(call))
        print_place(call->return_address - 1); /* This byte is still part of the call. */
}

static bool is_policy_code(linear_t address)
{
    extern const char policy_code_start[], policy_code_end[]; /* linker.ld defines these. */

    return address >= (linear_t)policy_code_start && address < (linear_t)policy_code_end;
}

bool backtrace_has_policy(linear_t eip, linear_t ebp)
{
    for (const struct call *call = call_at(ebp); call; call = caller_of(call))
        if (is_policy_code(call->return_address))
            return true;
    return is_policy_code(eip);
}

/* Returns the policy in use. A process that replays a reference string has one of its own. */
static const struct policy *current_policy(void)
{
    return current->d_space ? current->d_space->set->settings->policy : settings.replacement.policy;
}

noreturn void panic_at(linear_t eip, linear_t ebp, const char *message)
{
    static bool panicking; /* A damaged kernel may fault again while it reports. */

    if (!panicking) {
        panicking = true;
        log_line("kernel panic: %s", message);
        if (settings.replacement.policy && backtrace_has_policy(eip, ebp))
            log_line("in the policy %s (%s); `clockhand debug` stops at the line",
                     current_policy()->name, current_policy()->file);
        if (current->pid)
            log_line("while running pid %u (%s)", current->pid, current->command);
        if (eip)
            print_place(eip);
        print_callers(ebp);
    }
    host_end(EXIT_BROKEN);
}

noreturn void panic(const char *pattern, ...)
{
    char message[256];
    va_list arguments;

    va_start(arguments, pattern);
    format_list(message, sizeof(message), pattern, arguments);
    va_end(arguments);
    panic_at(0, (linear_t)__builtin_frame_address(0), message);
}

noreturn void trap_double_fault(linear_t eip, linear_t esp, linear_t ebp)
{
    bool overflow = esp >= KERNEL_STACKS && (linear_t)current->stack_top - esp >= 2 * PAGE_SIZE;

    panic_at(eip, ebp, overflow ? "double fault: the kernel stack overflowed" : "double fault");
}
