/* Runs as JSON, for scripts and for the plots. */
#include <math.h>
#include <string.h>

#include "common/json.h"
#include "common/quantity.h"
#include "paging/working_set_curve.h"
#include "print/print.h"

static const char *key_of(enum sim_option option)
{
    char *key =
        text("%s%s", sim_options[option].name, sim_options[option].kind == TAKES_TIME ? "_ns" : "");

    for (char *dash = key; (dash = strchr(dash, '-'));)
        *dash = '_';
    return key;
}

static void write_options(struct json *json, const struct run *run)
{
    json_open(json, "options", '{');
    for (enum sim_option option = 0; option < RUN_OPTIONS; option++) {
        uint64_t value = run->value[option];

        if (!run_heeds(run, option))
            continue;
        if (sim_options[option].kind == TAKES_WORD)
            json_string(json, key_of(option), sim_options[option].words[value]);
        else if (sim_options[option].kind == TAKES_TIME)
            json_real(json, key_of(option), (double)value / NANOSECOND);
        else
            json_integer(json, key_of(option), value);
    }
    json_close(json, '}');
}

/* Leaves the run's object open. */
static void open_run(struct json *json, const struct run *run)
{
    uint64_t mark = memory_mark();

    json_open(json, NULL, '{');
    write_options(json, run);
    json_string(json, "read_as",
                !run->asks_for_victim ? reader_describe(&run->stream->input->readers[0])
                : run->stream->ticks  ? "R bits"
                                      : "a starting state");
    json_integer(json, "references", run->stream->total);
    json_integer(json, "distinct_pages", stream_pages_referenced(run->stream));
    for (enum figure figure = 0; figure < FIGURES; figure++)
        if (!isnan(run->figures[figure]))
            json_real(json, figure_kinds[figure].key, run->figures[figure]);
    if (run->is_from_kernel)
        json_bool(json, "from_kernel", true);
    if (run->beaten_by)
        json_bool(json, "belady_anomaly", true);
    memory_release_since(mark);
}

static void write_frames(struct json *json, const char *key, const uint32_t *frames, size_t count)
{
    if (!frames)
        return;
    json_open(json, key, '[');
    for (size_t i = 0; i < count; i++)
        json_integer_if(json, NULL, frames[i] != NO_FRAME, frames[i]);
    json_close(json, ']');
}

static void write_frame(struct json *json, const struct run *run, const struct frame_state *state)
{
    unsigned shows = run->policy->shows;

    if (state->page == NO_PAGE) {
        json_string(json, NULL, NULL);
        return;
    }
    json_open(json, NULL, '{');
    json_string(json, "page", stream_page_name(run->stream, state->page));
    if (shows & SHOWS_R)
        json_integer(json, "r", state->referenced);
    json_integer(json, "m", state->modified);
    if (shows & SHOWS_LAST_USE)
        json_integer(json, "last_use", state->last_use);
    if (shows & (SHOWS_COUNTER | SHOWS_COUNTER_BITS))
        json_integer(json, "counter", state->counter);
    if (run_shows_matrix(run))
        json_string(json, "row", bits_text(state->counter, run->rows));
    json_close(json, '}');
}

static void write_snapshot(struct json *json, const struct run *run,
                           const struct snapshot *snapshot)
{
    json_open(json, snapshot->title, '{');
    if (is_tick(snapshot->reference) && !snapshot->title) {
        json_bool(json, "tick", true);
    } else if (!snapshot->title) {
        json_string(json, "page", stream_page_name(run->stream, snapshot->reference.page));
        json_bool(json, "write", snapshot->reference.is_write);
        json_bool(json, "fault", snapshot->loaded != NO_FRAME);
    }
    if (run->policy->shows & SHOWS_HAND)
        json_integer(json, "hand", snapshot->hand);
    json_open(json, "frames", '[');
    for (size_t frame = 0; frame < run->rows; frame++)
        write_frame(json, run, &snapshot->frames[frame]);
    json_close(json, ']');
    json_close(json, '}');
}

/* A state with a title stands under that key, so that `steps` has only references and ticks. */
static void write_snapshots(struct json *json, const struct run *run)
{
    const struct snapshot *end = run->snapshots + run->snapshot_count;

    for (const struct snapshot *snapshot = run->snapshots; snapshot < end; snapshot++)
        if (snapshot->title)
            write_snapshot(json, run, snapshot);
    json_open(json, "steps", '[');
    for (const struct snapshot *snapshot = run->snapshots; snapshot < end; snapshot++)
        if (!snapshot->title)
            write_snapshot(json, run, snapshot);
    json_close(json, ']');
}

static void write_processes(struct json *json, const struct run *run)
{
    json_open(json, "processes", '[');
    for (size_t place = 0; place < run->stream->processes.count; place++) {
        json_open(json, NULL, '{');
        json_string(json, "name", stream_process_name(run->stream, place));
        json_integer(json, "faults", run->processes[place].faults);
        json_integer(json, "references", run->stream->process_references[place]);
        if (run_is_local(run))
            json_integer(json, "frames", run->processes[place].frames);
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void write_outcome(struct json *json, const struct run *run)
{
    const struct victim *victim = &run->victim;
    uint64_t mark = memory_mark();

    if (run->start && run->policy->choose) {
        json_string(json, "victim",
                    victim->reason ? stream_page_name(run->stream, victim->page) : NULL);
        json_integer_if(json, "victim_frame", victim->reason, victim->frame);
        json_string(json, "reason", victim->reason);
    }
    if (run->dirty) {
        json_open(json, "dirty_pages", '[');
        for (size_t i = 0; i < run->dirty_count; i++)
            json_string(json, NULL, stream_page_name(run->stream, run->dirty[i]));
        json_close(json, ']');
    }
    if (run->processes)
        write_processes(json, run);
    memory_release_since(mark);
}

void print_json(const struct study *study)
{
    struct json json = {.file = stdout};

    for (const struct run *run = study->runs; run < study->runs + study->asked_count; run++) {
        open_run(&json, run);
        write_frames(&json, "loaded", run->loaded, run->seen);
        write_frames(&json, "translated", run->translated, run->seen);
        write_outcome(&json, run);
        if (run->rows)
            write_snapshots(&json, run);
        json_close(&json, '}');
    }
}

void print_plot_data(const struct study *study, FILE *file)
{
    struct json json = {.file = file};

    for (const struct run *run = study->runs; run < study->runs + study->run_count; run++) {
        open_run(&json, run);
        json_bool(&json, "is_yardstick", run->is_yardstick);
        if (run->sizes) {
            json_integer(&json, "size_stride", run->sizes->stride);
            write_frames(&json, "sizes", run->sizes->sizes, run->sizes->count);
            json_open(&json, "working_set", '[');
            working_set_curve_write(run->stream->working_set_curve, &json);
            json_close(&json, ']');
        }
        json_close(&json, '}');
    }
}
