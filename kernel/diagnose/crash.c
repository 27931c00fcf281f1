/* Explains a bad access or instruction in words, and picks the signal that Linux would send. */
#include "kernel/diagnose/crash.h"

#include "kernel/diagnose/panic.h"
#include "kernel/diagnose/watchdog.h"
#include "kernel/process/handler.h"
#include "kernel/process/out_of_memory.h"
#include "kernel/schedule/process.h"
#include "kernel/schedule/signal.h"
#include "lib/format.h"
#include "lib/linux.h"

/* This table gives the signal and the words for each exception, by its vector. */
static const struct exception {
    int signal;
    const char *name;
} exceptions[TRAP_FIRST_IRQ] = {
    [TRAP_DIVIDE] = {SIGFPE, "division by zero, or a quotient too large,"},
    [TRAP_DEBUG] = {SIGTRAP, "debug trap"},
    [TRAP_BREAKPOINT] = {SIGTRAP, "breakpoint"},
    [TRAP_OVERFLOW] = {SIGSEGV, "overflow trap"},
    [TRAP_BOUND] = {SIGSEGV, "index out of bounds"},
    [TRAP_UNDEFINED] = {SIGILL, "undefined instruction"},
    /* Linux's segments have no limit, so there the same access is a page fault and a SIGSEGV. */
    [TRAP_STACK] = {SIGSEGV, "access through ESP or EBP past the end of D-space"},
    [TRAP_PROTECTION] = {SIGSEGV, "privileged instruction, or an access that its segment forbids,"},
    [TRAP_PAGE_FAULT] = {SIGSEGV, "page fault"},
    [TRAP_X87] = {SIGFPE, "x87 floating-point exception"},
    [TRAP_SSE] = {SIGFPE, "SSE floating-point exception"},
};

static struct exception exception_of(const struct trap_frame *frame)
{
    return exceptions[frame->vector].name ? exceptions[frame->vector]
                                          : (struct exception){SIGSEGV, "unexpected exception"};
}

static void kill_current(int signal, const char *deed)
{
    process_log(current, deed);
    process_kill(current, signal);
}

/* Explains why no instruction can be fetched from OFFSET in I-space. */
static const char *why_no_code(user_t offset)
{
    const struct region *in_d_space = region_find(current->d_space, D_SPACE_BASE + offset);

    if (in_d_space && in_d_space->kind == REGION_STACK)
        return "where there is no code; that address is data, on the stack (a pointer to a nested "
               "function leads there: -Wtrampolines finds them)";
    if (in_d_space)
        return "where there is no code; that address is data, and code cannot be made at run time";
    return offset < PAGE_SIZE ? "where there is no code: a null pointer" : "where there is no code";
}

static bool is_code(user_t offset)
{
    return region_find(current->d_space->i_space, I_SPACE_BASE + offset);
}

/* Explains why OFFSET in D-space cannot be read or written. */
static const char *why_no_data(user_t offset, bool writing)
{
    if (is_code(offset))
        return writing ? "where there is no data; that address is code, which cannot be modified"
                       : "where there is no data; that address is code, which cannot be read (C++ "
                         "exceptions and constants in .text need --readable-code)";
    if (offset < PAGE_SIZE)
        return "where there is no data: a null pointer";
    if (STACK_TOP - STACK_LIMIT - (D_SPACE_BASE + offset) <= STACK_GAP)
        return "below the stack's limit of 8 MiB: a stack overflow";
    return "where there is no data";
}

/* Returns the end of the sentence that explains a failed page fault. */
static const char *why(linear_t address, bool writing, enum fault_result result)
{
    switch (result) {
    case FAULT_UNMAPPED:
        return address < D_SPACE_BASE ? why_no_code(address - I_SPACE_BASE)
                                      : why_no_data(address - D_SPACE_BASE, writing);
    case FAULT_FORBIDDEN:
        if (region_find(current->d_space, address)->runs_as_code)
            return why_no_data(address - D_SPACE_BASE, writing);
        return region_find(current->d_space, address)->access == ACCESS_READ
                   ? "which is read-only"
                   : "which is mapped with no access";
    case FAULT_PAST_THE_END:
        return "past the end of the file that is mapped there";
    case FAULT_NO_STACK:
        return "but the stack cannot grow: all of swap is promised, or too much is locked";
    case FAULT_NO_MEMORY:
        return "but the kernel has no memory left to map it with";
    default:
        return "but the disk could not read that page";
    }
}

static int signal_for(enum fault_result result)
{
    if (result == FAULT_NO_STACK || result == FAULT_NO_MEMORY)
        return SIGKILL;
    return result == FAULT_PAST_THE_END || result == FAULT_DISK_ERROR ? SIGBUS : SIGSEGV;
}

/* Describes a failed page fault to a handler. To Linux, code and data are both mapped memory. */
static struct signal_cause cause_of_fault(user_t offset, enum fault_result result)
{
    bool is_mapped = offset < SPACE_SIZE &&
                     (is_code(offset) || region_find(current->d_space, D_SPACE_BASE + offset));
    int32_t code = is_mapped ? SEGV_ACCERR : SEGV_MAPERR;

    return (struct signal_cause){.code = signal_for(result) == SIGBUS ? BUS_ADRERR : code,
                                 .address = offset};
}

static int32_t floating_point_code(uint32_t raised)
{
    if (raised & FPU_INVALID)
        return FPE_FLTINV;
    if (raised & FPU_DIVIDE)
        return FPE_FLTDIV;
    if (raised & FPU_OVERFLOW)
        return FPE_FLTOVF;
    return raised & (FPU_UNDERFLOW | FPU_DENORMAL) ? FPE_FLTUND : FPE_FLTRES;
}

/* Describes any other exception to a handler. */
static struct signal_cause cause_of_exception(const struct trap_frame *frame)
{
    struct signal_cause cause = {.address = frame->eip};

    if (frame->vector == TRAP_DIVIDE)
        cause.code = FPE_INTDIV;
    else if (frame->vector == TRAP_DEBUG)
        cause.code = TRAP_TRACE;
    else if (frame->vector == TRAP_UNDEFINED)
        cause.code = ILL_ILLOPN;
    else if (frame->vector == TRAP_X87 || frame->vector == TRAP_SSE)
        cause.code = floating_point_code(fpu_exceptions(frame->vector == TRAP_SSE));
    else
        cause = (struct signal_cause){.code = SI_KERNEL};
    return cause;
}

bool crash_warn_if_code(const char *verb, user_t offset, bool writing)
{
    char deed[256];

    if (!is_code(offset))
        return false;
    format(deed, sizeof(deed), "refused %s D-space 0x%08x, %s", verb, offset,
           why_no_data(offset, writing));
    process_log(current, deed);
    return true;
}

void crash_on_page_fault(struct trap_frame *frame, linear_t address, enum fault_result result)
{
    bool writing = frame->error & PAGE_FAULT_ON_WRITE;
    /* The fault was a fetch if it lies within the instruction, which has at most 15 bytes. */
    bool fetching = trap_is_from_user(frame) && !writing && address - frame->eip < 16;
    const char *verb = fetching ? "fetch from" : writing ? "write to" : "read of";
    user_t offset = address - (fetching ? I_SPACE_BASE : D_SPACE_BASE);
    bool is_caught = trap_is_from_user(frame) &&
                     handler_catch_fault(signal_for(result), cause_of_fault(offset, result));
    char deed[256];

    event(EVENT_REFUSAL, is_caught ? signal_for(result) : 0, 0, 0);
    if (is_caught)
        return;
    if (result == FAULT_NO_MEMORY && out_of_memory_kill())
        return; /* The instruction restarts, and its next fault may find memory. */
    if (!trap_is_from_user(frame)) {
        trap_abandon_copy(frame);
        if (result <= FAULT_FORBIDDEN && !writing)
            crash_warn_if_code("a system call's read of", offset, false);
        /* A bad pointer only makes the call fail. A lack of memory or a disk error also kills. */
        if (result <= FAULT_PAST_THE_END)
            return;
    }
    format(deed, sizeof(deed), "%s %c-space 0x%08x, %s", verb, fetching ? 'I' : 'D', offset,
           offset < SPACE_SIZE ? why(address, writing, result) : "past the end of that space");
    kill_current(signal_for(result), deed);
}

void crash_on_exception(const struct trap_frame *frame)
{
    char deed[128];

    if (frame->vector == TRAP_NON_MASKABLE) {
        watchdog_interrupt(frame);
        return;
    }
    if (!trap_is_from_user(frame)) {
        /* A program's trap flag can fire on the kernel's first instruction. */
        if (frame->vector == TRAP_DEBUG)
            return;
        crash_kernel(frame);
    }
    if (handler_catch_fault(exception_of(frame).signal, cause_of_exception(frame)))
        return;
    format(deed, sizeof(deed), "%s at I-space 0x%08x", exception_of(frame).name, frame->eip);
    kill_current(exception_of(frame).signal, deed);
}

noreturn void crash_kernel(const struct trap_frame *frame)
{
    char message[128];

    if (frame->vector == TRAP_PAGE_FAULT)
        format(message, sizeof(message), "page fault in the kernel, at address 0x%08x",
               cpu_fault_address());
    else
        format(message, sizeof(message), "%s in the kernel", exception_of(frame).name);
    panic_at(frame->eip, frame->ebp, message);
}
