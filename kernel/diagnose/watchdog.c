/* Tells a policy that is stuck from a kernel that has much to do. */
#include "kernel/diagnose/watchdog.h"

#include "arch/pc.h"
#include "kernel/base/options.h"
#include "kernel/diagnose/panic.h"
#include "mm/base/settings.h"
#include "mm/tables/mapping.h"

/* A policy is allowed one more strike for each so many frames, since it may have to visit all. */
enum { FRAMES_PER_STRIKE = 20000 };

/* This many of the watchdog's interrupts in a row have found the kernel in a policy. */
static uint32_t strikes;

void watchdog_feed(void)
{
    strikes = 0;
    if (options.watchdog)
        pc_restart_watchdog();
}

/*
 * Finding the kernel in the policy twice proves nothing, because one fork or tick may call the
 * policy for thousands of pages. But each of those calls goes with a change to a mapping, and a
 * policy cannot make such changes for ever by itself. So it is stuck only if the changes have
 * stopped too.
 */
void watchdog_interrupt(const struct trap_frame *frame)
{
    static uint32_t changes_seen;
    uint32_t earlier = mapping_changes == changes_seen ? strikes : 0;

    changes_seen = mapping_changes;
    watchdog_feed();
    if (trap_is_from_user(frame) || !backtrace_has_policy(frame->eip, frame->ebp))
        return;
    strikes = earlier + 1;
    if (strikes > 1 + settings.replacement.frames / FRAMES_PER_STRIKE)
        panic_at(frame->eip, frame->ebp, "a call of the policy does not return");
}
