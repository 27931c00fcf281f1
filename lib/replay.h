/*
 * What the three parts of `sim --kernel` say to each other: the simulator, user/replay.c and
 * mm/replay.c. The structures have the same layout on the host as in the guest.
 */
#pragma once

#include <stdint.h>

/* (request, argument). It gives ENOSYS unless the kernel was booted with replay=on. */
enum { SYS_REPLAY = 1002 };

enum replay_request {
    REPLAY_BEGIN,    /* struct replay_plan *: it governs the pages that are touched from now on */
    REPLAY_ANNOUNCE, /* a reference is coming; when its page will next be used after that */
    REPLAY_REPORT,   /* the reference has been made; its address */
    REPLAY_TICK,
    REPLAY_LOOK, /* struct replay_state *: fills it in */
};

struct replay_plan {
    char policy[64];
    uint32_t frames, load_r;
    uint32_t tau, scan, spread, age_bits, age_start, fallback, ties, seed;
};

enum { REPLAY_MOST_SHOWN = 64 };

/* Frames have their numbers in the whole machine. */
struct replay_state {
    struct replay_totals {
        uint32_t faults, writes;
        uint32_t hand;  /* the frame under it */
        uint32_t shown; /* how many pages follow: all that are resident, or none if too many are */
        uint32_t last_loaded; /* the frame that the latest fault filled */
        uint32_t padding;
    } totals;
    struct replay_page {
        uint64_t counter;
        uint32_t address, frame, last_use;
        uint16_t referenced, modified;
    } pages[REPLAY_MOST_SHOWN];
};

/* The program's input is a series of runs, each followed by its steps. */
struct replay_run {
    struct replay_plan plan;
    uint32_t pages, steps;
    uint32_t shows_steps; /* it writes the state after each step, and not only after the last */
};

enum replay_action { REPLAY_READS, REPLAY_WRITES, REPLAY_TICKS };

struct replay_step {
    uint16_t action; /* enum replay_action */
    uint16_t page;
    uint32_t next_use;
};

/* Where the program keeps the string's pages. They are all of linear 0x8xxxxxxx. */
enum { REPLAY_BASE = 0x20000000, REPLAY_PAGE_SIZE = 4096, REPLAY_MOST_PAGES = 1 << 16 };
