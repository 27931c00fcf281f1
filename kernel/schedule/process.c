/* Holds the list of all processes, and answers simple questions about one of them. */
#include "kernel/schedule/process.h"

#include "kernel/base/host.h"
#include "lib/panic.h"

LIST(processes);
uint32_t living_processes;
cycles_t total_user_time;

struct process *process_find(uint32_t pid)
{
    list_for_each (struct process, process, &processes, in_processes)
        if (process->pid == pid)
            return process;
    return NULL;
}

bool process_is_named(const struct process *process, int32_t whom)
{
    if (whom > 0)
        return process->pid == (uint32_t)whom;
    return whom == -1 || process->group == (whom == 0 ? current->group : -(uint32_t)whom);
}

void process_name(const struct process *process, char *name, uint32_t size)
{
    ASSERT(size > 0);
    for (const char *next = process->command; size > 1 && *next && *next != ' '; size--)
        *name++ = *next++;
    *name = '\0';
}

void process_log(const struct process *process, const char *deed)
{
    char name[32];

    process_name(process, name, sizeof(name));
    if (!process->fatal_signal)
        log_line("pid %u (%s): %s", process->pid, name, deed);
}
