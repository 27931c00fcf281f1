/* All that a command reads: one string or trace, or several that take turns as processes. */
#include "input/input.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "input/examples.h"

static bool is_example(const char *operand)
{
    return strncmp(operand, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) == 0;
}

/* Whether OPERAND names a file, or was surely meant to. */
static bool is_path(const char *operand)
{
    const char *dot = strrchr(operand, '.');
    struct stat status;

    if (stat(operand, &status) == 0)
        return !S_ISDIR(status.st_mode) || operand[1] || !isalnum((unsigned char)*operand);
    if (strpbrk(operand, ",;|#\n"))
        return false;
    return (dot && isalpha((unsigned char)dot[1]) && !strchr(dot, ' ') &&
            !strstr(operand, "...")) ||
           (strpbrk(operand, "/\\_") && !isdigit((unsigned char)*operand));
}

static bool is_trace(const char *operand)
{
    return strcmp(operand, "-") == 0 || is_example(operand) || is_path(operand);
}

static void open_reader(struct input *input, const char *operand, bool is_string)
{
    struct reader *reader = &input->readers[input->reader_count++];

    if (is_string) {
        reader_init(reader, file_of_string(text("%s\n", operand)), "the string", input->reading);
    } else if (strcmp(operand, "-") == 0) {
        reader_init(reader, stdin, "standard input", input->reading);
    } else {
        FILE *file = is_example(operand) ? example_open(operand + strlen(EXAMPLE_PREFIX))
                                         : file_open(operand, "r");

        reader_init(reader, file, shown(operand), input->reading);
    }
}

static bool has_several_pages(const char *operand)
{
    return strpbrk(operand, " \t\n") || strchr(operand, ',') != strrchr(operand, ',');
}

/* A word beside a whole string has most likely strayed from a list, as in --frames 3 4 '1 2 3'. */
static void check_no_stray_word(char **operands, size_t count)
{
    const char *string = NULL, *word = NULL;

    for (size_t i = count; i-- > 0;)
        *(has_several_pages(operands[i]) ? &string : &word) = operands[i];
    if (string && word)
        refuse("'%s' stands apart from the string '%s'; write a list with commas and no spaces, as "
               "in --frames 3,4, and the whole string in one pair of quotes",
               shown(word), shown(string));
}

void input_open(struct input *input, char **operands, size_t count)
{
    size_t whole = 0, dashes = 0;
    char *joined = NULL;

    if (input->reading.columns && input->reading.format && input->reading.format != TRACE_CSV)
        refuse("--columns and --input both say what a line holds; give one of them");
    input->readers = allocate(MAX_TRACES, sizeof(struct reader));
    if (count == 0 && isatty(STDIN_FILENO))
        refuse("sim needs a reference string, a file or -, as in: clockhand sim '2 3 2 1 5'");
    if (count == 0)
        open_reader(input, "-", false);

    /* A string that was typed without quotes comes as many operands, of a word each. */
    for (size_t i = 0; i < count; i++) {
        whole += is_trace(operands[i]) || strchr(operands[i], ' ');
        dashes += strcmp(operands[i], "-") == 0;
    }
    if (whole == count && count > MAX_TRACES)
        refuse("at most %d traces can take turns, and here are %zu", MAX_TRACES, count);
    if (whole == count && dashes > 1)
        refuse("standard input can be only one of the traces; name - once");
    for (size_t i = 0; i < count; i++) {
        if (whole == count)
            open_reader(input, operands[i], !is_trace(operands[i]));
        else if (is_path(operands[i]) && strlen(operands[i]) > 1)
            refuse("cannot tell what '%s' is beside the other words; give files alone, or one "
                   "string in quotes",
                   shown(operands[i]));
        else
            text_append(&joined, " ", "%s", operands[i]);
    }
    if (joined) {
        check_no_stray_word(operands, count);
        open_reader(input, joined, true);
    }
}

/* Whether --pid leaves ACCESS in. Only in a record does a tick belong to one process. */
static bool is_kept(const struct input *input, const struct reader *reader, struct access access)
{
    if (input->pid == ANY_PID ||
        (access.kind == ACCESS_TICK && reader->reading.format != TRACE_RECORD))
        return true;
    if (reader->processes.names)
        return reader->processes.names[access.process].pid == input->pid;
    return access.process == input->pid;
}

/* Moves up to MOST of the current reader's waiting accesses into the batch. */
static size_t take(struct input *input, size_t most)
{
    struct reader *reader = &input->readers[input->current];
    const struct access *from = &reader->accesses[reader->taken];
    size_t count = MIN(most, reader->count - reader->taken);

    reader->taken += count;
    for (size_t i = 0; i < count; i++) {
        struct access access = from[i];

        if (!is_kept(input, reader, access))
            continue;
        if (input->reader_count > 1)
            access.process = access.process * MAX_TRACES + input->current;
        input->had_reference[input->current] |= access.kind != ACCESS_TICK;
        input->gathered[input->count++] = access;
    }
    return count;
}

static void check_ended(const struct input *input)
{
    const struct reader *reader = &input->readers[input->current];

    if (input->had_reference[input->current])
        return;
    if (input->pid != ANY_PID)
        refuse("%s has no references of pid %" PRIu64 "; leave --pid out to read them all",
               reader->source.name, input->pid);
    if (input->reading.skip)
        refuse("%s has no references after line %" PRIu64 "; lower --skip", reader->source.name,
               input->reading.skip);
    refuse("%s is empty: it has no references; %s", reader->source.name,
           reader->is_lackey ? "give valgrind --trace-mem=yes"
                             : "give some, as in '2 3 2 1 5'; # starts a comment, and valgrind "
                               "writes to standard error");
}

static void check_units_agree(const struct input *input)
{
    const struct reader *first = &input->readers[0], *reader = &input->readers[input->current];

    if (first->unit && reader->unit && reader->unit != first->unit)
        refuse("%s is %s, but %s is %s; traces that take turns must be of one kind",
               first->source.name, reader_describe(first), reader->source.name,
               reader_describe(reader));
}

static bool gather(struct input *input)
{
    size_t ended = 0;

    input->batch = input->gathered;
    input->count = 0;
    while (input->count < BATCH_SIZE && ended < input->reader_count) {
        uint64_t turn = input->reader_count > 1 ? input->quantum : UINT64_MAX;

        if (reader_fill(&input->readers[input->current])) {
            check_units_agree(input);
            input->turn_used +=
                take(input, MIN(BATCH_SIZE - input->count, turn - input->turn_used));
            ended = 0;
        } else {
            check_ended(input);
            input->turn_used = turn;
            ended++;
        }
        if (input->turn_used == turn) {
            input->current = (input->current + 1) % input->reader_count;
            input->turn_used = 0;
        }
    }
    return input->count > 0;
}

bool input_next(struct input *input)
{
    struct reader *reader = &input->readers[0];

    if (input->reader_count > 1 || input->pid != ANY_PID || !input->had_reference[0])
        return gather(input);
    if (!reader_fill(reader))
        return false;
    input->batch = &reader->accesses[reader->taken];
    input->count = MIN(BATCH_SIZE, reader->count - reader->taken);
    reader->taken += input->count;
    return true;
}

double input_share_read(const struct input *input)
{
    double read = 0, size = 0;

    for (size_t i = 0; i < input->reader_count; i++) {
        if (input->readers[i].source.size == 0)
            return -1;
        read += input->readers[i].source.bytes_read;
        size += input->readers[i].source.size;
    }
    return read / size;
}

bool input_reads(const struct input *input, const char *path)
{
    struct stat named, open;

    for (size_t i = 0; i < input->reader_count; i++) {
        int descriptor = fileno(input->readers[i].source.given_file);

        if (descriptor >= 0 && fstat(descriptor, &open) == 0 && S_ISREG(open.st_mode) &&
            stat(path, &named) == 0 && named.st_dev == open.st_dev && named.st_ino == open.st_ino)
            return true;
    }
    return false;
}

bool input_has_processes(const struct input *input)
{
    const struct reader *reader = &input->readers[0];
    bool has_pids =
        input_is_record(input) || reader->processes.names ||
        (reader->reading.format == TRACE_CSV && reader->table.columns.at[COLUMN_PID] >= 0);

    return input->reader_count > 1 || (has_pids && input->pid == ANY_PID);
}

const char *input_process_name(const struct input *input, uint32_t process)
{
    bool is_alone = input->reader_count == 1;
    uint32_t trace = is_alone ? 0 : process % MAX_TRACES;
    uint32_t within = is_alone ? process : process / MAX_TRACES;
    const struct process_name *names = input->readers[trace].processes.names;

    if (is_alone)
        return names ? names[within].typed : text("p%" PRIu32, within);
    if (names)
        return text("p%" PRIu32 ".%s", trace + 1, names[within].typed);
    if (within == 0)
        return text("p%" PRIu32, trace + 1);
    return text("p%" PRIu32 ".%" PRIu32, trace + 1, within);
}
