/*
 * Makes the runs. A long trace is read once and not kept: every run takes each batch as it comes.
 * A short string is kept and replayed. So is a trace for opt, for a starting state, or for local
 * replacement, which must know all the processes first.
 */
#include <string.h>

#include "in_kernel/runs.h"
#include "models/models.h"
#include "paging/lru_curve.h"
#include "paging/machine.h"
#include "paging/progress.h"
#include "paging/quotas.h"
#include "paging/study.h"
#include "paging/working_set_curve.h"

/* Past this, keeping the trace for a yardstick that nobody asked for costs too much memory. */
#define YARDSTICK_REFERENCES 500000

static size_t stream_count(const struct study *study)
{
    return study->settings[OPTION_PAGE_SIZE].count;
}

/* The curve costs about as much as a few machines. */
static bool fits_lru_curve(const struct study *study, const struct run *run)
{
    size_t sizes = study->settings[OPTION_FRAMES].count * study->settings[OPTION_MEMORY].count;

    return strcmp(run->policy->name, "lru") == 0 && sizes > 4 && !models_are_wanted(run) &&
           !run->counts_dirty;
}

static void choose_methods(struct study *study)
{
    bool replays_all = study->is_short || study_gave(study, OPTION_KERNEL) || study->start;
    size_t long_runs = 0;

    for (struct run *run = study->runs; run < study->runs + study->run_count; run++) {
        run->method = replays_all || run->policy->needs_future || run_is_local(run) ? BY_REPLAY
                      : fits_lru_curve(study, run)                                  ? BY_LRU_CURVE
                                                                                    : BY_MACHINE;
        long_runs += !study->is_short && run->method != BY_LRU_CURVE && !run->is_yardstick;
    }
    if (long_runs > MAX_LONG_RUNS)
        refuse("a long trace takes at most %d runs at once, and these lists make %zu; give a "
               "range a step, as in 100-900:100. Only lru has its whole curve in one run",
               MAX_LONG_RUNS, long_runs);
}

static void prepare(struct study *study, struct run *run)
{
    struct stream *stream = run->stream;

    if (run->policy->drop && study_gave(study, OPTION_PLOT_DATA)) {
        run->sizes = allocate(1, sizeof(*run->sizes));
        run->sizes->stride = 1;
        if (!stream->working_set_curve)
            stream->working_set_curve = working_set_curve_new();
    }
    if (run->method == BY_REPLAY)
        stream->keeps_all = true;
    else if (run->method == BY_MACHINE)
        run->machine = machine_new(run);
    else if (!stream->lru_curve)
        stream->lru_curve = lru_curve_new();
}

static void take_batch(struct study *study, struct machine **machines)
{
    kernel_check_size(study);
    for (struct stream *stream = study->streams; stream < study->streams + stream_count(study);
         stream++) {
        if (stream->lru_curve)
            lru_curve_add_batch(stream->lru_curve, stream);
        if (stream->working_set_curve)
            working_set_curve_add_batch(stream->working_set_curve, stream);
    }
    if (study->footprint)
        footprint_add_batch(study->footprint, &study->input);
    for (; *machines; machines++)
        machine_run(*machines, (*machines)->run->stream->batch_start);
}

static void read_through(struct study *study, struct progress *progress)
{
    struct machine **machines = allocate(study->run_count + 1, sizeof(struct machine *));
    size_t count = 0;

    for (size_t i = 0; i < study->run_count; i++)
        if (study->runs[i].machine)
            machines[count++] = study->runs[i].machine;
    for (take_batch(study, machines); input_next(&study->input); take_batch(study, machines)) {
        if (study->run_count > study->asked_count && study->streams->total > YARDSTICK_REFERENCES) {
            study->run_count = study->asked_count;
            study->streams->keeps_all = false;
            for (size_t i = 0; i < study->run_count; i++)
                study->streams->keeps_all |= study->runs[i].method == BY_REPLAY;
        }
        for (size_t i = 0; i < stream_count(study); i++)
            stream_add_batch(&study->streams[i]);
        progress_show(progress, study->streams->total, "references",
                      input_share_read(&study->input));
    }
}

/* The most pages that a run's list of dirty pages may have to hold. */
static size_t most_resident(const struct run *run)
{
    size_t pages = run->stream->pages.count;

    if (!run->counts_dirty)
        return MIN(pages, MOST_ROWS);
    return run->policy->choose ? MIN(pages, run->value[OPTION_FRAMES]) : pages;
}

static void finish(struct study *study, struct run *run)
{
    struct stream *stream = run->stream;

    if (stream->processes.count > 0 && run->method != BY_LRU_CURVE)
        run->processes = allocate(stream->processes.count, sizeof(*run->processes));
    if (run_is_local(run))
        quotas_divide(run);
    if (run->counts_dirty || stream->total <= SHORT_LENGTH)
        run->dirty = allocate(most_resident(run), sizeof(*run->dirty));
    if (run->method == BY_MACHINE) {
        machine_finish(run->machine);
    } else if (run->method == BY_LRU_CURVE) {
        run->figures[FIGURE_FAULTS] =
            lru_curve_faults(stream->lru_curve, run->value[OPTION_FRAMES]);
        run->figures[FIGURE_WRITES] =
            lru_curve_writes(stream->lru_curve, run->value[OPTION_FRAMES]);
    } else {
        if (run->policy->needs_future || run->start)
            stream_find_future(stream);
        if (stream->total <= SHORT_LENGTH)
            run_prepare_short(run, study->run_count == 1 && !study_gave(study, OPTION_SUMMARY));
        if (study_gave(study, OPTION_KERNEL))
            kernel_replay(study, run);
        else
            machine_replay(run);
    }
}

void study_carry_out(struct study *study)
{
    struct progress progress = progress_start();

    choose_methods(study);
    for (size_t i = 0; i < study->run_count; i++)
        prepare(study, &study->runs[i]);
    if (study_weighs_page_size(study) && input_has_addresses(&study->input) &&
        !input_is_record(&study->input))
        study->footprint = footprint_new();

    read_through(study, &progress);
    for (size_t i = 0; i < stream_count(study); i++)
        if (study->streams[i].lru_curve)
            lru_curve_end(study->streams[i].lru_curve);
    for (size_t i = 0; i < study->run_count; i++) {
        finish(study, &study->runs[i]);
        progress_show(&progress, i + 1, "runs", (i + 1.0) / study->run_count);
    }
    progress_end(&progress);
}
