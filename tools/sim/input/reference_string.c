/* Reference strings, as people type and paste them. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "common/quantity.h"
#include "input/cells.h"
#include "input/plain.h"

static bool is_digit(const char *at)
{
    return isdigit((unsigned char)*at);
}

static bool is_letter(const char *at)
{
    return isalpha((unsigned char)*at);
}

static bool is_access_letter(const char *at)
{
    return (*at | ' ') == 'r' || (*at | ' ') == 'w';
}

static uint8_t kind_of(const char *access_letter)
{
    return (*access_letter | ' ') == 'w' ? ACCESS_WRITE : ACCESS_READ;
}

/* A word runs to the next mark, but takes in the point of 4.5 or trace.txt. */
static const char *word_end(const char *at)
{
    size_t length;

    while (*at && (!mark_at(at, &length) || (*at == '.' && isalnum((unsigned char)at[1])) ||
                   (*at == '\xa0' && (unsigned char)at[-1] >= 0x80)))
        at++;
    return at;
}

/* The option under which WORD could be read, with the reason for it; or NULL. */
static const char *option_for_word(const struct reader *reader, const char *word, const char *end)
{
    struct cell cell = {word, end - word};
    uint64_t number;

    if (reader->unit && is_letter(word) && end[-1] == ':')
        return "a label or a line of settings may only stand at the top, so move it there";
    if (reader->string.table_advice)
        return reader->string.table_advice;
    if (is_digit(word) && word[strspn(word, DIGITS)] == ':')
        return "if it is a process and its page, put p before each, as in p1:0";
    if (reader->unit != UNIT_LETTERS && reader->unit && !reader->reading.page_size &&
        !reader->string.names_processes && cell_number(cell, 10, &number))
        return "if all are addresses, give the size of a page, as in --page-size 4K";
    if (!reader->reading.radix && cell_number(cell, 16, &number))
        return "if all are hexadecimal, give --radix 16";
    if (!reader->unit && *line_with_content(line_next(word)))
        return text("if this line is a title, give --skip %" PRIu64, reader->line);
    return NULL;
}

static _Noreturn void refuse_word(const struct reader *reader, const char *word, const char *end)
{
    static const char *const rules[] = {
        [UNIT_UNKNOWN] = "a reference is a page number or one letter, as in '4 9w 4 2' or 'P Q P'",
        [UNIT_PAGES] = "the references before it are page numbers, such as 7, or 7w for a write",
        [UNIT_LETTERS] = "the references before it are letters, such as P, or P(w) for a write",
        [UNIT_ADDRESSES] = ("the references before it are addresses, such as 0x1a2c, or 0x1a2cw "
                            "for a write"),
    };
    const char *rule = reader->string.names_processes
                           ? "each reference here is a process and its page, such as A0 or p1:0"
                           : rules[reader->unit];
    const char *option = option_for_word(reader, word, end);

    reader_refuse(reader, word, end - word, option ? text("%s; %s", rule, option) : rule);
}

/* The length of the process's name that starts WORD, as in A0, A:0, p1:0 or p1:Q; or 0. */
static size_t name_length(const char *word)
{
    size_t length = process_name_length(word);

    if (length && word[length] == ':' &&
        (is_digit(word + length + 1) ||
         (is_digit(word + length - 1) && is_letter(word + length + 1) &&
          !is_access_letter(word + length + 1))))
        return length;
    if (!is_letter(word) || !is_digit(word + 1))
        return 0;

    const char *after = word + 1 + strspn(word + 1, DIGITS);

    return !isalnum((unsigned char)after[is_access_letter(after)]);
}

/*
 * Whether the string that starts at WORD is of pages of processes. P4, R4 and W4 are plain pages
 * unless other names stand beside them, and a name before the first page alone is a label.
 */
static bool names_processes(const struct reader *reader, const char *at)
{
    size_t words = 0, length;
    bool has_own_name = false, may_be_label = false;

    while (*at && !(has_own_name && words > 1)) {
        if (mark_at(at, &length)) {
            at = *at == '#' ? line_end(at) : at + length;
            continue;
        }

        const char *end = word_end(at + 1);

        length = name_length(at);
        if (length && (at[length] == ':' || reader->reading.radix != 16)) {
            has_own_name |= at[length] == ':' || !strchr("PRWprw", *at);
            may_be_label = at[length] == ':' && !is_digit(at + length - 1);
            words++;
        } else if (words == 0 || end - at > 1 || !is_access_letter(at)) {
            return false;
        }
        at = end;
    }
    return has_own_name && (words > 1 || !may_be_label);
}

/* A spreadsheet's row may start with a cell such as "Page". Returns what follows it, or WORD. */
static const char *skip_heading_cell(const char *word)
{
    struct cell cell = {word, strcspn(word, ",;\t\n")};
    bool is_heading = cell_is_among(cell, " page pages string reference references "
                                          "referencestring pagereferences ");

    return is_heading && word[cell.length] != '\n' ? word + cell.length : word;
}

/* Skips a label such as "Reference string:" or "w =", if one starts at WORD. */
static const char *skip_label(struct reader *reader, const char *word)
{
    if (reader->unit || reader->string.had_label || reader->string.names_processes ||
        is_digit(word))
        return word;

    const char *end = word + strcspn(word, ":=#\n");
    const char *wide_colon = strstr(word, "：");

    if (wide_colon && wide_colon < end)
        end = wide_colon + strlen("：") - 1;
    else if ((*end != ':' && *end != '=') || end[1] == '>' ||
             (end == word + 1 && is_access_letter(end + 1))) /* P => Q, or P:w */
        return skip_heading_cell(word);
    reader->string.had_label = true;
    return end + 1;
}

/* Reads 4942 or PQPR as one page per character, if it is all there is. */
static bool read_characters(struct reader *reader, const char *word, const char *end)
{
    bool are_digits = is_digit(word);
    size_t length;

    if (reader->unit || reader->count || !reader->source.is_last || end - word < 2 ||
        reader->reading.page_size || reader->reading.radix)
        return false;
    for (const char *at = word; at < end; at++)
        if (are_digits ? !is_digit(at) : !is_letter(at))
            return false;
    for (const char *at = end; *at; at = *at == '#' ? line_end(at) : at + length)
        if (!mark_at(at, &length) || *at == '|')
            return false;
    reader->unit = are_digits ? UNIT_PAGES : UNIT_LETTERS;
    reader->is_per_character = true;
    for (; word < end; word++)
        reader_add(reader, (struct access){.address = (*word | ' ') - (are_digits ? '0' : 'a')});
    return true;
}

static unsigned radix_of(const struct reader *reader)
{
    return reader->reading.radix ? reader->reading.radix : 10;
}

/* Reads the rarer spellings that `translate` takes, such as 4K, 2^12 and 1_000. */
static bool read_quantity(const char **at, const char *end, unsigned radix, uint64_t *number)
{
    uint64_t mark = memory_mark();
    int length = end - *at - is_access_letter(end - 1);
    bool is_read = quantity_read_number(text("%.*s", length, *at), radix, number);

    memory_release_since(mark);
    *at += length;
    return is_read;
}

/* Reads the number at *AT, in a word that runs to END. One with a mark or a unit is an address. */
static enum unit read_string_number(struct reader *reader, const char **at, const char *end,
                                    uint64_t *number)
{
    const char *start = *at;
    unsigned radix = radix_of(reader), marked = quantity_marked_radix(start, radix);
    bool has_unit = false;

    if (!quantity_scan(at, radix, number))
        return UNIT_UNKNOWN;
    if (*at < end && !is_access_letter(*at) && **at != ':' && **at != '/') {
        *at = start;
        if (!read_quantity(at, end, radix, number))
            return UNIT_UNKNOWN;
        has_unit = radix != 16 && is_letter(*at - 1);
    }
    reader->is_hexadecimal |= marked == 16 || radix == 16;
    if (marked || has_unit || reader->reading.page_size)
        return UNIT_ADDRESSES;
    return *number == 0 && reader->unit == UNIT_ADDRESSES ? UNIT_ADDRESSES : UNIT_PAGES;
}

/* Reads 7, 7w, 7:w, W7, P7, 0x1a2c, P or Pw. Returns its unit, or UNIT_UNKNOWN. */
static enum unit read_reference(struct reader *reader, const char *at, const char *end,
                                struct access *access)
{
    unsigned radix = radix_of(reader);
    enum unit unit = UNIT_LETTERS;

    if (reader->string.names_processes) {
        size_t length = name_length(at);

        if (length == 0)
            return UNIT_UNKNOWN;
        access->process = process_named(&reader->processes, at, length);
        at += length + (at[length] == ':');
    } else if ((is_access_letter(at) || (*at | ' ') == 'p') && is_digit(at + 1)) {
        access->kind = kind_of(at++);
    }
    if (is_letter(at) && radix == 10 && !quantity_marked_radix(at, radix))
        access->address = (*at++ | ' ') - 'a';
    else if (!(unit = read_string_number(reader, &at, end, &access->address)))
        return UNIT_UNKNOWN;
    at += at + 2 == end && (*at == ':' || *at == '/');
    if (at + 1 == end && is_access_letter(at))
        access->kind = kind_of(at++);
    return at == end ? unit : UNIT_UNKNOWN;
}

/* Reads the (w) or the prime that may follow a page at AT. */
static const char *read_suffix(struct reader *reader, const char *at, struct access *access)
{
    const char *bracket = skip_blanks(at);
    size_t length;

    if (*bracket == '(' && is_access_letter(bracket + 1) && bracket[2] == ')') {
        access->kind = kind_of(bracket + 1);
        return bracket + 3;
    }
    if (mark_at(at, &length) != MARK_QUOTE || reader->string.in_quotes)
        return at;
    access->kind = ACCESS_WRITE;
    return at + length;
}

/* Skips the dash of 4-9-4-2, if one is at AT, just after WORD. A lone 1-5 may mean a range. */
static const char *skip_joining_dash(struct reader *reader, const char *word, const char *at)
{
    size_t length, next_length;

    if (mark_at(at, &length) != MARK_DASH)
        return at;
    if (is_digit(at + length) && !reader->string.had_dashes) {
        const char *end = word_end(at + length);
        struct access ignored;

        if (mark_at(read_suffix(reader, end, &ignored), &next_length) != MARK_DASH)
            reader_refuse(reader, word, end - word,
                          "it may be a range or two pages; write every page out, between spaces");
        reader->string.had_dashes = true;
    }
    return at + length;
}

/* Takes the W of "9 W" as the access of the number before it. */
static bool read_lone_access(struct reader *reader, const char *word, const char *end)
{
    if (end - word != 1 || !is_access_letter(word) || reader->unit == UNIT_LETTERS ||
        reader->count == 0 || reader->accesses[reader->count - 1].kind != ACCESS_READ)
        return false;
    reader->accesses[reader->count - 1].kind = kind_of(word);
    return true;
}

static const char *read_word(struct reader *reader, const char *word)
{
    if (!reader->unit)
        reader->string.names_processes = names_processes(reader, word);

    const char *end = word_end(word + 1), *after_label = skip_label(reader, word);
    struct access access = {0};

    if (after_label != word)
        return after_label;
    if ((reader->unit && end - word == 3 && strncasecmp(word, "and", 3) == 0) ||
        read_characters(reader, word, end) || read_lone_access(reader, word, end))
        return end;
    if (reader->string.closer) {
        reader->line = reader->string.closer_line;
        reader_refuse(reader, reader->string.closer, strlen(reader->string.closer),
                      "dots may only start or end a string; write every reference out");
    }

    enum unit unit = read_reference(reader, word, end, &access);

    if (!unit || (reader->unit && unit != reader->unit))
        refuse_word(reader, word, end);
    reader->unit = unit;
    end = read_suffix(reader, end, &access);
    reader_add(reader, access);
    return skip_joining_dash(reader, word, end);
}

static const char *read_mark(struct reader *reader, const char *at, enum mark mark, size_t length)
{
    const char *next = at + length;

    if (mark == MARK_LINE_END) {
        reader->line++;
    } else if (mark == MARK_COMMENT) {
        if (!reader->string.in_comment && !starts_comment(at))
            refuse_word(reader, at, word_end(next));
        next = line_end(at);
        reader->string.in_comment = !*next;
    } else if (mark == MARK_TICK) {
        reader_add(reader, (struct access){.kind = ACCESS_TICK});
    } else if (mark == MARK_QUOTE) {
        reader->string.in_quotes = !reader->string.in_quotes;
    } else if (mark == MARK_DASH && is_digit(next)) {
        reader_refuse(reader, at, word_end(next) - at,
                      "a page cannot be negative; they start at 0");
    } else if (mark == MARK_STOP && is_digit(next)) {
        refuse_word(reader, at, word_end(next));
    } else if ((mark == MARK_STOP || mark == MARK_ELLIPSIS) && reader->unit) {
        reader->string.closer = text("%.*s", (int)length, at);
        reader->string.closer_line = reader->line;
    }
    return next;
}

void string_parse(struct reader *reader)
{
    const char *at = reader->source.start;
    enum unit plain_unit = reader->reading.page_size ? UNIT_ADDRESSES : UNIT_PAGES;

    if (reader->string.in_comment)
        at = read_mark(reader, at, MARK_COMMENT, 0);
    while (*at) {
        size_t length;
        enum mark mark = mark_at(at, &length);

        at = mark ? read_mark(reader, at, mark, length) : read_word(reader, at);
        if (reader->unit == plain_unit && radix_of(reader) == 10 && !reader->string.closer &&
            !reader->string.names_processes)
            at = plain_parse(reader, at);
    }
}
