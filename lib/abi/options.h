/*
 * The limits, defaults and rules of options that the kernel, the launcher and the simulator share.
 * options.def lists the options themselves. The launcher works out these macros too, so they may
 * use only literals, arithmetic, MIN, MAX and each other.
 */
#pragma once

#include "lib/macros.h"

#define MOST_FRAMES     200000
#define HOUR_MS         3600000
#define ANY_WORD        0xFFFFFFFFU
#define MOST_DISK_US    10000000
#define DEFAULT_DISK_US 10000

#define DEFAULT_POLICY        "wsclock"
#define DEFAULT_GLOBAL_POLICY "clock"
#define DEFAULT_SCAN          32
#define DEFAULT_SEED          1
#define DEFAULT_AGE_BITS      8
#define MOST_AGE_BITS         32

/* Each list is in the order of its enum in mm/policy/policy.h. The simulator has more ties. */
#define FALLBACK_WORDS  "oldest", "clean", "current"
#define AGE_START_WORDS "ones", "zeros"
#define TIES_WORDS      "lowest", "random"

/* Versions of clang-format disagree on whether (low) is a cast, so it leaves these alone. */
/* clang-format off */

/*
 * The marks of the free pool. The high mark may be at most MOST_FREE. The low mark's CEILING is the
 * high mark if that was given, and otherwise MOST_FREE. A paced daemon gets a band that is twice as
 * high, so that it has room to change its speed.
 */
#define MOST_FREE(frames)                         ((frames) / 2)
#define DEFAULT_FREE_LOW(frames, ceiling)         MIN(MAX((frames) / 64, 1U), ceiling)
#define DEFAULT_FREE_HIGH(low, is_paced, ceiling) MIN((low) * 2 * (1 + (is_paced)), ceiling)

/* clang-format on */
