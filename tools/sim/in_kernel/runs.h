/* `sim --kernel`: one boot makes all of a study's runs, and the simulator only prints them. */
#pragma once

#include "paging/study.h"

#define KERNEL_MOST_REFERENCES 5000000 /* in all the runs together */

/* Refuses options that do not go with --kernel, or without it. */
void kernel_check_options(struct study *study);
/* Refuses a study that is too large, as soon as what has been read shows that. */
void kernel_check_size(const struct study *study);
/* As machine_replay. Call it for each of the study's runs, in order: the first boots the kernel. */
void kernel_replay(const struct study *study, struct run *run);
