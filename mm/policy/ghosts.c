/* The ghosts lie in a hash table in the policy's workspace. A table of all zeros is empty. */
#include "ghosts.h"

struct ghost {
    page_identity_t identity;
    struct ghost_list *list;
    struct list in_list, by_age;
    struct ghost *next; /* This links the ghosts of one bucket, or the free ghosts. */
};

/* The buckets follow the ghosts. There are as many of each. */
struct ghost_store {
    struct list by_age; /* This holds the ghosts of all lists, with the oldest first. */
    struct ghost *free;
    uint32_t ever_used;
    struct ghost ghosts[];
};

static uint32_t capacity(uint32_t frames)
{
    return frames + 1;
}

size_t ghosts_workspace_size(uint32_t frames)
{
    return sizeof(struct ghost_store) + capacity(frames) * (sizeof(struct ghost) + sizeof(void *));
}

/* Returns the link that points to the ghost of IDENTITY, or the NULL at the end of its bucket. */
static struct ghost **link_to(struct resident_set *set, page_identity_t identity)
{
    struct ghost_store *store = set->settings->workspace;
    uint32_t count = capacity(set->settings->frames);
    uint64_t hash = identity * 0x9e3779b97f4a7c15 >> 32; /* This spreads nearby identities. */
    struct ghost **buckets = (struct ghost **)&store->ghosts[count];
    struct ghost **link = &buckets[hash * count >> 32];

    while (*link && (*link)->identity != identity)
        link = &(*link)->next;
    return link;
}

void ghosts_init(struct ghost_list *list)
{
    list_init(&list->ghosts);
    list->length = 0;
}

struct ghost_list *ghosts_find(struct resident_set *set, page_identity_t identity)
{
    const struct ghost *ghost = *link_to(set, identity);

    return ghost ? ghost->list : NULL;
}

bool ghosts_forget(struct resident_set *set, page_identity_t identity)
{
    struct ghost_store *store = set->settings->workspace;
    struct ghost **link = link_to(set, identity), *ghost = *link;

    if (!ghost)
        return false;
    *link = ghost->next;
    list_remove(&ghost->in_list);
    list_remove(&ghost->by_age);
    ghost->list->length--;
    ghost->next = store->free;
    store->free = ghost;
    return true;
}

void ghosts_keep_newest(struct resident_set *set, struct ghost_list *list, uint32_t length)
{
    while (list->length > length)
        ghosts_forget(set, list_first(&list->ghosts, struct ghost, in_list)->identity);
}

/* Returns an unused ghost. If there is none, the oldest ghost is forgotten to make one. */
static struct ghost *take_ghost(struct resident_set *set)
{
    struct ghost_store *store = set->settings->workspace;

    if (store->ever_used == 0)
        list_init(&store->by_age);
    if (!store->free && store->ever_used < capacity(set->settings->frames))
        return &store->ghosts[store->ever_used++];
    while (!store->free)
        ghosts_forget(set, list_first(&store->by_age, struct ghost, by_age)->identity);

    struct ghost *ghost = store->free;

    store->free = ghost->next;
    return ghost;
}

void ghosts_add(struct resident_set *set, struct ghost_list *list, page_identity_t identity)
{
    struct ghost_store *store = set->settings->workspace;

    ghosts_forget(set, identity);

    struct ghost *ghost = take_ghost(set);

    *ghost = (struct ghost){.identity = identity, .list = list};
    *link_to(set, identity) = ghost;
    list_append(&list->ghosts, &ghost->in_list);
    list_append(&store->by_age, &ghost->by_age);
    list->length++;
}
