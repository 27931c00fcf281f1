/* In a student's tree, each function of the lab has only NOT_WRITTEN() in it. Replace that line. */
#pragma once

#include "lib/abi/statuses.h"

#define NOT_WRITTEN_WORDS "%s:%d: %s is not written yet"

/* A policy also runs in the simulator, which is an ordinary program of the host. */
#if __STDC_HOSTED__
#include <stdio.h>
#include <stdlib.h>
#define NOT_WRITTEN()                                                                              \
    (fprintf(stderr, NOT_WRITTEN_WORDS "\n", __FILE__, __LINE__, __func__), exit(EXIT_BROKEN))
#else
#include "lib/panic.h"
#define NOT_WRITTEN() panic(NOT_WRITTEN_WORDS, __FILE__, __LINE__, __func__)
#endif
