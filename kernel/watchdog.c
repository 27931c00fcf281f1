/* Tells a policy that is stuck from a kernel that has much to do. */
#include "kernel/watchdog.h"

#include "arch/pc.h"
#include "kernel/options.h"
#include "kernel/panic.h"
#include "mm/event.h"

/* One more interrupt is allowed for each so many frames, which one choice may have to visit. */
enum { FRAMES_PER_STRIKE = 20000 };

static uint32_t strikes;

void watchdog_feed(void)
{
    strikes = 0;
    if (options.watchdog)
        pc_restart_watchdog();
}

void watchdog_interrupt(const struct trap_frame *frame)
{
    static uint32_t work_seen;
    uint32_t work = event_totals.of[EVENT_FAULT] + event_totals.of[EVENT_EVICT];
    uint32_t earlier = work == work_seen ? strikes : 0;

    work_seen = work;
    watchdog_feed();
    if (trap_is_from_user(frame) || !backtrace_has_policy(frame->eip, frame->ebp))
        return;
    strikes = earlier + 1;
    if (strikes > 1 + settings.replacement.frames / FRAMES_PER_STRIKE)
        panic_at(frame->eip, frame->ebp, "a call of the policy does not return");
}
