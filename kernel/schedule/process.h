/* Processes: their birth, their family and their end. */
#pragma once

#include "arch/fpu.h"
#include "arch/segments.h"
#include "arch/trap.h"
#include "kernel/file/descriptor.h"
#include "lib/info.h"
#include "mm/tables/space.h"

enum { IDLE_PID = 0, SHELL_PID = 1 };

struct process {
    struct fpu_state fpu; /* unless the registers hold it */
    uint32_t pid, group;
    struct list in_processes;
    struct process *parent; /* NULL once that has ended */
    struct list children, in_children;
    struct list waiting_for_child;

    enum process_activity activity; /* SUSPENDED only once it has stopped */
    struct list in_queue;           /* the run queue, or whichever it waits on */
    cycles_t wake_time;             /* in alarm_sleep_until */
    bool must_stop;                 /* before it returns to user mode, for whatever reason */
    int fatal_signal;               /* 0, or what it is to die of */
    bool interrupted;               /* its sleep was cut short */
    int wait_status;                /* once it has ended */

    bool suspended;                     /* by load control */
    struct load_decision load_decision; /* the last that load control made about it */

    void *stack_top; /* of its kernel stack, where its trap frame lies */
    context_t context;
    struct user_segments segments;

    struct space *d_space;
    user_t heap_start, heap_end;
    struct descriptor descriptors[MAX_DESCRIPTORS];

    cycles_t born_at, user_time, cpu_time;
    uint32_t unbilled_time; /* CPU time that is not yet a whole millisecond of virtual time */
    struct event_counts counts;
    struct usage {
        cycles_t user_time, cpu_time;
        uint32_t faults, major_faults, peak_resident;
    } children_usage;       /* of those that it has waited for */
    uint32_t peak_resident; /* in the spaces that it had before this one */
    bool is_the_shell;
    char command[COMMAND_SIZE];
};

/* Who is running: a process, or the idle loop, whose pid is 0. */
extern struct process *current;
/* All that have not been waited for, by pid. */
extern struct list processes;
extern uint32_t living_processes;
/* The time that all programs together have spent in user mode. */
extern cycles_t total_user_time;

static inline struct trap_frame *process_frame(const struct process *process)
{
    return (struct trap_frame *)process->stack_top - 1;
}

/* Is PROCESS among those that WHOM names: a pid, 0 for our group, -1 for all, or -group? */
bool process_is_named(const struct process *process, int32_t whom);
/* The first word of its command, cut to fit SIZE. */
void process_name(const struct process *process, char *name, uint32_t size);
/* Logs what it did, or what is done to it, unless it is dying already. */
void process_log(const struct process *process, const char *deed);
