/* One string or trace, turned into accesses a chunk at a time. */
#pragma once

#include "input/process_names.h"
#include "input/scan.h"
#include "input/source.h"

#define MAX_PID          16777215
#define MAX_ACCESS_SIZE  4096
#define RECORD_PAGE_SIZE 4096

struct access {
    uint64_t address; /* or a page number, or a letter's place in the alphabet */
    uint32_t process;
    uint16_t size;
    uint8_t kind;
    bool in_text; /* in I-space, whose pages are not D-space's */
};

enum trace_format {
    TRACE_UNKNOWN,
    TRACE_STRING,
    TRACE_ACCESS_FIRST,
    TRACE_ADDRESS_FIRST,
    TRACE_PIN,
    TRACE_CSV, /* or any other table of columns */
    TRACE_DINERO,
    TRACE_RECORD,
};

/* What an access's address is. */
enum unit { UNIT_UNKNOWN, UNIT_PAGES, UNIT_LETTERS, UNIT_ADDRESSES };

/* What the user said of the input. */
struct reading {
    enum trace_format format;
    unsigned radix;      /* of numbers without 0x; 0 leaves it to the format */
    uint64_t page_size;  /* 0 if it was not given */
    const char *columns; /* the list of --columns, or NULL */
    uint64_t skip;       /* lines to pass over */
};

enum column { COLUMN_PLACE, COLUMN_ACCESS, COLUMN_IS_WRITE, COLUMN_PID, COLUMN_SIZE, COLUMN_KINDS };

struct columns {
    int at[COLUMN_KINDS]; /* counted from 0; -1 if there is none */
    enum unit unit;       /* of COLUMN_PLACE */
    char delimiter;
};

struct reader {
    struct source source;
    struct reading reading; /* completed from the first chunk that holds anything */
    enum unit unit;
    bool is_detected, is_hexadecimal, is_lackey, is_per_character, may_doubt_size;
    uint64_t frames;           /* what a line such as "Frames: 4" says, or 0 */
    uint64_t line, chunk_line; /* the one being read, and the chunk's first */
    uint64_t sampled;          /* lines of a record that are not exact */
    struct process_names processes;

    struct access *accesses; /* those of the chunk */
    size_t count, taken;

    struct {
        bool in_comment, in_quotes, had_label, had_dashes, names_processes;
        const char *closer; /* the dots after which nothing may follow */
        uint64_t closer_line;
        const char *table_advice; /* how to read it by columns, if its rows are equally wide */
        const char *table_doubt;  /* what to say if it is read as a string all the same, or NULL */
    } string;
    struct {
        struct columns columns;
        uint64_t first_line;
        const char *guessed_list; /* NULL if a header or --columns named the columns */
        bool has_rows, has_empty_access;
    } table;
};

void reader_init(struct reader *reader, FILE *file, const char *name, struct reading reading);
/* Makes sure that an access is waiting to be taken. False at the end. */
bool reader_fill(struct reader *reader);
/* How the input was read, such as "a string of page numbers". */
const char *reader_describe(const struct reader *reader);

/* For the parsers. */

/* Refuses the LENGTH bytes at WORD, and says what would do INSTEAD. */
_Noreturn void reader_refuse(const struct reader *reader, const char *word, size_t length,
                             const char *instead);
/* Says on standard error how else the input may have been meant. */
void reader_doubt(const struct reader *reader, const char *message);
/* The number of the line that AT lies in, which is in the chunk. */
uint64_t reader_line_of(const struct reader *reader, const char *at);

static inline void reader_add(struct reader *reader, struct access access)
{
    reader->accesses[reader->count++] = access;
}

/* Each turns lines at the top of the chunk into blanks: those of --skip, and those of settings. */
void preamble_skip(struct reader *reader);
void preamble_take_settings(struct reader *reader);

/* Each detector looks at the chunk, and if it is in its format, completes reader->reading. */
bool record_detect(struct reader *reader, const char *first_line);
bool header_detect(struct reader *reader);
bool trace_detect(struct reader *reader);
/* This one also doubts or refuses a table that would otherwise pass for a string. */
bool grid_detect(struct reader *reader);

void record_parse_line(struct reader *reader, const char *line);
void trace_parse_line(struct reader *reader, const char *line);
void string_parse(struct reader *reader);

/* Doubts or refuses a string whose commas may set off thousands. Call it before parsing. */
void string_check_thousands(struct reader *reader);
/* Says how else a string may have been meant. Call it after parsing the first chunk. */
void string_voice_doubts(struct reader *reader);
