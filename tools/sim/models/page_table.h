/* Page tables of any design. */
#pragma once

#include "common/split.h"
#include "paging/run.h"

struct page_table {
    /* The frame of PAGE, or NO_FRAME. Adds the reads of memory that it took to *READS. */
    uint32_t (*walk)(struct page_table *table, struct key page, uint64_t *reads);
    void (*map)(struct page_table *table, struct key page, uint32_t frame);
    void (*unmap)(struct page_table *table, struct key page, uint32_t frame);
    void (*report)(const struct page_table *table, double figures[FIGURES]);
};

/* How RUN's table divides an address. Refuses if it cannot. */
struct split page_table_split(const struct run *run);
/* A linear table is a tree of one level. */
struct page_table *tree_table_new(const struct run *run);
struct page_table *inverted_table_new(const struct run *run);
