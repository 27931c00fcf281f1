/* All the runs that one command line asks for, on one input. */
#pragma once

#include "common/split.h"
#include "paging/footprint.h"
#include "paging/r_bits.h"
#include "paging/run.h"
#include "print/table.h"

#define MAX_RUNS       200000
#define MAX_LONG_RUNS  2000 /* of a long trace, not counting those on LRU's curve */
#define MAX_PAGE_SIZES 32

struct study {
    struct arguments arguments;
    struct setting *settings; /* by enum sim_option; the plan fills in defaults */
    enum format format;
    struct split split;
    struct start *start;   /* NULL if memory starts empty */
    struct quotas *quotas; /* NULL without --quota */
    struct r_bits r_bits;
    bool lacks_string; /* the input is only the names of the starting state's pages */

    struct input input;
    bool is_short;
    struct stream *streams; /* one for each page size */
    struct footprint *footprint;

    struct run *runs; /* those asked for, and after them any yardsticks */
    size_t run_count, asked_count, run_capacity;
};

static inline bool study_gave(const struct study *study, enum sim_option option)
{
    return study->settings[option].given;
}

/* Whether to report what page size costs: fragmentation, table size and disk time. */
static inline bool study_weighs_page_size(const struct study *study)
{
    return study->settings[OPTION_PAGE_SIZE].count > 1 || study_gave(study, OPTION_MEMORY);
}

/* Reads the starting state, the R bits and the quotas. Refuses options that do not suit them. */
void study_read_question(struct study *study);
/* Fills in the defaults that depend on the input, whose first batch has been read. */
void study_settle_defaults(struct study *study);
/* Lists the runs, and refuses any that cannot be made. */
void study_plan(struct study *study);
/* Reads the rest of the input, and makes the runs. */
void study_carry_out(struct study *study);
/* Works out the figures that compare runs, or follow from others. */
void study_conclude(struct study *study);
/* Whether this compares replacement alone, and has no run of opt. */
bool study_lacks_yardstick(const struct study *study);
/* Of the runs that were asked for, the first that OPTION bears on, or NULL. */
const struct run *study_first_to_heed(const struct study *study, enum sim_option option);
/* Whether the runs that were asked for differ in OPTION. */
bool study_varies(const struct study *study, enum sim_option option);

/* The `sim` command. */
void sim_command(char **words);
