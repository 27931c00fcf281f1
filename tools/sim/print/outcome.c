/* The answers that are not totals: which page goes next, what is dirty, and whose the faults are.
 */
#include "print/print.h"

enum { MOST_PROCESS_ROWS = 64 };

static const char *victim_text(const struct run *run)
{
    const struct victim *victim = &run->victim;

    return text("page %s, in frame %s: %s.%s", stream_page_name(run->stream, victim->page),
                frame_name(victim->frame), victim->reason,
                victim->is_modified ? " It is dirty, so it must be written first." : "");
}

void print_victim(const struct run *run, const char *name, enum format format)
{
    const char *under = name ? text("%s: ", name) : "";

    if (run->victim.reason)
        note_print(text("%sThe %s to go is %s", under, run->asks_for_victim ? "next" : "first",
                        victim_text(run)),
                   format);
    else if (run->asks_for_victim)
        note_print(text("%sNo page goes next, since a frame is free.", under), format);
}

void print_dirty(const struct run *run, enum format format)
{
    char *names = NULL;

    for (size_t i = 0; i < MIN(run->dirty_count, MOST_ROWS); i++)
        text_append(&names, ", ", "%s", stream_page_name(run->stream, run->dirty[i]));
    if (names)
        note_print(text("Still dirty at the end, and not counted as writes: %s%s.", names,
                        run->dirty_count > MOST_ROWS ? ", and more" : ""),
                   format);
}

void print_processes(const struct run *run, enum format format)
{
    size_t count = run->processes ? run->stream->processes.count : 0;

    if (count < 2)
        return;
    if (count > MOST_PROCESS_ROWS) {
        note_print(text("There are %zu processes; --json gives the faults of each.", count),
                   format);
        return;
    }
    for (size_t place = 0; place < count; place++) {
        const struct process_result *result = &run->processes[place];
        char *note = text("  %-18s %s in %s", text("%s:", stream_process_name(run->stream, place)),
                          text_count(result->faults, "fault"),
                          text_count(run->stream->process_references[place], "reference"));

        if (run_is_local(run))
            text_append(&note, ", ", "with %s", text_count(result->frames, "frame"));
        note_print(note, format);
    }
}
