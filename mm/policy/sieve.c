/*
 * In SIEVE (Zhang and others, 2024) a hand moves from the oldest page to the newest, and takes the
 * first that has not been visited. Unlike in clock, a new page joins the end of the queue, and not
 * the victim's place. So the hand soon meets it, and a page that is used only once leaves early.
 */
#include "policy.h"

/* A page's counter holds one of these. The use that loads a page does not count as a visit. */
enum { NOT_VISITED, VISITED, NOT_YET_USED };

struct sieve {
    struct page *hand; /* NULL stands for the oldest page. */
};

/* Returns the page that was loaded after PAGE, or NULL if PAGE is the newest. */
static struct page *newer(const struct resident_set *set, const struct page *page)
{
    struct list *link = page->in_queue.next;

    return link == &set->queue ? NULL : CONTAINER_OF(link, struct page, in_queue);
}

static void load(struct resident_set *set, struct page *page)
{
    (void)set;
    page->counter = NOT_YET_USED;
}

static void use(struct resident_set *set, struct page *page)
{
    (void)set;
    page->counter = page->counter == NOT_YET_USED ? NOT_VISITED : VISITED;
}

static struct page *choose(struct resident_set *set)
{
    struct sieve *sieve = SET_STATE(struct sieve, set);

    for (;; sieve->hand = newer(set, sieve->hand)) {
        if (!sieve->hand)
            sieve->hand = set_queue_head(set);
        if (sieve->hand->counter != VISITED)
            break;
        sieve->hand->counter = NOT_VISITED;
    }
    set->reason = "the first page under the hand that has not been visited";
    return sieve->hand;
}

static void remove_page(struct resident_set *set, struct page *page)
{
    struct sieve *sieve = SET_STATE(struct sieve, set);

    if (sieve->hand == page)
        sieve->hand = newer(set, page);
}

static bool restore(struct resident_set *set, struct page *page, uint64_t counter)
{
    (void)set;
    page->counter = counter;
    return counter == NOT_VISITED || counter == VISITED;
}

POLICY("sieve", .summary = "a hand goes from old to new, and takes a page not visited (=0)",
       .choose = choose, .load = load, .use = use, .remove = remove_page, .restore = restore,
       .shows = SHOWS_COUNTER, .gives_way = true);
