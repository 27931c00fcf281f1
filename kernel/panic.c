/* The kernel's last words, with a backtrace by name. */
#include "kernel/panic.h"

#include "kernel/host.h"
#include "kernel/process.h"
#include "lib/format.h"
#include "lib/string.h"

enum { LONGEST_BACKTRACE = 32 };

/* The build lists the kernel's functions here, by address. The last has no name. */
extern const struct symbol {
    linear_t address;
    const char *name;
} symbols[];

static void print_place(linear_t address)
{
    const struct symbol *symbol = symbols;

    while (symbol->name && symbol[1].name && symbol[1].address < address)
        symbol++;
    if (symbol->name && address >= symbol->address)
        log_line("  0x%08x %s+0x%x", address, symbol->name, address - symbol->address);
    else
        log_line("  0x%08x", address);
}

/* Each frame begins with its caller's frame and a return address, higher on the same stack. */
static void print_callers(linear_t frame)
{
    for (int depth = 0; depth < LONGEST_BACKTRACE && frame >= KERNEL_BASE; depth++) {
        const linear_t *words = (const linear_t *)frame;

        if (words[1] >= KERNEL_BASE)
            print_place(words[1]);
        frame = words[0] > frame ? words[0] : 0;
    }
}

noreturn void panic_at(linear_t eip, linear_t frame, const char *message)
{
    static bool panicking; /* a backtrace through a damaged stack may fault in turn */

    if (!panicking) {
        panicking = true;
        log_line("kernel panic: %s", message);
        if (current->pid)
            log_line("while running pid %u (%s)", current->pid, current->command);
        if (eip)
            print_place(eip);
        print_callers(frame);
    }
    host_end(STATUS_PANIC);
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
