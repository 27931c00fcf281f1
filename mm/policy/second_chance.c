/* Second chance is FIFO, except that a page that was used goes to the back of the queue. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    struct page *head;

    while (page_is_referenced(head = set_queue_head(set))) {
        page_clear_referenced(head);
        set_move_to_tail(set, head);
    }
    set->reason = "the first page to reach the head of the queue with R=0";
    return head;
}

POLICY("second-chance", .summary = "FIFO, but a page with R=1 loses it and goes to the tail",
       .choose = choose, .shows = SHOWS_R);
