/* The input as page references, for one page size. */
#pragma once

#include "common/index.h"
#include "input/input.h"

#define MAX_REFERENCES      4000000000 /* time must fit a vtime_t */
#define MAX_KEPT_REFERENCES 200000000
#define MAX_PAGES           (1 << 24)

#define NO_PAGE NO_ID

struct reference {
    uint32_t page; /* its id in the stream's index, or NO_PAGE for a tick */
    uint32_t process;
    uint32_t is_write : 1, offset : 31;
};

struct stream {
    const struct input *input;
    uint64_t page_size;
    struct index pages;
    uint32_t *small_ids; /* a way round the hashing for low page numbers: ~id, or 0 if not known */
    size_t small_capacity;

    bool keeps_all;               /* and not only the latest batch */
    struct reference *references; /* from batch_start on they are the latest batch */
    size_t count, capacity, batch_start;
    uint32_t *next_uses;  /* for each of them, after stream_find_future */
    uint32_t *first_uses; /* for each page, after stream_find_future */

    /* If the input has processes, they are listed in the order in which they first come. */
    struct index processes;
    uint64_t *process_references;
    size_t process_capacity;

    uint64_t total, ticks;
    bool names_process, names_space;

    struct lru_curve *lru_curve;
    struct working_set_curve *working_set_curve;
};

static inline bool is_tick(struct reference reference)
{
    return reference.page == NO_PAGE;
}

void stream_init(struct stream *stream, const struct input *input, uint64_t page_size);
/* Takes in the input's batch. */
void stream_add_batch(struct stream *stream);
/* Makes a page known before any reference to it, and returns its id. ACCESS has its number. */
uint32_t stream_add_page(struct stream *stream, const struct access *access);
/* Adds a tick, or a reference to a known page, to a stream that takes no batches. */
void stream_add_reference(struct stream *stream, struct reference reference);
/* How many of the known pages have been referenced. */
size_t stream_pages_referenced(const struct stream *stream);
/* The place of a reference's PROCESS in the list of processes, and the name of the one at PLACE. */
size_t stream_process_place(const struct stream *stream, uint32_t process);
const char *stream_process_name(const struct stream *stream, size_t place);
/* Fills next_uses and first_uses, once, in a stream that has kept all and ended. */
void stream_find_future(struct stream *stream);
/* PAGE as tables show it: 7, P, 0x1a2, or with its process and space p2:I:0x400. */
const char *stream_page_name(const struct stream *stream, uint32_t page);
