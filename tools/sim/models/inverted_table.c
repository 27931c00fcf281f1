/* An inverted page table: an entry for each frame, found by hashing the process and the page. */
#include "models/page_table.h"

/* Beside its entry, a frame takes a process number, a link, and one anchor of a chain. */
enum { BYTES_BESIDE_ENTRY = 3 * 4 };

/* A link is a frame plus 1, or 0 at the end of a chain. */
struct inverted_entry {
    struct key page;
    uint32_t next;
};

struct inverted_table {
    struct page_table table;
    uint32_t frames;
    uint64_t entry_size;
    uint32_t *anchors;
    struct inverted_entry *entries;
    uint32_t mapped, chains, longest_chain;
};

static struct inverted_table *inverted(const struct page_table *table)
{
    return CONTAINER_OF(table, struct inverted_table, table);
}

static uint32_t *anchor_of(const struct inverted_table *table, struct key page)
{
    return &table->anchors[(uint64_t)key_hash(page, 32) * table->frames >> 32];
}

static uint32_t inverted_walk(struct page_table *table, struct key page, uint64_t *reads)
{
    const struct inverted_entry *entries = inverted(table)->entries;

    ++*reads;
    for (uint32_t link = *anchor_of(inverted(table), page); link; link = entries[link - 1].next) {
        ++*reads;
        if (key_equals(entries[link - 1].page, page))
            return link - 1;
    }
    return NO_FRAME;
}

static void inverted_map(struct page_table *table, struct key page, uint32_t frame)
{
    struct inverted_table *self = inverted(table);
    uint32_t *anchor = anchor_of(self, page), length = 0;

    self->mapped++;
    self->chains += *anchor == 0;
    self->entries[frame] = (struct inverted_entry){page, *anchor};
    *anchor = frame + 1;
    for (uint32_t link = *anchor; link; link = self->entries[link - 1].next)
        length++;
    self->longest_chain = MAX(self->longest_chain, length);
}

static void inverted_unmap(struct page_table *table, struct key page, uint32_t frame)
{
    struct inverted_table *self = inverted(table);
    uint32_t *link = anchor_of(self, page);

    while (*link != frame + 1)
        link = &self->entries[*link - 1].next;
    *link = self->entries[frame].next;
    self->mapped--;
    self->chains -= *anchor_of(self, page) == 0;
}

static void inverted_report(const struct page_table *table, double figures[FIGURES])
{
    const struct inverted_table *self = inverted(table);

    figures[FIGURE_TABLE_BYTES] = self->frames * (self->entry_size + BYTES_BESIDE_ENTRY);
    figures[FIGURE_MEAN_CHAIN] = self->chains ? (double)self->mapped / self->chains : 0;
    figures[FIGURE_LONGEST_CHAIN] = self->longest_chain;
}

struct page_table *inverted_table_new(const struct run *run)
{
    struct inverted_table *self = allocate(1, sizeof(*self));

    self->table = (struct page_table){inverted_walk, inverted_map, inverted_unmap, inverted_report};
    self->frames = run->value[OPTION_FRAMES];
    self->entry_size = run->value[OPTION_ENTRY_SIZE];
    self->anchors = allocate(self->frames, sizeof(*self->anchors));
    self->entries = allocate(self->frames, sizeof(*self->entries));
    return &self->table;
}
