/* Writes the record that a signal handler finds on its stack, and reads it back. */
#include "kernel/process/handler.h"

#include "kernel/schedule/interval_timer.h"
#include "kernel/schedule/signal.h"
#include "kernel/schedule/user_access.h"
#include "lib/format.h"

enum { STACK_ALIGNMENT = 16 };

/* A record begins as any call does, with the return address and the arguments. */
struct plain_record {
    user_t restorer;
    int32_t signal;
    struct signal_registers registers;
    uint32_t high_mask;
};

/* A handler with SA_SIGINFO gets this kind. */
struct info_record {
    user_t restorer;
    int32_t signal;
    user_t info_address, context_address;
    struct signal_info info;
    struct signal_context context;
};

/* Where the two things go that a handler's stack is given. The record is the lower. */
struct places {
    user_t record, fpu;
};

/* Finds the PLACES for the handler of ACTION. Returns false if its stack has no room for them. */
static bool find_places(const struct signal_action *action, struct places *places)
{
    const struct signal_stack *alternate = &current->signals.stack;
    uint32_t size =
        action->flags & SA_SIGINFO ? sizeof(struct info_record) : sizeof(struct plain_record);
    user_t top = process_trap_frame(current)->esp;

    if ((action->flags & SA_ONSTACK) && alternate->size > 0 && !signal_is_on_stack(top))
        top = alternate->start + alternate->size;
    places->fpu = ROUND_DOWN(top - sizeof(struct fpu_record), STACK_ALIGNMENT);
    /* A function expects its arguments to be aligned, and they lie above the return address. */
    places->record = ROUND_DOWN(places->fpu - size, STACK_ALIGNMENT) - sizeof(user_t);
    if (signal_is_on_stack(top) && !signal_is_on_stack(places->record))
        return false;
    return user_can_write(places->record, top - places->record);
}

bool handler_catch_fault(int signal, struct signal_cause cause)
{
    struct places places;

    /* Any other handler that has no room leads to a SIGSEGV, whose handler may still have some. */
    if (!signal_is_caught(signal) ||
        (signal == SIGSEGV && !find_places(&current->signals.actions[signal], &places)))
        return false;
    signal_send_fault(signal, cause);
    return true;
}

/* Sends SIGSEGV for what the process could not do, and kills it unless that MAY_BE_CAUGHT. */
static void fail(const char *deed, bool may_be_caught)
{
    if (!may_be_caught || !handler_catch_fault(SIGSEGV, (struct signal_cause){.code = SI_KERNEL})) {
        process_log(current, deed);
        process_kill(current, SIGSEGV);
    }
}

static struct signal_registers save_registers(const struct trap_frame *frame)
{
    segments_save(&current->segments);
    return (struct signal_registers){
        .gs = current->segments.gs,
        .fs = current->segments.fs,
        .es = (uint16_t)frame->es,
        .ds = (uint16_t)frame->ds,
        .edi = frame->edi,
        .esi = frame->esi,
        .ebp = frame->ebp,
        .esp = frame->esp,
        .ebx = frame->ebx,
        .edx = frame->edx,
        .ecx = frame->ecx,
        .eax = frame->eax,
        .vector = frame->vector < TRAP_FIRST_IRQ ? frame->vector : 0,
        .error = frame->error,
        .eip = frame->eip,
        .cs = (uint16_t)frame->cs,
        .eflags = frame->eflags,
        .esp_again = frame->esp,
        .ss = (uint16_t)frame->ss,
    };
}

/*
 * The program may have written anything in SAVED. A value that the CPU refuses would fault in the
 * kernel, on the way out, and some flags would give the program the kernel's rights. Returns false,
 * and changes nothing, if the program cannot go on from SAVED.
 */
static bool load_registers(struct trap_frame *frame, const struct signal_registers *saved)
{
    if ((uint16_t)saved->cs != USER_CODE || saved->eip >= SPACE_SIZE ||
        !segments_data_or_null(saved->ss))
        return false;
    frame->edi = saved->edi;
    frame->esi = saved->esi;
    frame->ebp = saved->ebp;
    frame->esp = saved->esp;
    frame->ebx = saved->ebx;
    frame->edx = saved->edx;
    frame->ecx = saved->ecx;
    frame->eax = saved->eax;
    frame->eip = saved->eip;
    frame->eflags = (frame->eflags & ~EFLAGS_OF_PROGRAM) | (saved->eflags & EFLAGS_OF_PROGRAM);
    frame->ss = segments_data_or_null(saved->ss);
    frame->ds = segments_data_or_null(saved->ds);
    frame->es = segments_data_or_null(saved->es);
    current->segments.fs = segments_data_or_null(saved->fs);
    current->segments.gs = segments_data_or_null(saved->gs);
    segments_restore(&current->segments);
    return true;
}

static bool save_fpu(user_t place)
{
    struct fpu_record record;

    fpu_write_record(&record);
    return copy_to_user(place, &record, sizeof(record)) == 0;
}

static bool load_fpu(user_t place)
{
    struct fpu_record record;

    if (!place)
        fpu_restore(&fpu_initial_state);
    else if (copy_from_user(&record, place, sizeof(record)) == 0)
        fpu_load_record(&record);
    else
        return false;
    return true;
}

/* Writes the record for INFO's signal, with the MASK that sigreturn is to put back. May sleep. */
static bool write_record(struct places places, const struct signal_action *action,
                         const struct signal_info *info, signal_set_t mask)
{
    const struct trap_frame *frame = process_trap_frame(current);
    struct signal_registers registers = save_registers(frame);

    registers.fpu = places.fpu;
    registers.low_mask = mask;
    if (frame->vector == TRAP_PAGE_FAULT && (info->signal == SIGSEGV || info->signal == SIGBUS))
        registers.fault_address = info->cause.address;
    if (!(action->flags & SA_SIGINFO)) {
        struct plain_record record = {action->restorer, info->signal, registers, mask >> 32};

        return copy_to_user(places.record, &record, sizeof(record)) == 0;
    }
    struct info_record record = {
        .restorer = action->restorer,
        .signal = info->signal,
        .info_address = places.record + offsetof(struct info_record, info),
        .context_address = places.record + offsetof(struct info_record, context),
        .info = *info,
        .context = {.stack = signal_describe_stack(frame->esp),
                    .registers = registers,
                    .mask = mask},
    };

    return copy_to_user(places.record, &record, sizeof(record)) == 0;
}

/* As on Linux, the arguments are also in registers, for handlers that are compiled to look there.
 */
static void enter(const struct signal_action *action, int signal, user_t record)
{
    struct trap_frame *frame = process_trap_frame(current);
    bool with_info = action->flags & SA_SIGINFO;

    frame->eip = action->handler;
    frame->esp = record;
    frame->eax = signal;
    frame->edx = with_info ? record + offsetof(struct info_record, info) : 0;
    frame->ecx = with_info ? record + offsetof(struct info_record, context) : 0;
    frame->ds = frame->es = frame->ss = USER_DATA;
    frame->eflags &= ~(EFLAGS_TRAP | EFLAGS_DIRECTION);
    fpu_restore(&fpu_initial_state);
}

void handler_start(void)
{
    struct signals *signals = &current->signals;
    int signal = signal_next(~signals->blocked);
    struct signal_action action = signals->actions[signal];
    struct signal_info info = signal_take(signal);
    signal_set_t old_mask = signals->has_saved_mask ? signals->saved_mask : signals->blocked;
    const char *problem = NULL;
    struct places places;
    char deed[100];

    interval_timer_note_taken(signal);
    if (action.handler >= SPACE_SIZE)
        problem = "it lies past the end of I-space";
    else if (!find_places(&action, &places) || !save_fpu(places.fpu) ||
             !write_record(places, &action, &info, old_mask))
        problem = "its stack is full, or cannot be written";
    if (problem) {
        format(deed, sizeof(deed), "the handler for signal %d cannot start: %s", signal, problem);
        fail(deed, signal != SIGSEGV);
        return;
    }
    enter(&action, signal, places.record);
    signals->has_saved_mask = false;
    signal_set_mask(signals->blocked | action.mask |
                    (action.flags & SA_NODEFER ? 0 : SIGNAL_BIT(signal)));
    if (action.flags & SA_RESETHAND) {
        action.handler = SIG_DFL;
        signal_set_action(signal, action);
    }
}

/*
 * Reads what the record at the stack pointer ESP has saved. The handler's return has popped one
 * word of the record, and the restorer of a plain record has popped another. May sleep.
 */
static bool read_record(user_t esp, bool with_info, struct signal_context *context)
{
    struct plain_record plain;

    if (with_info)
        return copy_from_user(context, esp - sizeof(user_t) + offsetof(struct info_record, context),
                              sizeof(*context)) == 0;
    if (copy_from_user(&plain, esp - offsetof(struct plain_record, registers), sizeof(plain)) < 0)
        return false;
    context->registers = plain.registers;
    context->mask = (signal_set_t)plain.high_mask << 32 | plain.registers.low_mask;
    return true;
}

uint32_t handler_return(bool with_info)
{
    struct trap_frame *frame = process_trap_frame(current);
    struct signal_context context;
    user_t esp = frame->esp;

    if (!read_record(esp, with_info, &context) || !load_fpu(context.registers.fpu) ||
        !load_registers(frame, &context.registers)) {
        fail("sigreturn, but the stack holds no registers that the program can go on with", true);
        return 0;
    }
    if (with_info)
        signal_set_stack(context.stack, esp); /* Linux too passes over a stack that is refused. */
    signal_set_mask(context.mask);
    return frame->eax;
}
