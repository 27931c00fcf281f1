/*
 * The structure of a process, which all the floors above share. kernel/process/lifecycle.c makes
 * and frees processes. Nothing here sleeps.
 *
 * A process points to its D-space, which holds its data and stack. The D-space points to the
 * I-space, which holds its code. No space points back, because mm/ does not know of processes.
 * A member whose name begins with in_ is the process's link in a list.
 */
#pragma once

#include "arch/fpu.h"
#include "arch/segments.h"
#include "arch/trap.h"
#include "kernel/file/context.h"
#include "kernel/file/descriptor.h"
#include "kernel/schedule/signal_state.h"
#include "lib/info.h"
#include "mm/tables/space.h"

enum { IDLE_PID = 0, SHELL_PID = 1 };

/* What a process has used, as getrusage reports it. */
struct usage {
    cycles_t user_time;     /* This is the time that it ran in user mode. */
    cycles_t cpu_time;      /* This is its user time and its time in the kernel together. */
    uint32_t faults;        /* This counts all its page faults. */
    uint32_t major_faults;  /* This counts the faults that had to wait for the disk. */
    uint32_t peak_resident; /* This is the most D-space pages that it had in memory at once. */
};

/* Whether memory is locked, and if so whether its pages come in at once or at their first use. */
enum locking { LOCKING_NONE, LOCKING_ON_FAULT, LOCKING_AT_ONCE };

struct process {
    /* This copy is out of date while the CPU holds the process's floating-point registers. */
    struct fpu_state fpu;

    /* These members say who it is, and who its family are. */
    uint32_t pid;
    uint32_t group;                /* Ctrl-C goes to the processes whose group is the shell's. */
    struct list in_processes;      /* This links it into `processes`. */
    struct process *parent;        /* This is NULL once the parent has ended. */
    struct list children;          /* A child stays here until the process has waited for it. */
    struct list in_children;       /* This links it into its parent's `children`. */
    struct list waiting_for_child; /* The process sleeps on this queue in process_wait. */

    /* These members say what it is doing. */
    enum process_activity activity; /* A running process counts as ACTIVITY_RUNNABLE. */
    struct list in_queue;           /* This links it into the run queue, or one that it waits on. */
    cycles_t wake_time;             /* Its alarm is set to this time, in alarm_sleep_until. */
    bool must_stop;                 /* It must exit, be suspended or yield before user mode. */
    int fatal_signal;               /* It is to die of this signal, unless this is 0. */
    bool sleep_was_cut_short;       /* A signal has ended its sleep, without killing it. */
    int wait_status;                /* Once it has ended, this says how, in waitpid's form. */

    /*
     * Load control sets `suspended` at once, but the process runs on until it would leave the
     * kernel. Only then does its activity become ACTIVITY_SUSPENDED.
     */
    bool suspended;
    struct load_decision load_decision; /* This is why it was last suspended or resumed. */
    uint32_t early_in_turn;             /* This is the last turn in which it came back early. */

    /* These members let it go on where it stopped. */
    void *stack_top;   /* This is the top of its kernel stack. Its trap frame lies just below. */
    context_t context; /* This is where its kernel stack stopped when it last gave up the CPU. */
    struct user_segments segments;

    /* These members are its memory and its files. */
    struct space *d_space;  /* This is NULL before the first exec, while lent, and after exit. */
    struct process *lender; /* If this is not NULL, it sleeps until it gets the D-space back. */
    user_t heap_start, heap_end; /* The program moves heap_end with the system call brk. */
    enum locking
        future_locking; /* mlockall has asked this for all the memory that it maps later. */
    struct descriptor descriptors[MAX_DESCRIPTORS];
    struct file_context file_context;

    /* These members are its accounts. The times are in cycles. */
    cycles_t born_at, user_time, cpu_time;
    uint32_t unbilled_time; /* This much CPU time has not yet been added to its virtual time. */
    struct event_counts counts;
    struct usage children_usage; /* This is the sum over the children that it has waited for. */
    uint32_t peak_resident;      /* This is the peak in the D-spaces that it had before this one. */
    bool is_the_shell;           /* It is pid 1, or a fork of pid 1 that has not called exec. */
    char command[COMMAND_SIZE];  /* This holds its arguments, with spaces between them. */

    /* These members are its signals, and the timers that send some of them. */
    struct signals signals;
    struct interval_timer timers[TIMER_KINDS];
    struct list in_timed; /* This links it into a list while its real timer runs. */
};

/* The process that has the CPU. In the idle loop this is a stand-in, whose pid is IDLE_PID. */
extern struct process *current;
/* All processes in order of pid, including those that have ended but have not been freed. */
extern struct list processes;
/* The number of processes that have not ended. */
extern uint32_t living_processes;
/* The time that all programs together have spent in user mode. */
extern cycles_t total_user_time;

/* Returns the trap frame that holds the registers which PROCESS had in user mode. */
static inline struct trap_frame *process_trap_frame(const struct process *process)
{
    return (struct trap_frame *)process->stack_top - 1;
}

/* Returns the process with that PID, which may have ended, or NULL if there is none. */
struct process *process_find(uint32_t pid);
/*
 * Says whether WHOM names PROCESS, by the rules of kill and waitpid. A positive WHOM is a pid, 0
 * names the current process's group, -1 names everyone, and a lower number names the group -WHOM.
 */
bool process_is_named(const struct process *process, int32_t whom);
/* Copies the first word of PROCESS's command to NAME, cut to fit SIZE bytes with its NUL. */
void process_name(const struct process *process, char *name, uint32_t size);
/* Logs a line with the pid and name of PROCESS, and DEED. Logs nothing if it is dying already. */
void process_log(const struct process *process, const char *deed);
