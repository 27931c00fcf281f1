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
    TRACE_CSV,
    TRACE_RECORD,
};

/* What an access's address is. */
enum unit { UNIT_UNKNOWN, UNIT_PAGES, UNIT_LETTERS, UNIT_ADDRESSES };

/* What the user said of the input. */
struct reading {
    enum trace_format format;
    unsigned radix; /* of numbers without 0x; 0 leaves it to the format */
    bool has_page_size;
};

enum column { COLUMN_PLACE, COLUMN_ACCESS, COLUMN_IS_WRITE, COLUMN_PID, COLUMN_SIZE, COLUMN_KINDS };

struct reader {
    struct source source;
    struct reading reading; /* completed from the first chunk that holds anything */
    enum unit unit;
    bool is_detected, is_hexadecimal, is_lackey, is_per_character;
    uint64_t line;
    uint64_t sampled; /* lines of a record that are not exact */
    struct process_names processes;

    struct access *accesses; /* those of the chunk */
    size_t count, taken;

    struct {
        bool in_comment, in_quotes, had_label, had_dashes, names_processes;
        const char *closer; /* the dots after which nothing may follow */
        uint64_t closer_line;
    } string;
    struct {
        uint64_t header_line;
        char delimiter;
        int columns[COLUMN_KINDS]; /* -1 if there is none */
        bool has_empty_access;
    } csv;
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

static inline void reader_add(struct reader *reader, struct access access)
{
    reader->accesses[reader->count++] = access;
}

void string_parse(struct reader *reader);
/* Each detector looks at the chunk, and if it is in its format, completes reader->reading. */
bool trace_detect(struct reader *reader);
void trace_parse_line(struct reader *reader, const char *line);
bool csv_detect(struct reader *reader);
void csv_parse_line(struct reader *reader, const char *line);
bool record_detect(struct reader *reader, const char *first_line);
void record_parse_line(struct reader *reader, const char *line);
