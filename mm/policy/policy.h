/*
 * The policy interface: all that a replacement algorithm may see and do. A policy is one file in
 * this folder, compiled unchanged into the kernel and the simulator. Nothing here sleeps.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lib/list.h"

/* Virtual time: in the kernel, milliseconds of the owner's CPU time; in a string, references. */
typedef uint32_t vtime_t;

/* Tells a page from every other page of every process. It stays the same after an eviction. */
typedef uint64_t page_identity_t;

/* A resident page. */
struct page {
    struct page *next, *previous; /* its neighbours on the ring */
    struct list in_queue;
    uint32_t frame;   /* from 0 to settings->frames - 1 */
    vtime_t last_use; /* the policy's to keep; the time of loading at first */
    uint64_t counter; /* the policy's to keep; 0 at first */
};

/* The pages among which a policy chooses. */
struct resident_set {
    struct page *hand; /* on the ring; NULL if the set is empty */
    struct list queue; /* the same pages, in the order of loading unless the policy changes it */
    uint32_t size;
    vtime_t now;
    vtime_t next_use;   /* if the future is known: when the page now in use is next used */
    const char *reason; /* `choose` may say here why it chose as it did, in a literal string */
    struct policy_settings *settings;
    uint64_t state[16]; /* the policy's to keep, through SET_STATE; zeros at first */
};

/* A pointer to what the policy keeps for SET, as a TYPE of its own. */
// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot be bracketed
#define SET_STATE(type, set)                                                                       \
    ({                                                                                             \
        _Static_assert(sizeof(type) <= sizeof((set)->state),                                       \
                       "a set has 128 bytes of state; keep the rest in the workspace");            \
        (type *)(void *)(set)->state;                                                              \
    })
// NOLINTEND(bugprone-macro-parentheses)

#define NEVER UINT32_MAX /* as a next_use */

/* What a table shows of a policy's state. */
enum {
    SHOWS_HAND = 1 << 0,
    SHOWS_R = 1 << 1,
    SHOWS_M = 1 << 2,
    SHOWS_LAST_USE = 1 << 3,
    SHOWS_COUNTER = 1 << 4,
    SHOWS_COUNTER_BITS = 1 << 5,
    SHOWS_MATRIX = 1 << 6, /* each frame's row in the matrix of uses */
};

/* Which of the settings a policy heeds, so that a table can state those in force. */
enum {
    HEEDS_TAU = 1 << 0,
    HEEDS_SCAN = 1 << 1,
    HEEDS_SPREAD = 1 << 2,
    HEEDS_AGE = 1 << 3, /* age_bits and age_start */
    HEEDS_FALLBACK = 1 << 4,
    HEEDS_TIES = 1 << 5,
    HEEDS_SEED = 1 << 6,
    HEEDS_TIE_ORDER = 1 << 7, /* of equals it takes the first in the queue, whatever `ties` is */
};

struct policy {
    const char *name;
    const char *summary;

    /* Names the victim, in a set that is not empty. The caller evicts it. */
    struct page *(*choose)(struct resident_set *set);

    /* The rest is optional. */

    /* PAGE has joined the set. If a reference brought it in, `use` follows. */
    void (*load)(struct resident_set *set, struct page *page);
    /* PAGE was used. The simulator tells of each reference, the kernel of each R bit it finds. */
    void (*use)(struct resident_set *set, struct page *page);
    /* The set's owner has run for another tick. */
    void (*tick)(struct resident_set *set);
    /* In place of `choose`, where no number of frames is fixed: names a page to drop, or NULL. */
    struct page *(*drop)(struct resident_set *set, bool at_fault);
    /* How many zeroed bytes it wants at settings->workspace, which all sets share. */
    size_t (*workspace_size)(uint32_t frames);

    uint32_t max_frames; /* 0: no limit */
    bool needs_future;   /* reads set->next_use */
    bool is_local;       /* means nothing without one process's virtual time */
    unsigned shows;
    unsigned heeds;

    /* These are for a policy that keeps its own account of a set's pages. All are optional. */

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

    bool gives_way; /* to another policy of its name: users had written their own before it came */

    const char *file;    /* that defines it */
    struct policy *next; /* in the list of all policies, by name */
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

/* The options in force, which all sets of one machine share. */
struct policy_settings {
    const struct policy *policy;
    uint32_t frames; /* in the whole machine */
    vtime_t tau;
    uint32_t scan;
    uint32_t spread; /* 0: half the ring */
    uint32_t age_bits;
    uint32_t age_start; /* enum age_start */
    uint32_t fallback;  /* enum fallback */
    uint32_t ties;      /* enum ties */
    uint32_t random;    /* the generator's state: the seed, at first */
    void *workspace;
};

/* A page's identity and bits. The kernel and the simulator each supply these. */

page_identity_t page_identity(const struct page *page);
bool page_is_referenced(const struct page *page);
void page_clear_referenced(struct page *page);
/* True also while a write of the page is under way. */
bool page_is_modified(const struct page *page);
/* Starts to write a modified page to swap. It stays resident, and is clean when that is done. */
void page_start_write(struct page *page);
/* Tells whoever watches that the hand is leaving PAGE behind. set_advance_hand calls it. */
void page_note_passed(const struct resident_set *set, const struct page *page);

/* For policies. */

/* Visits each PAGE of SET, in the queue's order. */
#define set_for_each(name, set) list_for_each (struct page, name, &(set)->queue, in_queue)

static inline void set_advance_hand(struct resident_set *set)
{
    page_note_passed(set, set->hand);
    set->hand = set->hand->next;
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

/* Whether a tie goes to the page that is first in the queue. See set_note_use. */
static inline bool set_ties_follow_queue(const struct resident_set *set)
{
    return set->settings->ties == TIES_FIFO || set->settings->ties == TIES_LRU;
}

/* The page with the lowest RANK. Among equals, settings->ties decides. */
struct page *set_lowest(struct resident_set *set,
                        uint64_t (*rank)(const struct resident_set *set, const struct page *page));

/* A rank for set_lowest. */
static inline uint64_t rank_by_counter(const struct resident_set *set, const struct page *page)
{
    (void)set;
    return page->counter;
}

/* A `use` that counts each page's uses in its counter. */
static inline void count_use(struct resident_set *set, struct page *page)
{
    (void)set;
    page->counter++;
}

/* A `use` that keeps each page's time of last use, and the queue in that order. */
static inline void stamp_use(struct resident_set *set, struct page *page)
{
    page->last_use = set->now;
    set_move_to_tail(set, page);
}

/* For the kernel and the simulator. */

extern struct policy *policy_list;
void policy_register(struct policy *policy);
/* NULL if there is none of that name. */
const struct policy *policy_find(const char *name);

void set_init(struct resident_set *set, struct policy_settings *settings);
/* Call it before the memory of SET, which is empty, is freed. */
void set_finish(struct resident_set *set);
/* Tells the policy that a reference has missed the page IDENTITY, before a frame is found. */
void set_note_miss(struct resident_set *set, page_identity_t identity);
/* Tells the policy that PAGE was used. Under TIES_LRU, also keeps the queue in the order of use. */
void set_note_use(struct resident_set *set, struct page *page);
/* Puts PAGE, whose frame is filled in, just behind the hand: where the last victim was. */
void set_add(struct resident_set *set, struct page *page);
void set_remove(struct resident_set *set, struct page *page);
/* Asks the policy, and moves the hand to its victim, so that removing that leaves it one past. */
struct page *set_choose_victim(struct resident_set *set);
