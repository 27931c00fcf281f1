/* `sim --kernel`: one boot makes all of a study's runs, and the simulator only prints them. */
#pragma once

#include "paging/study.h"

#define KERNEL_MOST_REFERENCES 5000000 /* in all the runs together */

/* Refuses options that do not go with --kernel, or without it. With it, takes over `replay`. */
void kernel_attach(struct study *study);
/* Refuses a study that is too large, as soon as what has been read shows that. */
void kernel_check_size(const struct study *study);
