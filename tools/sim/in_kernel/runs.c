/* Writes a study's runs for user/replay.c, and turns what the kernel saw into their results. */
#include "in_kernel/runs.h"

#include <string.h>

#include "in_kernel/guest.h"
#include "lib/replay.h"
#include "paging/policies.h"

_Static_assert(MOST_ROWS <= REPLAY_MOST_SHOWN, "the kernel shows all that a table can");

/* The stream's references, with the ticks of --tick put in, and those that do nothing left out. */
static struct replay_step *list_steps(const struct run *run, uint32_t *count)
{
    const struct stream *stream = run->stream;
    struct replay_step *steps = allocate(stream->count + stream->total, sizeof(*steps));
    uint64_t time = 0, period = run->value[OPTION_TICK];

    *count = 0;
    for (size_t i = 0; i < stream->count; i++) {
        struct reference reference = stream->references[i];

        if (!is_tick(reference))
            steps[(*count)++] =
                (struct replay_step){reference.is_write ? REPLAY_WRITES : REPLAY_READS,
                                     reference.page, stream->next_uses[i]};
        if (run->policy->tick && (is_tick(reference) || (period && ++time % period == 0)))
            steps[(*count)++] = (struct replay_step){REPLAY_TICKS};
    }
    return steps;
}

/* Frames beyond the number of pages would stay empty. */
static uint32_t frames_used(const struct run *run)
{
    return MIN(run->value[OPTION_FRAMES], run->stream->pages.count);
}

static void write_run(FILE *script, const struct run *run)
{
    struct policy_settings settings = run_policy_settings(run);
    struct replay_run header = {
        .plan = {"", frames_used(run), run->value[OPTION_LOAD_R], settings.tau, settings.scan,
                 settings.spread, settings.age_bits, settings.age_start, settings.fallback,
                 settings.ties, settings.random},
        .pages = run->stream->pages.count,
        .shows_steps = run->stream->total <= SHORT_LENGTH,
    };
    struct replay_step *steps = list_steps(run, &header.steps);

    snprintf(header.plan.policy, sizeof(header.plan.policy), "%s", run->policy->name);
    fwrite(&header, sizeof(header), 1, script);
    fwrite(steps, sizeof(*steps), header.steps, script);
    release(steps);
}

static void boot(const struct study *study)
{
    FILE *script = tmpfile();
    uint32_t frames = 0, pages = 0;

    if (!script)
        guest_fail("cannot make a temporary file");
    for (const struct run *run = study->runs; run < study->runs + study->run_count; run++) {
        stream_find_future(run->stream);
        write_run(script, run);
        frames = MAX(frames, frames_used(run));
        pages = MAX(pages, run->stream->pages.count);
    }
    guest_start(study, script, frames, pages);
    fclose(script);
}

static void read_state(struct replay_state *state)
{
    guest_read(&state->totals, sizeof(state->totals));
    if (state->totals.shown > REPLAY_MOST_SHOWN)
        guest_fail("the replay's output makes no sense");
    guest_read(state->pages, state->totals.shown * sizeof(state->pages[0]));
}

/* The machine's frames that a run has filled so far. A table calls them a, b, c and so on. */
struct rows {
    uint32_t frames[SHORT_LENGTH];
    uint32_t count, most;
};

static uint32_t row_of(struct rows *rows, uint32_t frame)
{
    uint32_t row = 0;

    while (row < rows->count && rows->frames[row] < frame)
        row++;
    if (row == rows->count && row < rows->most)
        rows->frames[rows->count++] = frame;
    if (row == rows->count || rows->frames[row] != frame)
        guest_fail("the kernel did not fill its frames from the lowest and then keep to them");
    return row;
}

static void add_snapshot(struct run *run, struct replay_step step, const struct replay_state *state,
                         struct rows *rows)
{
    struct frame_state frames[MOST_ROWS];
    bool faulted = state->totals.faults > run->figures[FIGURE_FAULTS];
    struct snapshot snapshot = {
        .reference = {.page = step.action == REPLAY_TICKS ? NO_PAGE : step.page,
                      .is_write = step.action == REPLAY_WRITES},
        .loaded = faulted ? row_of(rows, state->totals.last_loaded) : NO_FRAME,
        .writes = state->totals.writes,
        .frames = frames,
    };

    if (rows->count > 0)
        snapshot.hand = row_of(rows, state->totals.hand);
    for (size_t row = 0; row < run->rows; row++)
        frames[row] = (struct frame_state){.page = NO_PAGE};
    for (size_t i = 0; run->rows && i < state->totals.shown; i++) {
        const struct replay_page *page = &state->pages[i];

        frames[row_of(rows, page->frame)] =
            (struct frame_state){(page->address - REPLAY_BASE) / REPLAY_PAGE_SIZE, page->referenced,
                                 page->modified, page->last_use, page->counter};
    }
    run_add_snapshot(run, &snapshot);
}

static void read_steps(struct run *run)
{
    struct rows rows = {.most = frames_used(run)};
    struct replay_state state;
    uint32_t count;
    struct replay_step *steps = list_steps(run, &count);

    for (uint32_t i = 0; i < count; i++) {
        read_state(&state);
        add_snapshot(run, steps[i], &state, &rows);
    }
    release(steps);
}

/* The kernel shows its pages at the end if they are few. Each goes to its frame's place. */
static void list_dirty_pages(struct run *run, const struct replay_state *state)
{
    const struct replay_page *pages = state->pages, *end = pages + state->totals.shown;

    if (state->totals.shown == 0)
        run->dirty = NULL;
    for (const struct replay_page *page = pages; run->dirty && page < end; page++) {
        size_t place = 0;

        if (!page->modified)
            continue;
        for (const struct replay_page *other = pages; other < end; other++)
            place += other->modified && other->frame < page->frame;
        if (place >= frames_used(run))
            guest_fail("the replay's output makes no sense");
        run->dirty[place] = (page->address - REPLAY_BASE) / REPLAY_PAGE_SIZE;
        run->dirty_count++;
    }
}

/* Only for a short string does the kernel say which references faulted. */
static void count_faults_by_process(struct run *run)
{
    const struct stream *stream = run->stream;
    size_t seen = 0;

    if (!run->loaded)
        run->processes = NULL;
    for (size_t i = 0; run->processes && i < stream->count; i++)
        if (!is_tick(stream->references[i]) && run->loaded[seen++] != NO_FRAME)
            run->processes[stream_process_place(stream, stream->references[i].process)].faults++;
}

void kernel_replay(const struct study *study, struct run *run)
{
    struct replay_state state;

    if (run == study->runs)
        boot(study);
    if (run->loaded)
        read_steps(run);
    read_state(&state);
    run->figures[FIGURE_FAULTS] = state.totals.faults;
    run->figures[FIGURE_WRITES] = state.totals.writes;
    list_dirty_pages(run, &state);
    count_faults_by_process(run);
    run->is_from_kernel = true;
    if (run == &study->runs[study->run_count - 1])
        guest_finish();
}

/* Under --kernel, `all` means all that it can run. */
static void keep_fixed_policies(struct setting *policies)
{
    size_t kept = 0;

    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy = policies_at(policies->values[i]);

        if (policy->choose)
            policies->values[kept++] = policies->values[i];
        else if (strcmp(policies->text, "all") != 0)
            refuse("--kernel: %s has no fixed number of frames, so only the simulator runs it; "
                   "leave out --kernel, or see `clockhand run --alloc`",
                   policy->name);
    }
    policies->count = kept;
}

static bool is_for_the_simulator(enum sim_option option)
{
    return (option >= OPTION_ALLOC && option <= OPTION_NODES) ||
           (option >= OPTION_SPLIT && option <= OPTION_R_BITS) || option == OPTION_DIRTY ||
           option == OPTION_MEMORY || option == OPTION_STEPS;
}

void kernel_check_options(struct study *study)
{
    bool wanted = study_gave(study, OPTION_KERNEL);

    for (enum sim_option option = 0; option < SIM_OPTIONS; option++) {
        if (!study_gave(study, option))
            continue;
        if (wanted && is_for_the_simulator(option))
            refuse("--%s is for the simulator alone; leave out either it or --kernel",
                   sim_options[option].name);
        if (!wanted && option >= OPTION_KERNEL && option <= OPTION_CHECK)
            refuse("--%s has a meaning only with --kernel", sim_options[option].name);
    }
    if (!wanted)
        return;
    if (study->settings[OPTION_PAGE_SIZE].count > 1)
        refuse(
            "only the simulator compares page sizes; give one --page-size, or leave out --kernel");
    if (study_gave(study, OPTION_POLICY))
        keep_fixed_policies(&study->settings[OPTION_POLICY]);
}

void kernel_check_size(const struct study *study)
{
    if (!study_gave(study, OPTION_KERNEL))
        return;
    if (study->streams->pages.count > REPLAY_MOST_PAGES)
        refuse("--kernel replays at most %d distinct pages; cut the trace with head, or leave out "
               "--kernel",
               REPLAY_MOST_PAGES);
    if (study->streams->count * study->run_count > KERNEL_MOST_REFERENCES)
        refuse("--kernel replays at most %d references, all runs together, and there %s %s; cut "
               "the trace with head, shorten the lists, or leave out --kernel",
               KERNEL_MOST_REFERENCES, study->run_count == 1 ? "is" : "are",
               text_count(study->run_count, "run"));
}
