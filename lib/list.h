/* Circular doubly linked lists, whose links lie inside the items. */
#pragma once

#include <stdbool.h>

#include "lib/macros.h"

/* Both the head of a list and an item's link in one. */
struct list {
    struct list *next, *previous;
};

/* Defines an empty list. */
#define LIST(name) struct list name = {&(name), &(name)}

#define list_first(head, type, member) CONTAINER_OF((head)->next, type, member)
#define list_last(head, type, member)  CONTAINER_OF((head)->previous, type, member)

/* Visits each ITEM, of TYPE and linked through MEMBER. The body may remove ITEM, and no other. */
// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot be bracketed
#define list_for_each(type, item, head, member)                                                    \
    for (type *item = list_first(head, type, member), *item##_next;                                \
         &item->member != (head) && (item##_next = list_first(&item->member, type, member));       \
         item = item##_next)
// NOLINTEND(bugprone-macro-parentheses)

static inline void list_init(struct list *head)
{
    head->next = head->previous = head;
}

static inline bool list_is_empty(const struct list *head)
{
    return head->next == head;
}

/* Puts ITEM just before POSITION. Before the head is the end of the list. */
static inline void list_insert_before(struct list *position, struct list *item)
{
    item->next = position;
    item->previous = position->previous;
    position->previous->next = item;
    position->previous = item;
}

static inline void list_append(struct list *head, struct list *item)
{
    list_insert_before(head, item);
}

static inline void list_remove(struct list *item)
{
    item->previous->next = item->next;
    item->next->previous = item->previous;
}

/* An item that is only sometimes on a list starts with list_init, and leaves with this. */
static inline void list_unlink(struct list *item)
{
    list_remove(item);
    list_init(item);
}

static inline bool list_is_linked(const struct list *item)
{
    return item->next != item;
}

static inline void list_move_to_front(struct list *head, struct list *item)
{
    list_remove(item);
    list_insert_before(head->next, item);
}

/* Makes ITEM the first of the list. The items that were before it go to the end, in order. */
static inline void list_rotate_to(struct list *head, struct list *item)
{
    list_remove(head);
    list_insert_before(item, head);
}
