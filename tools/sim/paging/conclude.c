/* The figures that compare runs, or follow from others. */
#include <math.h>
#include <stdlib.h>

#include "common/quantity.h"
#include "paging/study.h"

static void derive_times(struct run *run)
{
    const uint64_t *value = run->value;
    double *figures = run->figures, references = run->stream->total;
    double request = (double)value[OPTION_DISK_TIME] / MILLISECOND;

    if (value[OPTION_DISK_RATE])
        request += 1000.0 * value[OPTION_PAGE_SIZE] / value[OPTION_DISK_RATE];

    double disk_ms = (figures[FIGURE_FAULTS] + figures[FIGURE_WRITES]) * request;

    if (!run_heeds(run, OPTION_MEMORY_TIME) || !isnan(figures[FIGURE_FRAGMENTATION]))
        figures[FIGURE_DISK_TIME] = disk_ms;
    if (!run_heeds(run, OPTION_MEMORY_TIME))
        return;

    bool has_tlb = run_heeds(run, OPTION_TLB);
    double walks = has_tlb ? figures[FIGURE_TLB_MISSES] : references;
    double per_walk = run_heeds(run, OPTION_TABLE) ? figures[FIGURE_WALK_ACCESSES] : 1;
    double access = (has_tlb ? value[OPTION_TLB_TIME] : 0) +
                    value[OPTION_MEMORY_TIME] * (1 + walks * per_walk / references);

    figures[FIGURE_ACCESS_TIME] = access / NANOSECOND;
    figures[FIGURE_EFFECTIVE_TIME] = (access + disk_ms * MILLISECOND / references) / NANOSECOND;
}

static int by_series_and_frames(const void *left, const void *right)
{
    const struct run *a = *(const struct run *const *)left, *b = *(const struct run *const *)right;

    if (a->series != b->series)
        return a->series < b->series ? -1 : 1;
    return (int)a->value[OPTION_FRAMES] - (int)b->value[OPTION_FRAMES];
}

static void find_anomalies(struct study *study)
{
    struct run **order = allocate(study->run_count, sizeof(struct run *));

    for (size_t i = 0; i < study->run_count; i++)
        order[i] = &study->runs[i];
    qsort(order, study->run_count, sizeof(struct run *), by_series_and_frames);
    for (size_t i = 1; i < study->run_count; i++)
        if (order[i]->series == order[i - 1]->series &&
            order[i]->figures[FIGURE_FAULTS] > order[i - 1]->figures[FIGURE_FAULTS])
            order[i]->beaten_by = order[i - 1];
}

static struct key memory_of(const struct run *run)
{
    return (struct key){2 * run->value[OPTION_PAGE_SIZE] + run_is_local(run),
                        run->value[OPTION_FRAMES]};
}

static void measure_against_opt(struct study *study)
{
    double *best = allocate(study->run_count, sizeof(*best));
    struct run *end = study->runs + study->run_count;
    struct index memories;

    index_init(&memories);
    for (const struct run *run = study->runs; run < end; run++)
        if (run->policy == policy_find("opt"))
            best[index_add(&memories, memory_of(run))] = run->figures[FIGURE_FAULTS];
    for (struct run *run = study->runs; run < end; run++) {
        uint32_t id = index_find(&memories, memory_of(run))->id;

        if (id != NO_ID && run->policy->choose && run->policy != policy_find("opt"))
            run->figures[FIGURE_OPT_FAULTS] = best[id];
    }
}

void study_conclude(struct study *study)
{
    for (struct run *run = study->runs; run < study->runs + study->run_count; run++) {
        const struct stream *stream = run->stream;

        if (stream->total > 0)
            run->figures[FIGURE_FAULT_RATE] = run->figures[FIGURE_FAULTS] / stream->total;
        if (study->footprint)
            run->figures[FIGURE_FRAGMENTATION] =
                stream_pages_referenced(stream) * stream->page_size - study->footprint->bytes;
        if (run_heeds(run, OPTION_DISK_TIME))
            derive_times(run);
    }
    find_anomalies(study);
    measure_against_opt(study);
}
