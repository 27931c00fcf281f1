/*
 * This is the policy interface: all that a replacement algorithm may see and do. A policy is one
 * file in this folder. It is compiled unchanged into the kernel and into the simulator. No function
 * here sleeps, and no function of a policy may.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lib/list.h"

/* Virtual time counts references in `sim`, and milliseconds of the owner's CPU time in `run`. */
typedef uint32_t vtime_t;

/* An identity tells a page from all others, of any process. An eviction does not change it. */
typedef uint64_t page_identity_t;

/* This is all that a policy keeps for a resident page. */
struct page {
    struct page *next, *previous; /* These are its neighbours on the ring. */
    struct list in_queue;
    uint32_t frame;   /* Frames are numbered from 0 to settings->frames - 1. */
    vtime_t last_use; /* The policy may change this. It starts as the time of loading. */
    uint64_t counter; /* The policy may use this as it likes. It starts at 0. */
};

/*
 * A resident set holds the pages among which a policy chooses. Each page is on a ring, which the
 * hand goes round, and also in a queue. A policy may use either, or both.
 */
struct resident_set {
    struct page *hand; /* It points into the ring. It is NULL if the set is empty. */
    struct list queue; /* It is in the order of loading, unless the policy changes that. */
    uint32_t size;
    vtime_t now;
    vtime_t next_use;   /* With needs_future, this says when the page now in use is used next. */
    const char *reason; /* `choose` may say here why it chose as it did, in a literal string. */
    struct policy_settings *settings;
    uint64_t state[16]; /* The policy reaches this through SET_STATE. It starts as zeros. */
};

/* Returns a pointer to the state that the policy keeps for SET, which is a TYPE of its own. */
// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot be bracketed
#define SET_STATE(type, set)                                                                       \
    ({                                                                                             \
        _Static_assert(sizeof(type) <= sizeof((set)->state),                                       \
                       "a set has 128 bytes of state; keep the rest in the workspace");            \
        (type *)(set)->state;                                                                      \
    })
// NOLINTEND(bugprone-macro-parentheses)

/* This is the next_use of a page that is not used again. */
#define NEVER UINT32_MAX

/* These flags say what the simulator's table shows of a policy's state. */
enum {
    SHOWS_HAND = 1 << 0,
    SHOWS_R = 1 << 1,
    SHOWS_M = 1 << 2,
    SHOWS_LAST_USE = 1 << 3,
    SHOWS_COUNTER = 1 << 4,
    SHOWS_COUNTER_BITS = 1 << 5,
    SHOWS_MATRIX = 1 << 6, /* The table shows each frame's row in the matrix of uses. */
};

/* These flags say which settings a policy reads, so that a table can state them. */
enum {
    HEEDS_TAU = 1 << 0,
    HEEDS_SCAN = 1 << 1,
    HEEDS_SPREAD = 1 << 2,
    HEEDS_AGE = 1 << 3, /* The policy reads age_bits and age_start. */
    HEEDS_FALLBACK = 1 << 4,
    HEEDS_TIES = 1 << 5,
    HEEDS_SEED = 1 << 6,
    HEEDS_TIE_ORDER = 1 << 7, /* Of equal pages, the policy always takes the first in the queue. */
};

struct policy {
    const char *name;
    const char *summary;

    /* Returns the victim. SET is not empty. The caller evicts the page. */
    struct page *(*choose)(struct resident_set *set);

    /* A policy may leave out any of the members below. */

    /* PAGE has joined the set. If a reference brought it in, `use` follows. */
    void (*load)(struct resident_set *set, struct page *page);
    /* PAGE was used. The simulator tells of each reference, the kernel of each R bit it finds. */
    void (*use)(struct resident_set *set, struct page *page);
    /* The set's owner has run for another tick. */
    void (*tick)(struct resident_set *set);
    /*
     * A policy with no fixed number of frames gives this in place of `choose`. It returns a page
     * that is to leave the set, and is called again until it returns NULL.
     */
    struct page *(*drop)(struct resident_set *set, bool at_fault);
    /* Returns how many zeroed bytes the policy needs at settings->workspace, for all sets. */
    size_t (*workspace_size)(uint32_t frames);

    uint32_t max_frames; /* The policy cannot manage more frames than this. 0 means no limit. */
    bool needs_future;   /* The policy reads set->next_use. */
    bool is_local;       /* The policy needs the virtual time of one process. */
    unsigned shows;
    unsigned heeds;

    /* The next five are for a policy that keeps its own account of a set's pages. */

    /* SET is new and empty. */
    void (*start)(struct resident_set *set);
    /*
     * A reference has missed the page IDENTITY. Next come `choose`, if a frame is needed, and
     * `load`. In the kernel other calls may come between, and either may come with no miss.
     */
    void (*miss)(struct resident_set *set, page_identity_t identity);
    /* PAGE is about to leave the set, as a victim or for any other reason. */
    void (*remove)(struct resident_set *set, struct page *page);
    /* SET is empty, and its memory is about to be freed. Nothing may point into it afterwards. */
    void (*finish)(struct resident_set *set);
    /* Gives PAGE the COUNTER that `sim --start` states. Returns false if no page can have it. */
    bool (*restore)(struct resident_set *set, struct page *page, uint64_t counter);

    /* If a user's policy has the same name as this one, the user's takes its place. */
    bool gives_way;

    const char *file;    /* This source file defines the policy. */
    struct policy *next; /* The list of all policies is sorted by name. */
};

/* Defines a policy and makes it known: POLICY("name", .summary = ..., .choose = ...). */
#define POLICY(...)                                                                                \
    static struct policy this_policy;                                                              \
    __attribute__((constructor)) static void register_this_policy(void)                            \
    {                                                                                              \
        policy_register(&this_policy);                                                             \
    }                                                                                              \
    static struct policy this_policy = {.file = __FILE__, .name = __VA_ARGS__}

enum ties { TIES_LOWEST, TIES_RANDOM, TIES_FIFO, TIES_LRU };
enum fallback { FALLBACK_OLDEST, FALLBACK_CLEAN, FALLBACK_CURRENT };
enum age_start { AGE_START_ONES, AGE_START_ZEROS };

/* These are the options in force. All sets of one machine share them. */
struct policy_settings {
    const struct policy *policy;
    uint32_t frames; /* The whole machine has this many. */
    vtime_t tau;
    uint32_t scan;
    uint32_t spread; /* 0 stands for half the ring. */
    uint32_t age_bits;
    uint32_t age_start; /* This is an enum age_start. */
    uint32_t fallback;  /* This is an enum fallback. */
    uint32_t ties;      /* This is an enum ties. */
    uint32_t random;    /* This is the random generator's state. It starts as the seed. */
    void *workspace;
};

/* The kernel and the simulator each supply these functions for a page's identity and bits. */

page_identity_t page_identity(const struct page *page);
bool page_is_referenced(const struct page *page);
void page_clear_referenced(struct page *page);
/* Returns the page's M bit. A page counts as modified until its write to swap has ended. */
bool page_is_modified(const struct page *page);
/* Starts to write a modified page to swap. It stays resident, and is clean when that is done. */
void page_start_write(struct page *page);
/* Returns the page that is STEPS ahead of the hand. STEPS must be less than the size of SET. */
struct page *page_ahead_of_hand(const struct resident_set *set, uint32_t steps);
/* Tells whoever watches that the hand is leaving PAGE behind. set_advance_hand calls it. */
void page_note_passed(const struct resident_set *set, const struct page *page);

/* Policies may call the functions below. */

/* Visits each page of SET in the queue's order, and calls it NAME. */
#define set_for_each(name, set) list_for_each (struct page, name, &(set)->queue, in_queue)

static inline void set_advance_hand(struct resident_set *set)
{
    struct page *page = set->hand;

    page_note_passed(set, page);
    set->hand = page->next;
}

static inline struct page *set_queue_head(const struct resident_set *set)
{
    return list_first(&set->queue, struct page, in_queue);
}

static inline void set_move_to_tail(struct resident_set *set, struct page *page)
{
    list_remove(&page->in_queue);
    list_append(&set->queue, &page->in_queue);
}

/* Returns whether a tie goes to the page that is first in the queue. See set_note_use. */
static inline bool set_ties_follow_queue(const struct resident_set *set)
{
    return set->settings->ties == TIES_FIFO || set->settings->ties == TIES_LRU;
}

/* Returns the page of SET with the lowest RANK. Among equals, settings->ties decides. */
struct page *set_lowest(struct resident_set *set,
                        uint64_t (*rank)(const struct resident_set *set, const struct page *page));

/* Give this to set_lowest to find the page with the lowest counter. */
static inline uint64_t rank_by_counter(const struct resident_set *set, const struct page *page)
{
    (void)set;
    return page->counter;
}

/* Give this as `use` to count each page's uses in its counter. */
static inline void count_use(struct resident_set *set, struct page *page)
{
    (void)set;
    page->counter++;
}

/* Give this as `use` to keep each page's time of last use, and the queue in that order. */
static inline void stamp_use(struct resident_set *set, struct page *page)
{
    page->last_use = set->now;
    set_move_to_tail(set, page);
}

/* Only the kernel and the simulator call the functions below. */

extern struct policy *policy_list;
/* Adds POLICY to policy_list. POLICY() arranges for this to be called at the start. */
void policy_register(struct policy *policy);
/* Returns the policy called NAME, or NULL if there is none. */
const struct policy *policy_find(const char *name);

/* Makes SET an empty set, under the policy that SETTINGS names. */
void set_init(struct resident_set *set, struct policy_settings *settings);
/* Tells the policy that the memory of SET is about to be freed. SET must be empty. */
void set_finish(struct resident_set *set);
/* Tells the policy that a reference has missed the page IDENTITY, before a frame is found. */
void set_note_miss(struct resident_set *set, page_identity_t identity);
/* Tells the policy that PAGE was used. Under TIES_LRU, also keeps the queue in the order of use. */
void set_note_use(struct resident_set *set, struct page *page);
/* Adds PAGE just behind the hand, where the last victim was. The caller has set page->frame. */
void set_add(struct resident_set *set, struct page *page);
/* Takes PAGE out of SET. If the hand is at PAGE, it moves to the next page. */
void set_remove(struct resident_set *set, struct page *page);
/* Returns the policy's victim and moves the hand to it. SET must not be empty. */
struct page *set_choose_victim(struct resident_set *set);
