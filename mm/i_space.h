/*
 * Code that is mapped while a program runs, as that of a shared library is.
 *
 * A library finds its data at a fixed distance from its code, so its code must be at one offset in
 * both spaces. The region in D-space is marked runs_as_code. It keeps the offset occupied, and need
 * not allow any access. I-space has a twin of each such region, from which the code is run.
 */
#pragma once

#include "mm/tables/region.h"

/*
 * Brings the twins up to date after the regions of D_SPACE have changed from START up to END.
 * Returns false if the kernel is out of memory, or the program's own code is in the way. Does not
 * sleep.
 */
bool i_space_follow(struct space *d_space, linear_t start, linear_t end);
