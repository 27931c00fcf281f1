/* Divides the frames among the processes, for local replacement. */
#include "paging/quotas.h"

#include <string.h>
#include <strings.h>

struct quotas *quotas_read(const char *list)
{
    struct quotas *quotas = allocate(1, sizeof(*quotas));
    char **items = arguments_split(list, ",", &quotas->count);

    quotas->named = allocate(quotas->count, sizeof(struct quota));
    for (size_t i = 0; i < quotas->count; i++) {
        size_t count;
        char **parts = arguments_split(items[i], "=", &count);

        if (count != 2 || !*parts[0])
            refuse("--quota: cannot read '%s'; name each process and its frames, as in A=3,B=2",
                   shown(items[i]));

        uint64_t frames = arguments_number("--quota", parts[1]);

        quotas->total += MIN(frames, MAX_FRAMES + 1);
        if (frames == 0 || quotas->total > MAX_FRAMES)
            refuse("--quota %s: a process needs at least 1 frame, and all have at most %d",
                   shown(items[i]), MAX_FRAMES);
        quotas->named[i] = (struct quota){parts[0], frames};
    }
    return quotas;
}

/* The place in STREAM's list of the process that the user calls NAME. 2 may stand for p2. */
static size_t place_of_name(const struct stream *stream, const char *name)
{
    char *known = NULL;

    for (size_t place = 0; place < stream->processes.count; place++) {
        const char *own = stream_process_name(stream, place);

        if (strcasecmp(own, name) == 0 || strcasecmp(own, text("p%s", name)) == 0)
            return place;
        text_append(&known, ", ", "%s", own);
    }
    refuse("--quota: the input has no process '%s'; it has %s", shown(name), shown(known));
}

static void give_named(struct run *run)
{
    const struct quotas *quotas = run->quotas;

    if (quotas->total > run->value[OPTION_FRAMES])
        refuse("--quota gives out %" PRIu64 " frames, but there are only %" PRIu64
               "; give --frames %" PRIu64 ", or smaller quotas",
               quotas->total, run->value[OPTION_FRAMES], quotas->total);
    for (const struct quota *quota = quotas->named; quota < quotas->named + quotas->count;
         quota++) {
        struct process_result *result = &run->processes[place_of_name(run->stream, quota->process)];

        if (result->frames)
            refuse("--quota names %s twice; give it once", shown(quota->process));
        result->frames = quota->frames;
    }
}

/* How many frames the process at PLACE has in the starting state. */
static uint32_t frames_held(const struct run *run, size_t place)
{
    uint32_t held = 0;

    for (uint32_t i = 0; run->start && i < run->start->count; i++)
        held += stream_process_place(run->stream, run->start->pages[i].process) == place;
    return held;
}

void quotas_divide(struct run *run)
{
    size_t count = run->stream->processes.count;
    uint64_t left = run->value[OPTION_FRAMES], others = count;
    bool keeps_what_is_held = !run->quotas && run->start && run->start->count == left;

    if (run->quotas) {
        give_named(run);
        left -= run->quotas->total;
        others -= run->quotas->count;
    }
    for (size_t place = 0; place < count; place++) {
        uint32_t *frames = &run->processes[place].frames, held = frames_held(run, place);

        if (!*frames)
            *frames = keeps_what_is_held ? held : left / others;
        if (*frames == 0)
            refuse("--alloc fixed leaves no frame of the %" PRIu64 " for process %s; give more "
                   "--frames",
                   run->value[OPTION_FRAMES], stream_process_name(run->stream, place));
        if (*frames < held)
            refuse("process %s has %" PRIu32 " frames in --start, but a share of only %" PRIu32
                   "; give it that many with --quota",
                   stream_process_name(run->stream, place), held, *frames);
    }
}
