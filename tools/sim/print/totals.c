/* The totals: of many runs in one table, and of a single run in words. */
#include <math.h>

#include "models/page_table.h"
#include "print/print.h"

enum { MOST_ANOMALY_NOTES = 8, MOST_PROCESS_COLUMNS = 8 };

/* The options in which the runs differ. */
static uint64_t varying_options(const struct study *study)
{
    uint64_t options = 0;

    for (enum sim_option option = 0; option < RUN_OPTIONS; option++)
        options |= (uint64_t)study_varies(study, option) << option;
    return options;
}

/* Such as "wsclock tau=5": what sets RUN's series apart from the others. */
static const char *series_name(const struct run *run, uint64_t varying)
{
    char *name = text("%s", run->policy->name);

    for (enum sim_option option = OPTION_POLICY + 1; option < OPTION_MEMORY; option++)
        if (varying >> option & 1 && run_heeds(run, option))
            text_append(&name, " ", "%s=%s", sim_options[option].name,
                        option_value_text(&sim_options[option], run->value[option]));
    return name;
}

static bool has_figure(const struct study *study, enum figure figure)
{
    for (size_t i = 0; i < study->asked_count; i++)
        if (!isnan(study->runs[i].figures[figure]))
            return true;
    return false;
}

/* Whether faults and writes are all there is to say, for several series and numbers of frames. */
static bool suits_grid(const struct study *study)
{
    size_t frames = study->settings[OPTION_FRAMES].count;

    for (enum figure figure = FIGURE_OPT_FAULTS + 1; figure < FIGURES; figure++)
        if (has_figure(study, figure))
            return false;
    return study->format != FORMAT_CSV && frames > 1 && study->asked_count > frames &&
           !study->lacks_string && !study_gave(study, OPTION_ALLOC) && !study->quotas;
}

static void print_grid(const struct study *study, uint64_t varying)
{
    size_t rows = study->settings[OPTION_FRAMES].count;
    struct table table = table_new(rows + 1, study->run_count / rows + 1);
    bool has_writes = false;

    for (size_t i = 0; i < study->run_count; i++)
        has_writes |= study->runs[i].figures[FIGURE_WRITES] > 0;
    *table_cell(&table, 0, 0) = "frames";
    for (size_t i = 0; i < study->run_count; i++) {
        const struct run *run = &study->runs[i];
        size_t row = i % rows + 1, column = i / rows + 1;
        char *cell = text("%s%.0f", run->beaten_by ? "!" : "", run->figures[FIGURE_FAULTS]);

        if (has_writes)
            text_append(&cell, " ", "(%.0f)", run->figures[FIGURE_WRITES]);
        *table_cell(&table, row, column) = cell;
        if (row == 1)
            *table_cell(&table, 0, column) = series_name(run, varying);
        if (column == 1)
            *table_cell(&table, row, 0) = text("%" PRIu64, run->value[OPTION_FRAMES]);
    }
    note_print(has_writes ? "Faults, with writes in brackets:" : "Faults:", study->format);
    table_print(&table, study->format);
}

static const char *option_cell(const struct run *run, enum sim_option option, bool is_raw)
{
    if (!run_heeds(run, option))
        return NULL;
    if (is_raw && sim_options[option].kind == TAKES_SIZE)
        return text("%" PRIu64, run->value[option]);
    return option_value_text(&sim_options[option], run->value[option]);
}

static const char *figure_cell(const struct run *run, enum figure figure, bool is_raw)
{
    double value = run->figures[figure];

    if (isnan(value))
        return NULL;
    if (is_raw)
        return text(value == floor(value) ? "%.0f" : "%.6g", value);
    return text("%s%s", figure == FIGURE_FAULTS && run->beaten_by ? "!" : "",
                figure_text(figure, value));
}

/* Adds a column for the faults of each process, if there are a few, from column FIRST on. */
static size_t add_process_columns(const struct study *study, struct table *table, size_t first)
{
    const struct stream *stream = study->streams;
    size_t count = stream->processes.count;

    for (size_t i = 0; i < study->asked_count; i++)
        if (!study->runs[i].processes)
            return 0;
    if (count < 2 || count > MOST_PROCESS_COLUMNS)
        return 0;
    for (size_t place = 0; place < count; place++) {
        *table_cell(table, 0, first + place) =
            text(study->format == FORMAT_CSV ? "faults_%s" : "%s's faults",
                 stream_process_name(stream, place));
        for (size_t i = 0; i < study->asked_count; i++)
            *table_cell(table, i + 1, first + place) =
                text("%" PRIu64, study->runs[i].processes[place].faults);
    }
    return count;
}

/* Adds the column of victims at COLUMN. */
static size_t add_victim_column(const struct study *study, struct table *table, size_t column)
{
    *table_cell(table, 0, column) = study->lacks_string           ? "victim"
                                    : study->format == FORMAT_CSV ? "first_victim"
                                                                  : "first victim";
    for (size_t i = 0; i < study->asked_count; i++)
        if (study->runs[i].victim.reason)
            *table_cell(table, i + 1, column) =
                stream_page_name(study->streams, study->runs[i].victim.page);
    return 1;
}

/* A row for each run. CSV gets every figure, as a bare number under its name in the JSON. */
static void print_rows(const struct study *study, uint64_t varying)
{
    struct table table =
        table_new(study->asked_count + 1, RUN_OPTIONS + FIGURES + MOST_PROCESS_COLUMNS + 1);
    bool is_raw = study->format == FORMAT_CSV;
    size_t columns = 0;

    if (is_raw || !varying || varying >> OPTION_MEMORY & 1)
        varying |= 1ULL << OPTION_POLICY | 1ULL << OPTION_FRAMES;
    for (enum sim_option option = 0; option < RUN_OPTIONS; option++) {
        if (!(varying >> option & 1))
            continue;
        *table_cell(&table, 0, columns) = sim_options[option].name;
        for (size_t i = 0; i < study->asked_count; i++)
            *table_cell(&table, i + 1, columns) = option_cell(&study->runs[i], option, is_raw);
        table.keys = ++columns;
    }
    for (enum figure figure = 0; figure < FIGURES; figure++) {
        const struct figure_kind *kind = &figure_kinds[figure];

        if (study->lacks_string || !has_figure(study, figure) || (kind->is_detail && !is_raw))
            continue;
        *table_cell(&table, 0, columns) = is_raw ? kind->key : kind->label;
        for (size_t i = 0; i < study->asked_count; i++)
            *table_cell(&table, i + 1, columns) = figure_cell(&study->runs[i], figure, is_raw);
        columns++;
    }
    if (!study->lacks_string)
        columns += add_process_columns(study, &table, columns);
    if (study->start)
        columns += add_victim_column(study, &table, columns);
    table.columns = columns;
    table_print(&table, study->format);
}

static void print_anomalies(const struct study *study, uint64_t varying)
{
    size_t count = 0;

    for (const struct run *run = study->runs; run < study->runs + study->run_count; run++)
        if (run->beaten_by && count++ < MOST_ANOMALY_NOTES)
            note_print(text("! Belady's anomaly: %s has %.0f faults with %" PRIu64
                            " frames, but only %.0f with %" PRIu64 ".",
                            series_name(run, varying), run->figures[FIGURE_FAULTS],
                            run->value[OPTION_FRAMES], run->beaten_by->figures[FIGURE_FAULTS],
                            run->beaten_by->value[OPTION_FRAMES]),
                       study->format);
    if (count > MOST_ANOMALY_NOTES)
        note_print(text("It occurs %s.", text_count(count - MOST_ANOMALY_NOTES, "more time")),
                   study->format);
}

void print_comparison(const struct study *study)
{
    uint64_t varying = varying_options(study);

    if (suits_grid(study))
        print_grid(study, varying);
    else
        print_rows(study, varying);
    print_anomalies(study, varying);
    for (size_t i = 0; study->lacks_string && i < study->asked_count; i++)
        print_victim(&study->runs[i], series_name(&study->runs[i], varying), study->format);
    if (study_lacks_yardstick(study))
        note_print("For the yardstick, add opt to --policy. It holds the whole trace in memory, "
                   "and makes a pass for each number of frames.",
                   study->format);
}

void print_totals(const struct run *run, enum format format)
{
    const double *figures = run->figures;

    note_print(text("%s in %s (%s), %s, %s.", text_count(figures[FIGURE_FAULTS], "fault"),
                    text_count(run->stream->total, "reference"),
                    figure_text(FIGURE_FAULT_RATE, figures[FIGURE_FAULT_RATE]),
                    text_count(run->stream->total - figures[FIGURE_FAULTS], "hit"),
                    text_count(figures[FIGURE_WRITES], "write")),
               format);
    print_processes(run, format);
    print_dirty(run, format);
    if (run_heeds(run, OPTION_TABLE) && run->value[OPTION_TABLE] != TABLE_INVERTED) {
        struct split split = page_table_split(run);

        note_print(text("  %-18s %s bits", "address:", split_text(&split)), format);
    }
    for (enum figure figure = FIGURE_WRITES + 1; figure < FIGURES; figure++)
        if (!isnan(figures[figure]))
            note_print(text("  %-18s %s", text("%s:", figure_kinds[figure].label),
                            figure_text(figure, figures[figure])),
                       format);
}
