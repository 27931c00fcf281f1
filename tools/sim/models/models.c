/* The models of translation and placement, which follow a machine and never change what it does. */
#include "models/models.h"

#include <assert.h>

#include "common/bits.h"
#include "models/page_table.h"
#include "models/placement.h"
#include "models/tlb.h"

struct models {
    struct run *run;
    struct tlb *tlb;
    struct page_table *table;
    struct colouring *colouring;
    struct nodes *nodes;
    uint64_t walks, reads;
};

static bool is_inverted(const struct run *run)
{
    return run_heeds(run, OPTION_TABLE) && run->value[OPTION_TABLE] == TABLE_INVERTED;
}

bool models_need_frames(const struct run *run)
{
    return is_inverted(run) || run_heeds(run, OPTION_CACHE) || run_heeds(run, OPTION_NODES);
}

bool models_are_wanted(const struct run *run)
{
    return run_heeds(run, OPTION_TABLE) || run_heeds(run, OPTION_TLB) || models_need_frames(run);
}

void models_check(const struct run *run)
{
    uint64_t entries = run->value[OPTION_TLB], ways = run->value[OPTION_TLB_WAYS];

    if (run_heeds(run, OPTION_TLB) && ways && entries % ways != 0)
        refuse("a TLB of %" PRIu64 " entries does not divide into sets of %" PRIu64
               "; change --tlb or --tlb-ways",
               entries, ways);
    if (run_heeds(run, OPTION_TABLE))
        page_table_split(run);
    if (run_heeds(run, OPTION_CACHE))
        colouring_check(run);
}

struct models *models_new(struct run *run)
{
    if (!models_are_wanted(run))
        return NULL;

    struct models *models = allocate(1, sizeof(*models));

    models->run = run;
    if (run_heeds(run, OPTION_TLB))
        models->tlb = tlb_new(run);
    if (run_heeds(run, OPTION_TABLE))
        models->table = is_inverted(run) ? inverted_table_new(run) : tree_table_new(run);
    if (run_heeds(run, OPTION_CACHE))
        models->colouring = colouring_new(run);
    if (run_heeds(run, OPTION_NODES))
        models->nodes = nodes_new(run);
    return models;
}

static void load(struct models *models, struct key page, uint32_t frame)
{
    const uint64_t *value = models->run->value;
    uint64_t uncounted = 0;

    if (models_need_frames(models->run) && frame >= value[OPTION_FRAMES])
        refuse("under %s the resident set outgrew a memory of %" PRIu64 " frames; raise --frames",
               models->run->policy->name, value[OPTION_FRAMES]);
    if (!models->table)
        return;
    if (bit_width(page.number) + bit_width(value[OPTION_PAGE_SIZE] - 1) >
        value[OPTION_ADDRESS_BITS])
        refuse("page 0x%" PRIx64 " lies outside an address space of %" PRIu64
               " bits; give a larger --address-bits or --split",
               page.number, value[OPTION_ADDRESS_BITS]);
    assert(models->table->walk(models->table, page, &uncounted) == NO_FRAME);
    models->table->map(models->table, page, frame);
}

/* The walk that finds a page absent belongs to the fault. The one counted here is the retry. */
static void translate(struct models *models, struct key page, uint32_t frame,
                      struct snapshot *snapshot)
{
    snapshot->translated = models->tlb ? tlb_look_up(models->tlb, page) : NO_FRAME;
    if (snapshot->translated == NO_FRAME) {
        models->walks++;
        snapshot->translated =
            models->table ? models->table->walk(models->table, page, &models->reads) : frame;
        snapshot->missed_tlb = true;
        if (models->tlb)
            tlb_fill(models->tlb, page, snapshot->translated);
    }
    assert(snapshot->translated == frame);
}

void models_preload(struct models *models, uint32_t page, uint32_t frame)
{
    load(models, models->run->stream->pages.keys[page], frame);
}

void models_refer(struct models *models, uint32_t frame, struct snapshot *snapshot)
{
    struct key page = models->run->stream->pages.keys[snapshot->reference.page];
    bool was_fault = snapshot->loaded != NO_FRAME;

    if (was_fault)
        load(models, page, frame);
    translate(models, page, frame, snapshot);
    if (models->colouring)
        colouring_refer(models->colouring, snapshot->reference, frame, was_fault);
    if (models->nodes)
        nodes_refer(models->nodes, snapshot->reference, frame, was_fault);
}

void models_evict(struct models *models, uint32_t page, uint32_t frame)
{
    struct key key = models->run->stream->pages.keys[page];

    if (models->tlb)
        tlb_invalidate(models->tlb, key);
    if (models->table)
        models->table->unmap(models->table, key, frame);
    if (models->colouring)
        colouring_evict(models->colouring, frame);
    if (models->nodes)
        nodes_evict(models->nodes, frame);
}

void models_finish(const struct models *models)
{
    double *figures = models->run->figures;

    if (models->tlb)
        tlb_report(models->tlb, figures);
    if (models->table) {
        models->table->report(models->table, figures);
        figures[FIGURE_WALK_ACCESSES] = (double)models->reads / models->walks;
    }
    if (models->colouring)
        colouring_report(models->colouring, figures);
    if (models->nodes)
        nodes_report(models->nodes, figures);
}
