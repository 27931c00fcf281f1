/* One combination of the options, and what came of it. */
#include "paging/run.h"

#include <string.h>

enum { EMPTY_ROWS_UP_TO = 8 };

void run_prepare_short(struct run *run, bool keeps_snapshots)
{
    const struct stream *stream = run->stream;
    size_t most = stream->count + stream->total; /* any reference may bring a tick */
    size_t rows = stream->pages.count;

    run->figures[FIGURE_FAULTS] = run->figures[FIGURE_WRITES] = 0;
    run->loaded = allocate(stream->total, sizeof(*run->loaded));
    if (run_heeds(run, OPTION_TABLE) || run_heeds(run, OPTION_TLB))
        run->translated = allocate(stream->total, sizeof(*run->translated));

    if (run->policy->choose)
        rows = MIN(run->value[OPTION_FRAMES], MAX(rows, EMPTY_ROWS_UP_TO));
    if (!keeps_snapshots || (run->policy->choose && rows > MOST_ROWS))
        return;
    run->rows = rows;
    run->snapshots = allocate(most, sizeof(struct snapshot));

    struct frame_state *states = allocate(most * rows, sizeof(*states));

    for (size_t i = 0; i < most; i++)
        run->snapshots[i].frames = &states[i * rows];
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
    if (run->rows) {
        struct snapshot *kept = &run->snapshots[run->snapshot_count++];
        struct frame_state *frames = kept->frames;

        *kept = *snapshot;
        kept->frames = memcpy(frames, snapshot->frames, run->rows * sizeof(*frames));
    }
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
