/* Drives references through a policy: hits, faults, evictions and ticks. */
#include "paging/machine.h"

#include "common/guard.h"
#include "models/models.h"
#include "paging/fault_log.h"
#include "paging/other_cpu.h"
#include "paging/page_bits.h"
#include "paging/preload.h"

/* The sets share a workspace, as in the kernel. Only opt cannot, and gets one for each. */
static void make_shares(struct machine *machine)
{
    const struct run *run = machine->run;
    struct policy_settings settings = run_policy_settings(run);

    machine->share_count = run_is_local(run) ? run->stream->processes.count : 1;
    machine->share = machine->shares = allocate(machine->share_count, sizeof(struct share));
    for (size_t i = 0; i < machine->share_count; i++) {
        struct share *share = &machine->shares[i];

        if (run->policy->workspace_size && (i == 0 || run->policy->needs_future))
            settings.workspace = allocate(run->policy->workspace_size(settings.frames), 1);
        share->settings = settings;
        share->quota = run_is_local(run) ? run->processes[i].frames : settings.frames;
        set_init(&share->set, &share->settings);
    }
}

struct machine *machine_new(struct run *run)
{
    struct machine *machine = allocate(1, sizeof(*machine));

    machine->run = run;
    make_shares(machine);
    machine->models = models_new(run);
    machine->log = run->steps ? fault_log_new(machine) : NULL;
    machine->other_cpu = run_heeds(run, OPTION_OTHER_CPU) ? other_cpu_new(machine) : NULL;
    machine->states = allocate(run->rows, sizeof(struct frame_state));
    machine->is_watched = machine->models || run->loaded || run->policy->drop;
    return machine;
}

struct share *machine_share(const struct machine *machine, uint32_t process)
{
    if (machine->share_count == 1)
        return machine->shares;
    return &machine->shares[stream_process_place(machine->run->stream, process)];
}

void machine_map(struct machine *machine, struct frame *frame, uint32_t page, uint32_t bits)
{
    frame->machine = machine;
    frame->pte = &machine->ptes[page];
    *frame->pte = frame->page.frame << PTE_FRAME_SHIFT | PTE_PRESENT | bits;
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
    set_remove(&machine->share->set, page);
}

/* For a policy with no fixed number of frames. */
static void drop_pages(struct machine *machine, bool at_fault)
{
    struct page *page;

    while (machine->share->set.size &&
           (page = machine->run->policy->drop(&machine->share->set, at_fault))) {
        verify_choice(machine, page);
        evict(machine, page);
        frames_give_back(&machine->frames, page->frame);
    }
}

static struct page *choose_victim(struct machine *machine)
{
    struct page *victim = page_bits_choose_victim(machine);
    struct run *run = machine->run;

    verify_choice(machine, victim);
    if (run->start && !run->victim.reason) {
        const char *reason = machine->share->set.reason;

        run->victim = (struct victim){page_id(victim), victim->frame, page_is_modified(victim),
                                      reason ? reason : run->policy->summary};
    }
    return victim;
}

static bool is_full(const struct share *share)
{
    return !share->settings.policy->drop && share->set.size >= share->quota;
}

static struct frame *find_frame(struct machine *machine)
{
    if (machine->run->policy->drop)
        drop_pages(machine, true);
    if (!is_full(machine->share))
        return frames_take_lowest(&machine->frames);

    struct page *victim = choose_victim(machine);

    if (machine->log)
        fault_log_victim(machine->log, victim);
    evict(machine, victim);
    return frame_of(victim);
}

static void count_fault(struct machine *machine, struct reference reference)
{
    const struct stream *stream = machine->run->stream;

    machine->faults++;
    if (stream->processes.count > 0)
        machine->process_faults[stream_process_place(stream, reference.process)]++;
}

/* Not inline, which leaves the registers to the loop over hits. */
__attribute__((noinline)) static void fault(struct machine *machine, struct reference reference)
{
    struct resident_set *set = &machine->share->set;
    bool fills_gap = machine->run->start && !is_full(machine->share);

    if (machine->log)
        fault_log_begin(machine->log, reference);
    set_note_miss(set, reference.page);

    struct frame *frame = find_frame(machine);

    machine_map(machine, frame, reference.page,
                (machine->run->value[OPTION_LOAD_R] ? PTE_REFERENCED : 0) |
                    (reference.is_write ? PTE_MODIFIED : 0));
    count_fault(machine, reference);
    set_add(set, &frame->page);
    if (fills_gap)
        preload_keep_ring_in_order(machine, set, &frame->page);
    if (machine->log)
        fault_log_end(machine->log, &frame->page);
}

static void take_snapshot(struct machine *machine, struct snapshot snapshot)
{
    struct run *run = machine->run;

    if (!run->loaded)
        return;
    snapshot.hand = machine->share->set.hand ? machine->share->set.hand->frame : 0;
    snapshot.writes = machine->writes;
    snapshot.frames = machine->states;
    for (size_t row = 0; row < run->rows; row++)
        snapshot.frames[row] = (struct frame_state){.page = NO_PAGE};
    for (size_t i = 0; run->rows && i < machine->share_count; i++) {
        const struct resident_set *set = &machine->shares[i].set;

        set_for_each (page, set)
            snapshot.frames[page->frame] = page_state(page);
        if (set->hand && machine->share_count > 1)
            snapshot.other_hands |= 1ULL << set->hand->frame;
    }
    run_add_snapshot(run, &snapshot);
}

/* Shows the state after a tick, or with a TITLE one that no reference or tick led to. */
static void show_state(struct machine *machine, const char *title)
{
    take_snapshot(machine,
                  (struct snapshot){.reference.page = NO_PAGE, .loaded = NO_FRAME, .title = title});
}

/* How many references the latest share has made. */
static vtime_t time_passed(const struct machine *machine)
{
    return machine->share->set.now - (machine->run->start ? machine->run->start->now : 0);
}

static void after_reference(struct machine *machine, struct reference reference, bool was_fault)
{
    uint32_t frame = machine->ptes[reference.page] >> PTE_FRAME_SHIFT;
    struct snapshot snapshot = {reference, .loaded = was_fault ? frame : NO_FRAME};

    if (machine->models)
        models_refer(machine->models, frame, &snapshot);
    if (machine->run->policy->drop) {
        drop_pages(machine, false);
        machine->resident_sum += machine->share->set.size;
        machine->peak_resident = MAX(machine->peak_resident, machine->share->set.size);
        if (machine->run->sizes)
            run_add_size(machine->run, time_passed(machine), machine->share->set.size);
    }
    take_snapshot(machine, snapshot);
}

/* A tick for the COUNT shares from FIRST on. */
static void tick(struct machine *machine, struct share *first, size_t count)
{
    if (!machine->run->policy->tick)
        return;
    for (struct share *share = first; share < first + count; share++) {
        guard_enter(&share->set); /* afresh, since time stands still between ticks in a row */
        if (share->set.size > 0 || count == 1)
            machine->run->policy->tick(&share->set);
    }
    show_state(machine, NULL);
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

typedef void use_hook(struct resident_set *set, struct page *page);

/* One reference, in the order that the kernel keeps too. Returns whether it was a fault. */
static inline bool refer(struct machine *machine, struct resident_set *set, uint32_t *ptes,
                         const struct reference *reference, use_hook *use)
{
    uint32_t *pte = &ptes[reference->page];
    bool is_fault = !(*pte & PTE_PRESENT);

    set->now++;
    if (__builtin_expect(is_fault, false))
        fault(machine, *reference);
    else
        *pte |= PTE_REFERENCED | reference->is_write * PTE_MODIFIED;
    if (use)
        use(set, &frames_at(&machine->frames, *pte >> PTE_FRAME_SHIFT)->page);
    return is_fault;
}

/* Runs the references from START up to END or the next |, and returns where it stopped. */
static size_t run_stretch(struct machine *machine, size_t start, size_t end)
{
    const struct stream *stream = machine->run->stream;
    const struct reference *references = stream->references;
    struct resident_set *set = &machine->share->set;
    /* Only these ties need more than the policy's own `use`, which is quicker to call or skip. */
    use_hook *use = set->settings->ties == TIES_LRU ? set_note_use : set->settings->policy->use;
    uint32_t *ptes = machine->ptes;
    size_t i = start;

    if (!machine->is_watched && !stream->next_uses)
        for (; i < end && !is_tick(references[i]); i++)
            refer(machine, set, ptes, &references[i], use);
    for (; i < end && !is_tick(references[i]); i++) {
        set->next_use = stream->next_uses ? stream->next_uses[i] : NEVER;

        bool was_fault = refer(machine, set, ptes, &references[i], use);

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
    GROW(machine->process_faults, machine->process_capacity, stream->processes.count);
    for (size_t at = start; at < stream->count;) {
        if (is_tick(stream->references[at])) {
            tick(machine, machine->shares, machine->share_count);
            at++;
            continue;
        }
        machine->share = machine_share(machine, stream->references[at].process);
        guard_enter(&machine->share->set);

        uint64_t until_tick = period ? period - time_passed(machine) % period : UINT64_MAX;
        size_t in_one_share = machine->share_count > 1 ? 1 : stream->count - at;

        at = run_stretch(machine, at, at + MIN(until_tick, in_one_share));
        if (period && time_passed(machine) % period == 0)
            tick(machine, machine->share, 1);
    }
    guard_leave();
}

/* Lists the dirty pages in the order of their frames. Unasked, it does so only for a few frames. */
static void list_dirty(const struct machine *machine)
{
    struct run *run = machine->run;
    size_t resident = 0;

    for (size_t i = 0; i < machine->share_count; i++)
        resident += machine->shares[i].set.size;
    if (!run->counts_dirty && resident > MOST_ROWS)
        run->dirty = NULL;
    for (uint32_t number = 0; run->dirty && resident > 0; number++) {
        const struct page *page = &frames_at(&machine->frames, number)->page;

        if (!frames_hold(&machine->frames, page))
            continue;
        resident--;
        if (page_is_modified(page))
            run->dirty[run->dirty_count++] = page_id(page);
    }
    if (run->counts_dirty)
        run->figures[FIGURE_DIRTY_AT_END] = run->dirty_count;
}

void machine_finish(struct machine *machine)
{
    struct run *run = machine->run;
    double *figures = run->figures;

    figures[FIGURE_FAULTS] = machine->faults;
    figures[FIGURE_WRITES] = machine->writes;
    if (run->policy->drop) {
        figures[FIGURE_MEAN_RESIDENT] = (double)machine->resident_sum / run->stream->total;
        figures[FIGURE_PEAK_RESIDENT] = machine->peak_resident;
    }
    for (size_t place = 0; place < run->stream->processes.count; place++)
        run->processes[place].faults = machine->process_faults[place];
    list_dirty(machine);
    if (machine->models)
        models_finish(machine->models);
    if (machine->other_cpu)
        other_cpu_report(machine->other_cpu, figures);
}

/* Has the policy search for a victim, as a fault would now, but evicts nothing. */
static void ask_for_victim(struct machine *machine)
{
    if (!is_full(machine->share))
        return;
    guard_enter(&machine->share->set);
    set_note_miss(&machine->share->set, NO_PAGE);
    choose_victim(machine);
    guard_leave();
    show_state(machine, "search");
}

void machine_replay(struct run *run)
{
    uint64_t mark = memory_mark();
    struct machine *machine = machine_new(run);

    if (run->start) {
        grow_page_table(machine, run->stream->pages.count);
        preload(machine);
        show_state(machine, "start");
    }
    machine_run(machine, 0);
    if (run->asks_for_victim)
        ask_for_victim(machine);
    machine_finish(machine);
    memory_release_since(mark);
}
