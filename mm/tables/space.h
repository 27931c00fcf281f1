/*
 * Address spaces. Each process has a D-space, which points to the I-space that it shares with
 * every process running the same program. Either kind has regions, page tables, a resident set
 * and a virtual time of its own. In mm/, a D-space stands for its process.
 * Nothing here sleeps.
 */
#pragma once

#include "mm/base/event.h"
#include "mm/base/services.h"
#include "mm/paging/progress.h"
#include "mm/tables/page_table.h"

/* A millisecond of virtual time can hold dozens of faults, so their count tells moments apart. */
struct moment {
    vtime_t time;
    uint8_t fault;
};

struct space {
    struct list in_spaces;
    uint32_t id;
    pte_t *directory;
    struct list regions; /* by address */
    uint32_t region_count;
    struct space *i_space;        /* a D-space's I-space; NULL in an I-space */
    const void *program;          /* which one an I-space holds */
    struct event_counts *account; /* a D-space's owner's */

    /* A D-space has one user. An I-space has one for each process that runs its program. */
    uint32_t users;
    uint32_t admitted_users; /* those that are not suspended */
    uint32_t awake_users;    /* those of them that do not sleep */
    uint32_t waiting_users;  /* those that wait for one of its pages to come in */

    struct resident_set *set; /* own_set, the one set of global allocation, or a replay's */
    struct resident_set own_set;
    uint32_t resident, peak_resident; /* pages, counting those off the ring */

    /* working_set.c and tick.c keep these. Times are in the space's virtual time. */
    uint32_t working_set;      /* how many pages were used from window_start on, resident or not */
    vtime_t window_start;      /* tau before the last tick */
    vtime_t code_window_start; /* the I-space's window_start when this process was suspended */
    vtime_t next_tick;

    /* claim.c keeps these. */
    struct list in_claimants;
    int32_t part_of_claims;    /* what the space adds to the sum of all claims */
    uint32_t peak_working_set; /* the most that the process's has been, with its part of the code */
    uint32_t may_outgrow_memory; /* above 0 while it grows; each miss that adds nothing lowers it */

    /* pageout.c and evict.c keep these, to find pages that have idled. */
    struct list in_spaces_to_sweep;
    bool has_unclaimed_pages;      /* Resident pages have been seen outside the working set. */
    uint32_t pages_to_sweep;       /* how many are left of this turn round the ring */
    pte_t *next_to_look_at;        /* The search for idle pages goes on from this page, or NULL. */
    struct moment last_victim_use; /* when the policy's last victim had last been used */

    /* quota.c keeps these. */
    uint32_t quota;     /* under PFF, or in a replay; otherwise 0 */
    vtime_t last_fault; /* under PFF */

    struct progress progress;
};

/* A process is awake unless it is suspended, or waits for anything but paging. */
enum standing { STANDING_SUSPENDED, STANDING_ASLEEP, STANDING_AWAKE };

extern struct list spaces;
extern struct resident_set global_set;

/* False if there is too little memory. */
bool spaces_init(void);

/* PROGRAM's I-space, with one more user. A new one has no regions yet. NULL without memory. */
struct space *space_get_text(const void *program);
/* An empty D-space, not yet admitted, which becomes a user of I_SPACE. NULL without memory. */
struct space *space_create(struct space *i_space, struct event_counts *account);
/* A D-space that shares PARENT's pages until either writes. NULL if it could not be backed. */
struct space *space_fork(struct space *parent, struct event_counts *account);
/* The last user's release frees it. A D-space must not be admitted. */
void space_release(struct space *space);

/* Its virtual time. That starts at 1, so that 0 can stand for never. */
static inline vtime_t space_now(const struct space *space)
{
    return space->own_set.now;
}

/* What a policy knows the page at ADDRESS by, whether it is resident or not. */
static inline page_identity_t space_page_identity(const struct space *space, linear_t address)
{
    return (page_identity_t)space->id << 32 | address >> PAGE_SHIFT;
}

/* Says whether a page of SPACE that was last used at LAST_USE is in its working set. */
static inline bool is_in_working_set(const struct space *space, vtime_t last_use)
{
    return last_use >= space->window_start;
}

static inline bool space_is_text(const struct space *space)
{
    return !space->i_space;
}

static inline linear_t space_base(const struct space *space)
{
    return space_is_text(space) ? I_SPACE_BASE : D_SPACE_BASE;
}

/* Which of a process's two spaces ADDRESS is in. */
static inline struct space *space_at(struct space *d_space, linear_t address)
{
    return address < D_SPACE_BASE ? d_space->i_space : d_space;
}
