/* One combination of the options, and what came of it. */
#include "paging/run.h"

#include <string.h>

enum { EMPTY_ROWS_UP_TO = 8 };

void run_prepare_short(struct run *run, bool keeps_snapshots)
{
    const struct stream *stream = run->stream;
    /* Any reference may bring a tick, and a starting state adds a column at each end. */
    size_t most = stream->count + stream->total + 2;
    size_t rows = MAX(stream->pages.count, run->start ? run->start->frames : 0);

    run->figures[FIGURE_FAULTS] = run->figures[FIGURE_WRITES] = 0;
    run->loaded = allocate(stream->total, sizeof(*run->loaded));
    if (run_heeds(run, OPTION_TABLE) || run_heeds(run, OPTION_TLB))
        run->translated = allocate(stream->total, sizeof(*run->translated));

    size_t empty_rows = run->policy->shows & SHOWS_MATRIX ? MOST_MATRIX_ROWS : EMPTY_ROWS_UP_TO;

    if (run->policy->choose)
        rows = MIN(run->value[OPTION_FRAMES], MAX(rows, empty_rows));
    if (!keeps_snapshots || (run->policy->choose && rows > MOST_ROWS))
        return;
    run->rows = rows;
    run->snapshots = allocate(most, sizeof(struct snapshot));

    struct frame_state *states = allocate(most * rows, sizeof(*states));

    for (size_t i = 0; i < most; i++)
        run->snapshots[i].frames = &states[i * rows];
}

/* The kernel's matrix has a row for every frame of the machine, so the table keeps its own. */
void run_note_in_matrix(struct run *run, uint32_t frame)
{
    if (!run_shows_matrix(run))
        return;
    run->matrix[frame] = (1U << run->rows) - 1;
    for (size_t row = 0; row < run->rows; row++)
        run->matrix[row] &= ~(1U << (run->rows - 1 - frame));
}

static void keep_snapshot(struct run *run, const struct snapshot *snapshot)
{
    struct snapshot *kept = &run->snapshots[run->snapshot_count++];
    struct frame_state *frames = kept->frames;

    *kept = *snapshot;
    kept->frames = memcpy(frames, snapshot->frames, run->rows * sizeof(*frames));
    for (size_t row = 0; row < run->rows && !is_tick(snapshot->reference); row++)
        if (frames[row].page == snapshot->reference.page)
            run_note_in_matrix(run, row);
    for (size_t row = 0; row < run->rows && run_shows_matrix(run); row++)
        frames[row].counter = run->matrix[row];
}

void run_add_snapshot(struct run *run, const struct snapshot *snapshot)
{
    if (!is_tick(snapshot->reference)) {
        if (run->translated)
            run->translated[run->seen] = snapshot->translated;
        run->loaded[run->seen++] = snapshot->loaded;
        run->figures[FIGURE_FAULTS] += snapshot->loaded != NO_FRAME;
    }
    run->figures[FIGURE_WRITES] = snapshot->writes;
    /* The references that stand for --r-bits get no column if the ticks have one. */
    if (run->rows && !(run->asks_for_victim && run->policy->tick && !is_tick(snapshot->reference)))
        keep_snapshot(run, snapshot);
}

void run_add_size(struct run *run, uint64_t time, uint32_t size)
{
    struct size_series *series = run->sizes;

    if (time != (series->count + 1) * series->stride)
        return;
    series->sizes[series->count++] = size;
    if (series->count == ARRAY_SIZE(series->sizes)) {
        series->count /= 2;
        series->stride *= 2;
        for (size_t i = 0; i < series->count; i++)
            series->sizes[i] = series->sizes[2 * i + 1];
    }
}

struct policy_settings run_policy_settings(const struct run *run)
{
    return (struct policy_settings){
        .policy = run->policy,
        .frames = run->value[OPTION_FRAMES],
        .tau = run->value[OPTION_TAU],
        .scan = run->value[OPTION_SCAN],
        .spread = run->value[OPTION_SPREAD],
        .age_bits = run->value[OPTION_AGE_BITS],
        .age_start = run->value[OPTION_AGE_START],
        .fallback = run->value[OPTION_FALLBACK],
        .ties = run->value[OPTION_TIES],
        .random = run->value[OPTION_SEED],
    };
}
