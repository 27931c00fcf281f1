/*
 * 2Q, ARC and CLOCK-Pro keep lists of pages that they have evicted. Such a page is a ghost, and is
 * only an identity. The ghosts of all sets lie in the workspace, so a policy that uses them
 * gives `.workspace_size = ghosts_workspace_size`. There is room for one more ghost than there are
 * frames. When that is used up, a new ghost takes the place of the oldest, whichever list has it.
 */
#pragma once

#include "policy.h"

/*
 * A policy keeps each of its lists in SET_STATE. It calls ghosts_init in `start`, and empties the
 * list with ghosts_keep_newest in `finish`.
 */
struct ghost_list {
    struct list ghosts; /* The oldest ghost is first. */
    uint32_t length;
};

size_t ghosts_workspace_size(uint32_t frames);
void ghosts_init(struct ghost_list *list);

/* Makes IDENTITY the newest ghost of LIST, and takes it off any other list. */
void ghosts_add(struct resident_set *set, struct ghost_list *list, page_identity_t identity);
/* Returns the list that IDENTITY is on, or NULL. */
struct ghost_list *ghosts_find(struct resident_set *set, page_identity_t identity);
/* Takes IDENTITY off its list. Returns false if it was on none. */
bool ghosts_forget(struct resident_set *set, page_identity_t identity);
/* Forgets the oldest ghosts of LIST, until it has at most LENGTH. */
void ghosts_keep_newest(struct resident_set *set, struct ghost_list *list, uint32_t length);
