/*
 * Address spaces. Each process has a D-space for its data. That points to an I-space for its code,
 * which it shares with every process that runs the same program. In mm/, a D-space stands for its
 * process. Nothing here sleeps.
 */
#pragma once

#include "mm/base/event.h"
#include "mm/base/services.h"
#include "mm/tables/page_table.h"

/* A millisecond of virtual time can hold dozens of faults, so their count tells moments apart. */
struct moment {
    vtime_t time;
    uint8_t fault;
};

enum { RECENT_MISSES = 8 };

/* The pages that a process has last found missing. mm/paging/pin.c looks for repeats among them. */
struct recent_misses {
    linear_t pages[RECENT_MISSES];
    uint32_t count, repeats;
};

/*
 * A space of either kind. Its regions say which addresses may be used. Its page tables say where
 * each page is now, and lead to the mappings of the resident pages. Those mappings are on the ring
 * of its resident set. A first reader needs only the members down to `resident`.
 */
struct space {
    struct list in_spaces;
    uint32_t id;
    pte_t *directory;
    struct list regions; /* in the order of their addresses */
    uint32_t region_count;
    struct space *i_space;        /* the I-space that a D-space uses; NULL in an I-space */
    const void *program;          /* the program whose code an I-space holds; NULL in a D-space */
    struct event_counts *account; /* the counters of the D-space's process; NULL in an I-space */

    /* The policy chooses victims from `set`. That is own_set, unless allocation is global. */
    struct resident_set *set;
    struct resident_set own_set;
    uint32_t resident, peak_resident; /* in pages; those that are off the ring count too */

    uint32_t locked; /* how many of the resident pages are in locked regions */
    bool is_changed; /* The I-space has more than its program's code, so exec does not share it. */

    /* A D-space has one user. An I-space has one for each process that runs its code. */
    uint32_t users;
    uint32_t admitted_users; /* those that are not suspended */
    uint32_t awake_users;    /* those of them that do not sleep */
    uint32_t waiting_users;  /* those that wait for one of its pages to come in */

    /* working_set.c and tick.c keep these. Times are in the space's virtual time. */
    uint32_t working_set; /* So many pages, resident or not, were used since window_start. */
    vtime_t window_start; /* As a rule, this is tau before the last tick. */
    vtime_t window_start_at_tick; /* The last tick put it here. A resumption may move it back. */
    vtime_t code_window_start;    /* The I-space's window started here at the last suspension. */
    vtime_t last_tick, next_tick;
    /* The window never starts before this time. See tick_restart_window. */
    vtime_t earliest_window_start;

    /* claim.c keeps these. */
    struct list in_claimants;
    int32_t part_of_claims;    /* The space adds this to the sum of all claims. */
    uint32_t part_of_sizes;    /* The space adds this to awake_sizes. */
    uint32_t peak_working_set; /* The working set, with its part of the code, has reached this. */
    uint32_t misses_to_settle; /* While this is above 0, the working set counts as growing. */
    bool has_mapped_too_much;  /* At that peak, the process had mapped more than memory holds. */

    /* pageout.c and evict.c keep these, to find pages that have idled. */
    struct list in_spaces_to_sweep;
    bool has_unclaimed_pages;      /* Resident pages have been seen outside the working set. */
    uint32_t pages_to_sweep;       /* The sweep has so many pages still to look at. */
    pte_t *next_to_look_at;        /* The search for idle pages goes on from this page, or NULL. */
    struct moment last_victim_use; /* The policy's last victim had last been used then. */

    /* quota.c keeps these. */
    uint32_t quota;     /* under PFF, or in a replay; otherwise 0 */
    vtime_t last_fault; /* under PFF */

    struct recent_misses recent_misses;
};

/* A process is awake unless it is suspended, or waits for anything but paging. */
enum standing { STANDING_SUSPENDED, STANDING_ASLEEP, STANDING_AWAKE };

extern struct list spaces;
/* Under global allocation, the pages of all spaces are in this one set. */
extern struct resident_set global_set;

/* Gives the policy the memory that it asks for. Returns false if the machine has too little. */
bool spaces_init(void);

/*
 * Returns an empty space with one user, or NULL if the kernel is out of memory. It is a D-space,
 * and becomes a user of I_SPACE, unless that is NULL. It counts as suspended at first.
 */
struct space *space_create(struct space *i_space, struct event_counts *account);
/*
 * Returns the I-space of PROGRAM with one more user, or NULL if the kernel is out of memory. If no
 * process runs the program, or PROGRAM is NULL, the I-space is new and has no regions yet.
 */
struct space *space_for_program(const void *program);
/* Frees SPACE, which has no user and no region left. Callers use space_release. */
void space_destroy(struct space *space);

/* Returns the virtual time of SPACE. That starts at 1, so that 0 can stand for never. */
static inline vtime_t space_now(const struct space *space)
{
    return space->own_set.now;
}

/* Returns what a policy knows the page at ADDRESS by, whether the page is resident or not. */
static inline page_identity_t space_page_identity(const struct space *space, linear_t address)
{
    return (page_identity_t)space->id << 32 | address >> PAGE_SHIFT;
}

/* Says whether a page of SPACE that was last used at LAST_USE is in its working set. */
static inline bool is_in_working_set(const struct space *space, vtime_t last_use)
{
    return last_use >= space->window_start;
}

/* Says whether SPACE is an I-space. "Text" is the traditional word for a program's code. */
static inline bool space_is_text(const struct space *space)
{
    return !space->i_space;
}

/* Returns the linear address at which SPACE starts. */
static inline linear_t space_base(const struct space *space)
{
    return space_is_text(space) ? I_SPACE_BASE : D_SPACE_BASE;
}

/* Returns the space that ADDRESS lies in: D_SPACE itself, or its I-space. */
static inline struct space *space_at(struct space *d_space, linear_t address)
{
    return address < D_SPACE_BASE ? d_space->i_space : d_space;
}
