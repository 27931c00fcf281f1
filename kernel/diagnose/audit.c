/* Runs the check with the clock stopped, and names the process whose page breaks a rule. */
#include "kernel/diagnose/audit.h"

#include "kernel/base/clock.h"
#include "kernel/schedule/process.h"
#include "lib/panic.h"
#include "mm/base/settings.h"
#include "mm/check.h"

void audit_memory(void)
{
    cycles_t started_at = clock_now();
    struct violation broken = check_memory();

    clock_rewind_to(started_at);
    if (!broken.rule)
        return;
    list_for_each (struct process, process, &processes, in_processes)
        if (process->d_space && broken.space &&
            space_at(process->d_space, broken.page) == broken.space)
            panic("broken rule: %s; pid %u (%s), %c-space page 0x%08x", broken.rule, process->pid,
                  process->command, broken.space->i_space ? 'D' : 'I',
                  broken.page - space_base(broken.space));
    panic("broken rule: %s; frame or slot %u", broken.rule, broken.page);
}

void audit_if_due(void)
{
    static uint32_t faults;

    if (settings.check_every && ++faults % settings.check_every == 0)
        audit_memory();
}
