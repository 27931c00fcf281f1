/*
 * Sends each trap to the code that handles it. A trap is any entry into the kernel: an exception
 * such as a page fault, an interrupt from a device, or a system call.
 *
 * arch/trap_entry.asm has saved the registers in a trap frame, and calls trap_handle. When that
 * returns, the registers are restored. After a page fault they still point at the instruction that
 * faulted, so the CPU runs it again. That is the restart.
 *
 * To follow a page fault, read trap_handle, then page_fault, then fault_handle in mm/fault.c. You
 * can skip the calls that are marked "Aside": they measure, check, or serve a rare case.
 */
#include "arch/trap.h"

#include "arch/pc.h"
#include "kernel/diagnose/audit.h"
#include "kernel/diagnose/crash.h"
#include "kernel/diagnose/stuck.h"
#include "kernel/file/console.h"
#include "kernel/linux/calls.h"
#include "kernel/process/info.h"
#include "kernel/process/resume.h"
#include "kernel/timer.h"
#include "mm/fault.h"
#include "mm/paging/pin.h"

/* Brings in the page that the current process lacks, or kills the process. May sleep. */
static void page_fault(struct trap_frame *frame)
{
    linear_t address = cpu_fault_address();
    enum access access = frame->error & PAGE_FAULT_ON_WRITE ? ACCESS_WRITE : ACCESS_READ;
    enum fault_result result = FAULT_UNMAPPED;

    info_report_fault(frame, address); /* Aside: this counts the fault. */

    /* The kernel is never paged, so it may fault only while it copies to or from a program. */
    if (!trap_is_from_user(frame) && !trap_is_in_copy(frame))
        crash_kernel(frame);
    /* QEMU does not check segment limits, so a program can name any linear address. */
    if (address < KERNEL_BASE)
        result = fault_handle(current->d_space, address, access);

    info_report_fault_done(result); /* Aside: this records the result. */

    if (result != FAULT_HANDLED)
        crash_on_page_fault(frame, address, result);
    else
        stuck_note_fault(address, access); /* Aside: this catches a handler that does not help. */

    audit_if_due(); /* Aside: this does the work of --check. */
}

void trap_handle(struct trap_frame *frame)
{
    bool from_user = trap_is_from_user(frame);

    if (from_user) {
        uint32_t ran_for = book_user_time();

        /* Aside: a program that gets nothing done between faults has its pages pinned. */
        pin_note_run(current->d_space, ran_for);
    }

    if (frame->vector == TRAP_PAGE_FAULT)
        page_fault(frame);
    else if (frame->vector == TRAP_FIRST_IRQ + IRQ_TIMER)
        timer_interrupt();
    else if (frame->vector >= TRAP_FIRST_IRQ)
        console_interrupt();
    else
        crash_on_exception(frame);

    if (from_user)
        prepare_for_user_mode();
}

void trap_handle_system_call(struct trap_frame *frame)
{
    book_user_time();
    frame->eax = linux_call(frame);
    prepare_for_user_mode();
}
