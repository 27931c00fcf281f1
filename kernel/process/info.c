/* Gathers the kernel's counts into the structures that programs and the launcher read. */
#include "kernel/process/info.h"

#include "kernel/base/clock.h"
#include "kernel/base/host.h"
#include "kernel/schedule/scheduler.h"
#include "lib/linux.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/store/frame.h"
#include "mm/tables/region.h"

static uint64_t to_microseconds(cycles_t cycles)
{
    return cycles_to_ns(cycles) / 1000;
}

/* Turns counts that are indexed by the kind of event into counts with names. */
static struct paging_counts name_counts(const struct event_counts *counts)
{
#define FROM_EVENTS(name, kind) .name = counts->of[kind],
    return (struct paging_counts){PAGING_COUNTERS(FROM_EVENTS)};
#undef FROM_EVENTS
}

struct usage process_usage(const struct process *process)
{
    uint32_t peak = process->d_space ? process->d_space->peak_resident : 0;
    cycles_t cpu_time = process == current ? scheduler_cpu_time() : process->cpu_time;

    return (struct usage){process->user_time, MAX(cpu_time, process->user_time),
                          process->counts.of[EVENT_FAULT], process->counts.of[EVENT_MAJOR_FAULT],
                          MAX(peak, process->peak_resident)};
}

void info_describe_system(struct system_info *info)
{
    *info = (struct system_info){
        .elapsed_us = to_microseconds(clock_now()),
        .user_us = to_microseconds(total_user_time),
        .idle_us = to_microseconds(idle_time),
        .counts = name_counts(&event_totals),
        .frames = frames.total,
        .free_frames = frames.free,
        .peak_frames = frames.total - frames.least_free,
        .slots = swap.total,
        .free_slots = swap.free,
        .promised_pages = swap.promised,
        .kernel_bytes = heap_bytes_in_use,
        .processes = living_processes,
    };
}

void info_describe_process(const struct process *process, struct process_info *info)
{
    const struct space *d_space = process->d_space;

    *info = (struct process_info){
        .elapsed_us = to_microseconds(clock_now() - process->born_at),
        .user_us = to_microseconds(process->user_time),
        .counts = name_counts(&process->counts),
        .pid = process->pid,
        .parent = process->parent ? process->parent->pid : 0,
        .activity = process->suspended && d_space ? ACTIVITY_SUSPENDED : process->activity,
        .status = shell_status(process->wait_status),
        .is_the_shell = process->is_the_shell,
        .peak_resident = process_usage(process).peak_resident,
    };
    memcpy(info->command, process->command, strlen(process->command));
    if (d_space) {
        info->size = regions_size(d_space);
        info->resident = d_space->resident;
        info->working_set = d_space->working_set;
        info->text_resident = d_space->i_space->resident;
    }
}

void info_report_exec(const struct process *process)
{
    uint32_t length = strlen(process->command), words[3];

    event(EVENT_EXEC, process->pid, process->d_space->id, process->d_space->i_space->id);
    /* An event holds three words, so the command is sent in pieces of that size. */
    for (uint32_t done = 0; done <= length; done += sizeof(words)) {
        memset(words, 0, sizeof(words));
        memcpy(words, process->command + done, MIN(length - done, sizeof(words)));
        event(EVENT_COMMAND, words[0], words[1], words[2]);
    }
}

void info_report_exit(const struct process *process)
{
    struct process_info info;

    info_describe_process(process, &info);
    info_report_time(clock_now());
    event(EVENT_EXIT, info.pid, info.status, 0);
    host_send(MESSAGE_PROCESS, &info,
              offsetof(struct process_info, command) + strlen(info.command));
}
