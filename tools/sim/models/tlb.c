/* A TLB, with the switches of address space and the system calls that disturb it. */
#include "models/tlb.h"

#include "models/cache.h"

#define KERNEL (UINT32_MAX / 2) /* as a process, and twice that as an owner */

struct tlb {
    const struct run *run;
    struct cache *cache;
    uint32_t space; /* the process whose mappings are loaded */
    uint64_t hits, misses, flushes, kernel_misses;
};

struct tlb *tlb_new(const struct run *run)
{
    struct tlb *tlb = allocate(1, sizeof(*tlb));
    uint32_t entries = run->value[OPTION_TLB], ways = run->value[OPTION_TLB_WAYS];

    tlb->run = run;
    tlb->cache = cache_new(entries, ways ? ways : entries, run->value[OPTION_TLB_POLICY],
                           run->value[OPTION_SEED]);
    return tlb;
}

static void switch_to(struct tlb *tlb, uint32_t space)
{
    if (space != tlb->space && tlb->run->value[OPTION_TLB_SWITCH] == SWITCH_FLUSH) {
        cache_flush(tlb->cache);
        tlb->flushes++;
    }
    tlb->space = space;
}

/* Mapped into every space, the kernel needs no switch, and its entries outlive those of others. */
static void enter_kernel(struct tlb *tlb)
{
    bool is_shared = tlb->run->value[OPTION_KERNEL_SPACE] == KERNEL_SHARED;

    if (!is_shared)
        switch_to(tlb, KERNEL);
    for (struct key page = {0, 2 * KERNEL}; page.number < tlb->run->value[OPTION_KERNEL_PAGES];
         page.number++) {
        if (!cache_look_up(tlb->cache, page)) {
            cache_insert(tlb->cache, page, page.number)->is_global = is_shared;
            tlb->kernel_misses++;
        }
    }
}

uint32_t tlb_look_up(struct tlb *tlb, struct key page)
{
    uint64_t earlier = tlb->hits + tlb->misses;
    uint32_t process = owner_process(page.owner);

    if (earlier == 0)
        tlb->space = process;
    else if (run_heeds(tlb->run, OPTION_KERNEL_EVERY) &&
             (process != tlb->space || earlier % tlb->run->value[OPTION_KERNEL_EVERY] == 0))
        enter_kernel(tlb);
    switch_to(tlb, process);

    const struct cache_entry *entry = cache_look_up(tlb->cache, page);

    tlb->hits += entry != NULL;
    tlb->misses += entry == NULL;
    return entry ? entry->value : NO_FRAME;
}

void tlb_fill(struct tlb *tlb, struct key page, uint32_t frame)
{
    cache_insert(tlb->cache, page, page.number)->value = frame;
}

void tlb_invalidate(struct tlb *tlb, struct key page)
{
    cache_remove(tlb->cache, page);
}

void tlb_report(const struct tlb *tlb, double figures[FIGURES])
{
    figures[FIGURE_TLB_HITS] = tlb->hits;
    figures[FIGURE_TLB_MISSES] = tlb->misses;
    figures[FIGURE_TLB_HIT_RATE] = (double)tlb->hits / (tlb->hits + tlb->misses);
    figures[FIGURE_TLB_REACH] = tlb->run->value[OPTION_TLB] * tlb->run->value[OPTION_PAGE_SIZE];
    if (run_heeds(tlb->run, OPTION_TLB_SWITCH))
        figures[FIGURE_TLB_FLUSHES] = tlb->flushes;
    if (run_heeds(tlb->run, OPTION_KERNEL_SPACE))
        figures[FIGURE_KERNEL_TLB_MISSES] = tlb->kernel_misses;
}
