/*
 * ARC is the adaptive replacement cache (Megiddo and Modha, 2003). T1 holds the pages that were
 * used once, and T2 those used again. B1 and B2 are the ghosts of their victims. A miss on a ghost
 * shows that its list was too short, and moves the target for T1's length.
 *
 * The set's queue holds T1 and then T2, each with its least recently used page first. The paper's
 * c, the size of the cache, is the size of the set, which in the kernel may change.
 */
#include "ghosts.h"

/* A page's counter says which list it is on. The use that loads a page does not move it. */
enum { IN_T1 = 1, IN_T2 = 2, NOT_YET_USED = 4 };

struct arc {
    struct list *t2; /* T2 starts here in the queue. If T2 is empty, this is the queue itself. */
    uint32_t t1_length, target;
    struct ghost_list b1, b2;
    bool missed_in_b2;
};

static void start(struct resident_set *set)
{
    struct arc *arc = SET_STATE(struct arc, set);

    arc->t2 = &set->queue;
    ghosts_init(&arc->b1);
    ghosts_init(&arc->b2);
}

static void finish(struct resident_set *set)
{
    struct arc *arc = SET_STATE(struct arc, set);

    ghosts_keep_newest(set, &arc->b1, 0);
    ghosts_keep_newest(set, &arc->b2, 0);
}

/* Makes PAGE, which counts for neither list, the most recently used page of LIST. */
static void join(struct resident_set *set, struct page *page, unsigned list)
{
    struct arc *arc = SET_STATE(struct arc, set);

    list_remove(&page->in_queue);
    list_insert_before(list == IN_T1 ? arc->t2 : &set->queue, &page->in_queue);
    if (list == IN_T1)
        arc->t1_length++;
    else if (arc->t2 == &set->queue)
        arc->t2 = &page->in_queue;
    page->counter = list;
}

/* Stops counting PAGE for its list. It stays in the queue. */
static void leave(struct resident_set *set, struct page *page)
{
    struct arc *arc = SET_STATE(struct arc, set);

    if (page->counter & IN_T1)
        arc->t1_length--;
    else if (arc->t2 == &page->in_queue)
        arc->t2 = page->in_queue.next;
}

static void miss(struct resident_set *set, page_identity_t identity)
{
    struct arc *arc = SET_STATE(struct arc, set);
    const struct ghost_list *list = ghosts_find(set, identity);

    if (list == &arc->b1)
        arc->target = MIN(arc->target + MAX(arc->b2.length / arc->b1.length, 1), set->size);
    if (list == &arc->b2)
        arc->target -= MIN(MAX(arc->b1.length / arc->b2.length, 1), arc->target);
    arc->missed_in_b2 = list == &arc->b2;
}

static struct page *choose(struct resident_set *set)
{
    struct arc *arc = SET_STATE(struct arc, set);
    bool t1_is_long = arc->t1_length > arc->target ||
                      (arc->t1_length > 0 && arc->t1_length == arc->target && arc->missed_in_b2);
    bool from_t1 = t1_is_long || arc->t1_length == set->size;
    struct page *victim =
        from_t1 ? set_queue_head(set) : CONTAINER_OF(arc->t2, struct page, in_queue);

    set->reason = from_t1 ? "used longest ago in T1, which has reached its target"
                          : "used longest ago in T2, since T1 is within its target";
    ghosts_add(set, from_t1 ? &arc->b1 : &arc->b2, page_identity(victim));
    return victim;
}

static void load(struct resident_set *set, struct page *page)
{
    struct arc *arc = SET_STATE(struct arc, set);

    join(set, page, ghosts_forget(set, page_identity(page)) ? IN_T2 : IN_T1);
    page->counter |= NOT_YET_USED;
    /* T1 and B1 together hold at most c pages, and so do B1 and B2. */
    ghosts_keep_newest(set, &arc->b1, set->size - arc->t1_length);
    ghosts_keep_newest(set, &arc->b2, set->size - arc->b1.length);
}

static void use(struct resident_set *set, struct page *page)
{
    if (page->counter & NOT_YET_USED) {
        page->counter -= NOT_YET_USED;
    } else {
        leave(set, page);
        join(set, page, IN_T2);
    }
}

static bool restore(struct resident_set *set, struct page *page, uint64_t list)
{
    leave(set, page);
    join(set, page, list == IN_T1 ? IN_T1 : IN_T2);
    return list == IN_T1 || list == IN_T2;
}

POLICY("arc", .summary = "balances pages used once (=1) against those used again (=2)",
       .choose = choose, .load = load, .use = use, .start = start, .miss = miss, .remove = leave,
       .finish = finish, .restore = restore, .workspace_size = ghosts_workspace_size,
       .shows = SHOWS_COUNTER, .gives_way = true);
