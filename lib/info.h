/* Clockhand's own system calls, which tell ps, vmstat, top and the launcher about paging. */
#pragma once

#include <stdint.h>

#include "lib/abi/counters.h"

enum {
    /* (struct system_info *): fills it in. */
    SYS_SYSTEM_INFO = 1000,
    /* (pid, struct process_info *): describes the process with the lowest pid from PID up. */
    SYS_PROCESS_INFO = 1001,
    /* (pid, struct claim_info *): tells of the claim of process PID, and of all claims. */
    SYS_CLAIM_INFO = 1003,
};

struct system_info {
    uint64_t elapsed_us, user_us, idle_us;
    struct paging_counts counts;
    uint32_t frames, free_frames, peak_frames;
    uint32_t slots, free_slots, promised_pages;
    uint32_t kernel_bytes; /* taken from the kernel's heap */
    uint32_t processes;
};

enum process_activity {
    ACTIVITY_RUNNABLE,
    ACTIVITY_PAGING,   /* waits for the disk or for a frame */
    ACTIVITY_SLEEPING, /* waits for a child, a timer or the console */
    ACTIVITY_SUSPENDED,
    ACTIVITY_ENDED,
};

enum { COMMAND_SIZE = 256 };

/* Sizes are in pages, and of the D-space unless they say text. */
struct process_info {
    uint64_t elapsed_us, user_us;
    struct paging_counts counts;
    uint32_t pid, parent;
    uint32_t activity;
    uint32_t status;       /* once it has ended, as a shell gives it */
    uint32_t is_the_shell; /* pid 1, or a fork of it that has run no program */
    uint32_t size, resident, peak_resident, working_set, text_resident;
    char command[COMMAND_SIZE]; /* its arguments, cut to fit */
};

/* Why load control suspended or resumed a process. */
enum load_reason {
    LOAD_UNTOUCHED, /* It has never been suspended. */
    LOAD_LARGEST,   /* Suspended: the claims exceeded memory, and its claim was the largest. */
    LOAD_FITS,      /* Resumed: its claim fitted beside the others. */
    LOAD_TURN,      /* Resumed: its turn had come. */
    LOAD_ALL_SLEEP, /* Resumed: all other processes slept. */
    LOAD_SHORT,     /* Resumed: it was a short command, and cut in. */
};

/* Claims are in frames. */
struct load_decision {
    uint32_t reason;            /* enum load_reason */
    uint32_t claim, all_claims; /* at that moment */
};

struct claim_info {
    uint32_t claim, all_claims;
    struct load_decision last_decision;
};
