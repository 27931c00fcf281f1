/* The events that the kernel sends to the host. tools/clockhand/watch/ reads this list too. */
#pragma once

#include <stdint.h>

/*
 * Each has three words. A space is given by its id, a page by its linear address with the PAGE_*
 * flags below, a frame or slot by its number.
 */
enum event_kind {
    /* These are counted. */
    EVENT_FAULT,       /* linear address, EIP, the CPU's error code */
    EVENT_MAJOR_FAULT, /* space, page, slot: the fault must wait for a read */
    EVENT_SWAP_IN,     /* space, page, frame */
    EVENT_SWAP_OUT,    /* frame, slot: the write starts */
    EVENT_TEXT_LOAD,   /* space, page, frame */
    EVENT_FILE_LOAD,   /* space, page, frame */
    EVENT_ZERO_FILL,   /* space, page, frame */
    EVENT_COW_COPY,    /* space, page, new frame */
    EVENT_SOFT_FAULT,  /* space, page */
    EVENT_EVICT,       /* space, page, slot or 0 */
    EVENT_REQUEST,     /* enum disk_work: the disk has a new request */
    EVENT_READ_AHEAD,  /* space, page */
    EVENT_READ_UNUSED, /* space, page */
    EVENT_SUSPEND,     /* pid, its claim, all claims */
    COUNTED_EVENTS,

    EVENT_TIME = COUNTED_EVENTS, /* low word of all user time, clock low, high: in cycles */
    EVENT_SWITCH,                /* pid or 0 for idle, clock low, high */
    EVENT_FORK,                  /* child, its D-space, parent */
    EVENT_EXEC,                  /* pid, D-space, I-space */
    EVENT_COMMAND,               /* the next 12 bytes of its command, ending with a NUL */
    EVENT_EXIT,                  /* pid, status */
    EVENT_RESUME,                /* pid, enum load_reason, its claim */
    EVENT_FAULT_DONE,            /* enum fault_result, working sets of the D- and I-space */
    EVENT_STACK_GROWN,           /* space, page */
    EVENT_RECLAIM,               /* space, page, frame: its frame was still in memory */
    EVENT_JOIN,                  /* space, page, frame: it is on the ring, behind the hand */
    EVENT_PIN,                   /* space, page, whether it is locked: it is off the ring */
    EVENT_UNMAP,                 /* space, page: it is no longer resident */
    EVENT_MOVE,                  /* space, page, its new address */
    EVENT_USED,                  /* space, page: R was found set; PAGE_M if M was too */
    EVENT_TICK,                  /* space, virtual time, working set */
    EVENT_CHOOSE,                /* space or 0 for the global set, virtual time, set size */
    EVENT_CLEAR_R,               /* space, page */
    EVENT_CLEAN,                 /* space, page: it is written, and stays */
    EVENT_PASS,                  /* space, page, last use: the hand leaves it behind */
    EVENT_VICTIM,                /* space, page, address of the reason's text */
    EVENT_TRIM,                  /* space, enum trim_reason: the evictions that follow */
    EVENT_DISK_DONE,             /* frame, enum disk_work, whether it failed */
    EVENT_RANK,                  /* the coming victim's last use, counter low, high */
    EVENT_NEIGHBOUR,             /* whether it holds most: another process is to lose a page */
    EVENT_BOOT,                  /* cycles in a millisecond, slots in swap, the archive's address */
    EVENT_CLAIM,       /* D-space, its claim, all claims: after a tick, and as it comes or goes */
    EVENT_OWN_I_SPACE, /* D-space, the I-space that it now has to itself */
    EVENT_LIBRARY,     /* I-space, start, end: a file is mapped there as code */
    EVENT_LIBRARY_AT,  /* the address of that code in the archive, or 0 if its file is in swap */
    EVENT_REFUSAL,     /* the signal that a handler will catch, or 0: after a fault that failed */
};

/* What the disk does with a frame. */
enum disk_work { DISK_NONE, DISK_FROM_SWAP, DISK_FROM_FILE, DISK_TO_SWAP };

enum page_flag { PAGE_R = 1, PAGE_M = 2 };

struct event {
    uint32_t kind, a, b, c;
};
