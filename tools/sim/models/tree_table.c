/*
 * Page tables of one or more levels. A table is made when a page under it is first mapped, and is
 * counted at its full size. Only the entries ever written are stored, since one table may have
 * 2^52 of them.
 */
#include <math.h>

#include "common/bits.h"
#include "models/page_table.h"

struct tree_table {
    struct page_table table;
    struct split split;
    uint64_t entry_size;

    /* An entry is known by its table and its index there. Table 0 lists each owner's top table. */
    struct index places;
    uint32_t *entries; /* 0: invalid. In the last level a frame plus 1, and above it a table */
    size_t capacity;
    uint32_t table_count;
    double bytes;
};

struct split page_table_split(const struct run *run)
{
    const uint64_t *value = run->value;
    struct split whole = split_evenly(value[OPTION_ADDRESS_BITS], value[OPTION_PAGE_SIZE], 0);
    uint64_t entries_in_page = value[OPTION_PAGE_SIZE] / value[OPTION_ENTRY_SIZE];
    bool has_two = value[OPTION_TABLE] == TABLE_TWO_LEVEL;

    if (!has_two && value[OPTION_TABLE] != TABLE_MULTI_LEVEL)
        return whole;
    if (run->split)
        return *run->split;
    if (has_two ? whole.bits[0] < 2 : entries_in_page < 2)
        refuse("these pages and addresses are too small for a table of several levels; give "
               "--split, or --table linear");
    return split_evenly(value[OPTION_ADDRESS_BITS], value[OPTION_PAGE_SIZE],
                        has_two ? (whole.bits[0] + 1) / 2 : bit_width(entries_in_page) - 1);
}

static uint32_t read_entry(const struct tree_table *tree, uint32_t table, uint64_t index)
{
    uint32_t id = index_find(&tree->places, (struct key){index, table})->id;

    return id == NO_ID ? 0 : tree->entries[id];
}

static uint32_t tree_walk(struct page_table *table, struct key page, uint64_t *reads)
{
    const struct tree_table *tree = CONTAINER_OF(table, struct tree_table, table);
    uint32_t entry = read_entry(tree, 0, page.owner); /* from a register, not from memory */

    for (unsigned level = 0; entry && level < tree->split.levels; level++, ++*reads)
        entry = read_entry(tree, entry, split_index(&tree->split, page.number, level));
    return entry ? entry - 1 : NO_FRAME;
}

static uint32_t *entry_at(struct tree_table *tree, uint32_t table, uint64_t index)
{
    size_t id = index_add(&tree->places, (struct key){index, table});

    GROW(tree->entries, tree->capacity, id + 1);
    return &tree->entries[id];
}

/* PAGE's entry in the last level, with any tables on the way made. */
static uint32_t *last_entry(struct page_table *table, struct key page)
{
    struct tree_table *tree = CONTAINER_OF(table, struct tree_table, table);
    uint32_t *entry = entry_at(tree, 0, page.owner);

    for (unsigned level = 0; level < tree->split.levels; level++) {
        if (!*entry) {
            *entry = ++tree->table_count;
            tree->bytes += ldexp(tree->entry_size, tree->split.bits[level]);
        }
        entry = entry_at(tree, *entry, split_index(&tree->split, page.number, level));
    }
    return entry;
}

static void tree_map(struct page_table *table, struct key page, uint32_t frame)
{
    *last_entry(table, page) = frame + 1;
}

static void tree_unmap(struct page_table *table, struct key page, uint32_t frame)
{
    (void)frame;
    *last_entry(table, page) = 0;
}

static void tree_report(const struct page_table *table, double figures[FIGURES])
{
    const struct tree_table *tree = CONTAINER_OF(table, struct tree_table, table);

    figures[FIGURE_TABLE_BYTES] = tree->bytes;
    figures[FIGURE_TABLE_LEVELS] = tree->split.levels;
    figures[FIGURE_TABLES] = tree->table_count;
}

struct page_table *tree_table_new(const struct run *run)
{
    struct tree_table *tree = allocate(1, sizeof(*tree));

    tree->table = (struct page_table){tree_walk, tree_map, tree_unmap, tree_report};
    tree->split = page_table_split(run);
    tree->entry_size = run->value[OPTION_ENTRY_SIZE];
    index_init(&tree->places);
    return &tree->table;
}
