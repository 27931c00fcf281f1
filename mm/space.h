/*
 * Address spaces. Each process has a D-space, which points to the I-space that it shares with
 * every process running the same program. Either kind has regions, page tables, a resident set
 * and a virtual time of its own. In mm/, a D-space stands for its process, and is called `data`.
 * Nothing here sleeps.
 */
#pragma once

#include "mm/event.h"
#include "mm/page_table.h"
#include "mm/progress.h"
#include "mm/services.h"

struct space {
    struct list in_spaces;
    uint32_t id;
    pte_t *directory;
    struct list regions; /* by address */
    uint32_t region_count;
    struct space *text;           /* a D-space's I-space; NULL in an I-space */
    const void *program;          /* which one an I-space holds */
    struct event_counts *account; /* a D-space's owner's */

    uint32_t users, awake_users;
    cycles_t asleep_since; /* if no user is awake */

    struct resident_set *set; /* own_set, the one set of global allocation, or a replay's */
    struct resident_set own_set;
    uint32_t resident, peak_resident; /* pages, counting those off the ring */

    vtime_t last_fault;   /* under pff allocation */
    uint32_t working_set; /* pages used within tau, resident or not */
    uint32_t stale;       /* resident pages outside it, at the last tick */
    uint32_t quota;       /* under pff allocation, or in a replay; or 0 */
    struct progress progress;
};

extern struct list spaces;
extern uint32_t awake_processes; /* D-spaces whose user is awake */
extern struct resident_set global_set;

/* False if there is too little memory. */
bool spaces_init(void);

/* PROGRAM's I-space, with one more user. A new one has no regions yet. NULL without memory. */
struct space *space_get_text(const void *program);
/* An empty D-space, asleep, which becomes a user of TEXT. NULL without memory. */
struct space *space_create(struct space *text, struct event_counts *account);
/* A D-space that shares PARENT's pages until either writes. NULL if it could not be backed. */
struct space *space_fork(struct space *parent, struct event_counts *account);
/* The last user's release frees it. A D-space must be asleep. */
void space_release(struct space *space);

/* A D-space's process is awake unless it is suspended, or waits for anything but paging. */
void space_set_awake(struct space *data, bool awake);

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

static inline bool space_is_text(const struct space *space)
{
    return !space->text;
}

static inline linear_t space_base(const struct space *space)
{
    return space_is_text(space) ? I_SPACE_BASE : D_SPACE_BASE;
}

/* Which of a process's two spaces ADDRESS is in. */
static inline struct space *space_at(struct space *data, linear_t address)
{
    return address < D_SPACE_BASE ? data->text : data;
}
