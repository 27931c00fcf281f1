/* Sends each trap where it belongs, and keeps the time that programs run between traps. */
#include "kernel/trap.h"

#include "arch/pc.h"
#include "kernel/base/clock.h"
#include "kernel/diagnose/audit.h"
#include "kernel/diagnose/crash.h"
#include "kernel/file/console.h"
#include "kernel/linux/calls.h"
#include "kernel/process/info.h"
#include "kernel/process/load_control.h"
#include "kernel/schedule/scheduler.h"
#include "mm/fault.h"

cycles_t total_user_time;

static uint32_t left_kernel_at; /* the timer's period is far shorter than 32 bits of cycles */

/* Returns how long the program has run. */
static inline uint32_t enter_from_user(void)
{
    uint32_t time = (uint32_t)cpu_cycles() - left_kernel_at;

    current->user_time += time;
    total_user_time += time;
    return time;
}

/* It has been killed or suspended, or its time slice is over. */
static void stop(void)
{
    while (current->must_stop) {
        current->must_stop = false;
        if (current->fatal_signal)
            process_exit(current->fatal_signal);
        if (current->suspended)
            load_control_stop();
        else
            scheduler_yield();
    }
}

void trap_before_user_mode(void)
{
    if (current->must_stop)
        stop();
    left_kernel_at = cpu_cycles();
}

static void page_fault(struct trap_frame *frame)
{
    linear_t address = cpu_fault_address();
    enum access access = frame->error & PAGE_FAULT_ON_WRITE ? ACCESS_WRITE : ACCESS_READ;
    enum fault_result result = FAULT_UNMAPPED;

    info_note_time(clock_now());
    event(EVENT_FAULT, address, frame->eip, frame->error);
    if (!trap_is_from_user(frame) && !trap_is_in_copy(frame))
        crash_kernel(frame);
    /* QEMU does not check segment limits, so a program can name any linear address. */
    if (address < KERNEL_BASE)
        result = fault_handle(current->d_space, address, access);
    event(EVENT_FAULT_DONE, result, current->d_space->working_set,
          current->d_space->i_space->working_set);

    if (result != FAULT_HANDLED)
        crash_on_page_fault(frame, address, result);
    audit_if_due();
}

void trap_handle(struct trap_frame *frame)
{
    bool from_user = trap_is_from_user(frame);

    if (from_user)
        progress_note_run(&current->d_space->progress, enter_from_user());

    if (frame->vector == TRAP_PAGE_FAULT)
        page_fault(frame);
    else if (frame->vector == TRAP_FIRST_IRQ + IRQ_TIMER)
        scheduler_tick();
    else if (frame->vector >= TRAP_FIRST_IRQ)
        console_interrupt();
    else
        crash_on_exception(frame);

    if (from_user)
        trap_before_user_mode();
}

void trap_handle_system_call(struct trap_frame *frame)
{
    enter_from_user();
    frame->eax = linux_call(frame);
    trap_before_user_mode();
}
