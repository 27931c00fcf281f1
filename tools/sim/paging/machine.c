/* Drives references through a policy: hits, faults, evictions and ticks. */
#include "paging/machine.h"

#include "common/guard.h"
#include "models/models.h"
#include "paging/fault_log.h"
#include "paging/page_bits.h"

struct machine *machine_new(struct run *run)
{
    struct machine *machine = allocate(1, sizeof(*machine));

    machine->run = run;
    machine->settings = run_policy_settings(run);
    if (run->policy->workspace_size)
        machine->settings.workspace =
            allocate(run->policy->workspace_size(machine->settings.frames), 1);
    set_init(&machine->set, &machine->settings);
    machine->models = models_new(run);
    machine->log = run->steps ? fault_log_new(machine) : NULL;
    machine->states = allocate(run->rows, sizeof(struct frame_state));
    machine->is_watched = machine->models || run->loaded || run->policy->drop;
    return machine;
}

/* A new policy may return anything, and is best stopped here, before it does harm. */
static void verify_choice(const struct machine *machine, const struct page *victim)
{
    if (!victim)
        guard_blame("chose a victim that is NULL");
    if (!frames_hold(&machine->frames, victim))
        guard_blame("chose a victim that is not a resident page");
}

static void evict(struct machine *machine, struct page *page)
{
    if (machine->models)
        models_evict(machine->models, page_id(page), page->frame);
    machine->writes += page_is_modified(page);
    *frame_of(page)->pte = 0;
    set_remove(&machine->set, page);
}

/* For a policy with no fixed number of frames. */
static void drop_pages(struct machine *machine, bool at_fault)
{
    struct page *page;

    while (machine->set.size && (page = machine->settings.policy->drop(&machine->set, at_fault))) {
        verify_choice(machine, page);
        evict(machine, page);
        frames_give_back(&machine->frames, page->frame);
    }
}

static struct frame *find_frame(struct machine *machine)
{
    if (machine->settings.policy->drop)
        drop_pages(machine, true);
    if (machine->settings.policy->drop || machine->set.size < machine->settings.frames)
        return frames_take_lowest(&machine->frames);

    struct page *victim = page_bits_choose_victim(machine);

    verify_choice(machine, victim);
    if (machine->log)
        fault_log_victim(machine->log, victim);
    evict(machine, victim);
    return frame_of(victim);
}

/* Not inline, which leaves the registers to the loop over hits. */
__attribute__((noinline)) static void fault(struct machine *machine, struct reference reference)
{
    if (machine->log)
        fault_log_begin(machine->log, reference);

    struct frame *frame = find_frame(machine);

    frame->machine = machine;
    frame->pte = &machine->ptes[reference.page];
    *frame->pte = frame->page.frame << PTE_FRAME_SHIFT | PTE_PRESENT |
                  (machine->run->value[OPTION_LOAD_R] ? PTE_REFERENCED : 0) |
                  (reference.is_write ? PTE_MODIFIED : 0);
    machine->faults++;
    set_add(&machine->set, &frame->page);
    if (machine->log)
        fault_log_end(machine->log, &frame->page);
}

static void take_snapshot(struct machine *machine, struct snapshot snapshot)
{
    struct run *run = machine->run;

    if (!run->loaded)
        return;
    snapshot.hand = machine->set.hand ? machine->set.hand->frame : 0;
    snapshot.writes = machine->writes;
    snapshot.frames = machine->states;
    for (size_t row = 0; row < run->rows; row++)
        snapshot.frames[row] = (struct frame_state){.page = NO_PAGE};
    if (run->rows)
        set_for_each (page, &machine->set)
            snapshot.frames[page->frame] = page_state(page);
    run_add_snapshot(run, &snapshot);
}

static void after_reference(struct machine *machine, struct reference reference, bool was_fault)
{
    uint32_t frame = machine->ptes[reference.page] >> PTE_FRAME_SHIFT;
    struct snapshot snapshot = {reference, .loaded = was_fault ? frame : NO_FRAME};

    if (machine->models)
        models_refer(machine->models, frame, &snapshot);
    if (machine->settings.policy->drop) {
        drop_pages(machine, false);
        machine->resident_sum += machine->set.size;
        machine->peak_resident = MAX(machine->peak_resident, machine->set.size);
        if (machine->run->sizes)
            run_add_size(machine->run, machine->set.now, machine->set.size);
    }
    take_snapshot(machine, snapshot);
}

static void tick(struct machine *machine)
{
    if (!machine->settings.policy->tick)
        return;
    guard_enter(&machine->set); /* afresh, since time stands still between ticks in a row */
    machine->settings.policy->tick(&machine->set);
    take_snapshot(machine, (struct snapshot){.reference.page = NO_PAGE, .loaded = NO_FRAME});
}

static void grow_page_table(struct machine *machine, size_t pages)
{
    if (pages <= machine->pte_capacity)
        return;
    GROW(machine->ptes, machine->pte_capacity, pages);
    for (uint32_t *pte = machine->ptes; pte < machine->ptes + pages; pte++)
        if (*pte & PTE_PRESENT)
            frames_at(&machine->frames, *pte >> PTE_FRAME_SHIFT)->pte = pte;
}

/* One reference, in the order that the kernel keeps too. Returns whether it was a fault. */
static inline bool refer(struct machine *machine, uint32_t *ptes, const struct reference *reference,
                         void (*use)(struct resident_set *, struct page *))
{
    uint32_t *pte = &ptes[reference->page];
    bool is_fault = !(*pte & PTE_PRESENT);

    machine->set.now++;
    if (__builtin_expect(is_fault, false))
        fault(machine, *reference);
    else
        *pte |= PTE_REFERENCED | reference->is_write * PTE_MODIFIED;
    if (use)
        use(&machine->set, &frames_at(&machine->frames, *pte >> PTE_FRAME_SHIFT)->page);
    return is_fault;
}

/* Runs the references from START up to END or the next |, and returns where it stopped. */
static size_t run_stretch(struct machine *machine, size_t start, size_t end)
{
    const struct stream *stream = machine->run->stream;
    const struct reference *references = stream->references;
    void (*use)(struct resident_set *, struct page *) = machine->settings.policy->use;
    uint32_t *ptes = machine->ptes;
    size_t i = start;

    if (!machine->is_watched && !stream->next_uses)
        for (; i < end && !is_tick(references[i]); i++)
            refer(machine, ptes, &references[i], use);
    for (; i < end && !is_tick(references[i]); i++) {
        machine->set.next_use = stream->next_uses ? stream->next_uses[i] : NEVER;

        bool was_fault = refer(machine, ptes, &references[i], use);

        if (machine->is_watched)
            after_reference(machine, references[i], was_fault);
    }
    return i;
}

void machine_run(struct machine *machine, size_t start)
{
    const struct stream *stream = machine->run->stream;
    uint64_t period = run_heeds(machine->run, OPTION_TICK) ? machine->run->value[OPTION_TICK] : 0;

    grow_page_table(machine, stream->pages.count);
    guard_enter(&machine->set);
    for (size_t at = start; at < stream->count;) {
        uint64_t until_tick = period ? period - machine->set.now % period : UINT64_MAX;

        if (is_tick(stream->references[at])) {
            tick(machine);
            at++;
            continue;
        }
        at = run_stretch(machine, at, at + MIN(until_tick, stream->count - at));
        if (period && machine->set.now % period == 0)
            tick(machine);
    }
    guard_leave();
}

void machine_finish(struct machine *machine)
{
    double *figures = machine->run->figures;

    figures[FIGURE_FAULTS] = machine->faults;
    figures[FIGURE_WRITES] = machine->writes;
    if (machine->settings.policy->drop) {
        figures[FIGURE_MEAN_RESIDENT] = (double)machine->resident_sum / machine->set.now;
        figures[FIGURE_PEAK_RESIDENT] = machine->peak_resident;
    }
    if (machine->models)
        models_finish(machine->models);
}

void machine_replay(struct run *run)
{
    uint64_t mark = memory_mark();
    struct machine *machine = machine_new(run);

    machine_run(machine, 0);
    machine_finish(machine);
    memory_release_since(mark);
}
