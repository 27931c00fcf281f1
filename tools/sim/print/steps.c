/* The lectures' table: a column for each reference, and a row for each frame. */
#include "print/print.h"

const char *frame_name(uint32_t frame)
{
    return text("%s%c", frame < 26 ? "" : frame_name(frame / 26 - 1), 'a' + frame % 26);
}

const char *bits_text(uint64_t value, unsigned count)
{
    char *digits = NULL;

    while (count-- > 0)
        text_append(&digits, "", "%d", (int)(value >> count & 1));
    return digits;
}

static bool is_under_hand(const struct snapshot *snapshot, size_t frame)
{
    return snapshot->other_hands ? snapshot->other_hands >> frame & 1 : snapshot->hand == frame;
}

/* Each cell starts with a place for the hand, so that the pages line up. */
static const char *margin(const struct run *run)
{
    return run->policy->shows & SHOWS_HAND ? " " : "";
}

static const char *frame_cell(const struct run *run, const struct snapshot *snapshot, size_t frame)
{
    const struct frame_state *state = &snapshot->frames[frame];
    unsigned shows = run->policy->shows;

    if (state->page == NO_PAGE)
        return text("%s.", margin(run));

    char *cell = text(
        "%s%s%s%s", shows & SHOWS_HAND && is_under_hand(snapshot, frame) ? ">" : margin(run),
        stream_page_name(run->stream, state->page), shows & SHOWS_R && state->referenced ? "*" : "",
        shows & SHOWS_M && state->modified ? "+" : "");

    if (shows & SHOWS_LAST_USE)
        text_append(&cell, "@", "%" PRIu32, state->last_use);
    if (shows & SHOWS_COUNTER)
        text_append(&cell, "=", "%" PRIu64, state->counter);
    if (shows & SHOWS_COUNTER_BITS)
        text_append(&cell, "=", "%s", bits_text(state->counter, run->value[OPTION_AGE_BITS]));
    if (run_shows_matrix(run))
        text_append(&cell, "=", "%s", bits_text(state->counter, run->rows));
    return cell;
}

static const char *evicted_cell(const struct run *run, const struct snapshot *snapshot)
{
    char *pages = NULL;

    for (size_t frame = 0; snapshot > run->snapshots && frame < run->rows; frame++) {
        uint32_t was = snapshot[-1].frames[frame].page;

        if (was != NO_PAGE && was != snapshot->frames[frame].page)
            text_append(&pages, " ", "%s", stream_page_name(run->stream, was));
    }
    return pages;
}

static const char *fault_cell(const struct run *run, const struct snapshot *snapshot)
{
    (void)run;
    return snapshot->loaded != NO_FRAME ? "F" : NULL;
}

static const char *writes_cell(const struct run *run, const struct snapshot *snapshot)
{
    uint64_t writes = snapshot->writes - (snapshot > run->snapshots ? snapshot[-1].writes : 0);

    return writes ? text("%" PRIu64, writes) : NULL;
}

static const char *size_cell(const struct run *run, const struct snapshot *snapshot)
{
    size_t size = 0;

    for (size_t frame = 0; frame < run->rows; frame++)
        size += snapshot->frames[frame].page != NO_PAGE;
    return text("%zu", size);
}

static const char *tlb_cell(const struct run *run, const struct snapshot *snapshot)
{
    (void)run;
    return is_tick(snapshot->reference) ? NULL : snapshot->missed_tlb ? "miss" : "hit";
}

static const char *time_cell(const struct run *run, const struct snapshot *snapshot)
{
    vtime_t time = run->start ? run->start->now : 0;

    if (snapshot->title)
        return text("%" PRIu32,
                    time + (snapshot == run->snapshots ? 0 : (vtime_t)run->stream->total));
    for (const struct snapshot *earlier = run->snapshots; earlier <= snapshot; earlier++)
        time += !is_tick(earlier->reference) &&
                (!run_is_local(run) || earlier->reference.process == snapshot->reference.process);
    return is_tick(snapshot->reference) ? NULL : text("%" PRIu32, time);
}

static const char *reference_cell(const struct run *run, const struct snapshot *snapshot)
{
    if (is_tick(snapshot->reference))
        return snapshot->title ? snapshot->title : "tick";
    return text("%s%s", stream_page_name(run->stream, snapshot->reference.page),
                snapshot->reference.is_write ? "w" : "");
}

static void fill_row(struct table *table, size_t row, const struct run *run, const char *label,
                     const char *(*cell_of)(const struct run *, const struct snapshot *))
{
    *table_cell(table, row, 0) = label;
    for (size_t i = 0; i < run->snapshot_count; i++) {
        const char *cell = cell_of(run, &run->snapshots[i]);

        *table_cell(table, row, i + 1) = cell ? text("%s%s", margin(run), cell) : NULL;
    }
}

/* With no fixed number of frames, those never used get no row. */
static size_t frames_to_show(const struct run *run)
{
    size_t count = run->policy->choose ? run->rows : run->start ? run->start->frames : 0;

    for (size_t i = 0; i < run->snapshot_count; i++)
        if (run->snapshots[i].loaded != NO_FRAME)
            count = MAX(count, run->snapshots[i].loaded + 1);
    return count;
}

static void print_legend(const struct run *run, enum format format)
{
    static const struct {
        unsigned shown_by;
        const char *meaning;
    } marks[] = {
        {SHOWS_HAND, "> is the hand"},
        {SHOWS_R, "* is R=1"},
        {SHOWS_M, "+ is M=1"},
        {SHOWS_LAST_USE, "@ gives the time of last use"},
        {SHOWS_COUNTER | SHOWS_COUNTER_BITS, "= gives the counter"},
    };
    char *legend = text("Each column is the state after %s",
                        run->asks_for_victim ? "the step above it" : "its reference");

    for (size_t i = 0; i < ARRAY_SIZE(marks); i++)
        if (run->policy->shows & marks[i].shown_by)
            text_append(&legend, "; ", "%s", marks[i].meaning);
    if (run_shows_matrix(run))
        text_append(&legend, "; ", "= gives the frame's row of the matrix");
    note_print(text("%s.", legend), format);
}

void print_steps(const struct run *run, enum format format)
{
    enum { OTHER_ROWS = 7 };
    size_t frames = frames_to_show(run), row = 0;
    struct table table = table_new(frames + OTHER_ROWS, run->snapshot_count + 1);

    fill_row(&table, row++, run, run->asks_for_victim ? "frame" : "page", reference_cell);
    for (size_t frame = 0; frame < frames; frame++, row++) {
        *table_cell(&table, row, 0) = frame_name(frame);
        for (size_t i = 0; i < run->snapshot_count; i++)
            *table_cell(&table, row, i + 1) = frame_cell(run, &run->snapshots[i], frame);
    }
    table.footer = row;
    if (!run->asks_for_victim) {
        fill_row(&table, row++, run, "fault", fault_cell);
        fill_row(&table, row++, run, "evicted", evicted_cell);
    }
    if (run->figures[FIGURE_WRITES] > 0)
        fill_row(&table, row++, run, "writes", writes_cell);
    if (run->policy->drop)
        fill_row(&table, row++, run, "size", size_cell);
    if (run_heeds(run, OPTION_TLB))
        fill_row(&table, row++, run, "TLB", tlb_cell);
    if (run_heeds(run, OPTION_TAU))
        fill_row(&table, row++, run, "time", time_cell);
    table.rows = row;
    table.aligns_left = true;
    print_legend(run, format);
    table_print(&table, format);
}
