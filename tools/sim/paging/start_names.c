/* Finds out which of the input's pages a starting state names. The input's own reader does it. */
#include <string.h>
#include <strings.h>

#include "paging/start.h"

void start_open_names(const struct start *start, struct input *input)
{
    char *names = NULL;

    for (uint32_t i = 0; i < start->count; i++)
        text_append(&names, " ", "%s", start->pages[i].name);
    input->reading = (struct reading){.format = TRACE_STRING, .radix = input->reading.radix};
    input->pid = ANY_PID;
    input->readers = allocate(1, sizeof(struct reader));
    input->reader_count = 1;
    /* The tick keeps a lone 42 from being read as the pages 4 and 2. */
    reader_init(input->readers, file_of_string(text("%s |\n", names)), "--start", input->reading);
    input_next(input);

    bool are_pages = input->count == start->count + 1;

    for (uint32_t i = 0; are_pages && i < start->count; i++)
        are_pages = input->batch[i].kind == ACCESS_READ;
    if (!are_pages)
        refuse("--start: cannot read '%s' as %s; name each as 7, P or A0, with + after it for M=1",
               shown(names), text_count(start->count, "page"));
}

/* INPUT's number for the process that the state calls NAME. */
static uint32_t process_in(struct input *input, const struct process_name *name)
{
    if (input->reader_count == 1 && input->readers->processes.names)
        return process_named(&input->readers->processes, name->typed, strlen(name->typed));

    uint64_t process = name->pid - (input->reader_count > 1);

    if (process >= (input->reader_count > 1 ? input->reader_count : MAX_PID + 1) ||
        strcasecmp(input_process_name(input, process), name->typed) != 0)
        refuse("--start: the input has no process %s; name its pages as the table does, as in p1:0",
               name->typed);
    return process;
}

static void check_same_kind(const struct input *names, const struct input *input)
{
    if (input_is_record(input) || input->pid != ANY_PID)
        refuse("--start goes neither with a record nor with --pid; give it a string or a trace");
    if ((names->readers->unit == UNIT_LETTERS) != (input->readers->unit == UNIT_LETTERS) ||
        (!input->shares_pages && input_has_processes(names) != input_has_processes(input)))
        refuse("--start is %s, but the input is %s%s; name the pages in the same way in both",
               reader_describe(names->readers), reader_describe(input->readers),
               input->reader_count > 1 ? ", of processes whose pages are such as p1:0" : "");
}

void start_enter_pages(struct start *start, struct input *input, struct stream *stream)
{
    struct input *names = allocate(1, sizeof(*names));

    names->reading.radix = input->reading.radix;
    start_open_names(start, names);
    check_same_kind(names, input);
    for (uint32_t i = 0; i < start->count; i++) {
        struct start_page *page = &start->pages[i];
        struct access access = names->batch[i];

        if (input_has_processes(names))
            access.process = process_in(input, &names->readers->processes.names[access.process]);
        page->process = access.process;
        page->id = stream_add_page(stream, &access);
        if (page->id != i)
            refuse("--start has page %s in two frames; a page is in one frame at most",
                   shown(page->name));
    }
}
