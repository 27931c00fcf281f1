/* The pieces that every format is made of: lines, blanks, comments, accesses, numbers and marks. */
#include "input/scan.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "lib/macros.h"

const char *line_end(const char *line)
{
    while (*line && *line != '\n')
        line++;
    return line;
}

const char *line_next(const char *line)
{
    line = line_end(line);
    return *line ? line + 1 : line;
}

const char *skip_blanks(const char *at)
{
    for (;;) {
        if (*at == ' ' || *at == '\t' || *at == '\xa0') /* a no-break space of Latin-1 */
            at++;
        else if (at[0] == '\xc2' && at[1] == '\xa0')
            at += 2;
        else
            return at;
    }
}

bool starts_comment(const char *at)
{
    static const char *const cells[] = {"#N/A",  "#REF!",  "#VALUE!", "#DIV/0!", "#NAME?",
                                        "#NUM!", "#NULL!", "#,",      "#;"};

    if (*at != '#')
        return false;
    for (size_t i = 0; i < ARRAY_SIZE(cells); i++)
        if (strncmp(at, cells[i], strlen(cells[i])) == 0)
            return false;
    return true;
}

bool line_is_over(const char *at)
{
    at = skip_blanks(at);
    return !*at || *at == '\n' || starts_comment(at);
}

const char *line_with_content(const char *line)
{
    while (*line && line_is_over(line))
        line = line_next(line);
    return line;
}

bool line_is_tick(const char *line)
{
    line = skip_blanks(line);
    return *line == '|' && line_is_over(line + 1);
}

bool read_access_word(const char **at, uint8_t *kind)
{
    static const char *const words[][6] = {
        [ACCESS_READ] = {"read", "load", "fetch", "instruction", "execute", "rd"},
        [ACCESS_WRITE] = {"write", "store", "modify", "written", "rw", "wr"},
    };
    size_t length = 0;

    while (isalnum((unsigned char)(*at)[length]))
        length++;
    if (length == 1) {
        char letter = *(*at)++ | ' ';

        *kind = letter == 'w' || letter == 's' || letter == 'm';
        return *kind == ACCESS_WRITE || letter == 'r' || letter == 'l' || letter == 'i';
    }
    for (*kind = ACCESS_READ; *kind <= ACCESS_WRITE; ++*kind) {
        for (size_t i = 0; i < ARRAY_SIZE(words[0]); i++) {
            if (strlen(words[*kind][i]) == length && !strncasecmp(*at, words[*kind][i], length)) {
                *at += length;
                return true;
            }
        }
    }
    return false;
}

/* A spelling comes before any that it starts with. */
static const struct {
    enum mark mark;
    const char *const *spellings;
} marks[] = {
#define SPELT(...)                                                                                 \
    (const char *const[])                                                                          \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }
    {MARK_LINE_END, SPELT("\n")},
    {MARK_SEPARATOR,
     SPELT(" ", ",", "\t", ";", "-->", "->", "=>", "[", "]", "(", ")", "{", "}", "<", ">", "\"",
           "`", "\f", "\v", "→", "⇒", "⟶", "➔", "，", "、", "；", "“", "”", "⟨", "⟩")},
    /* Spaces of other widths, a byte-order mark, and Latin-1's no-break space. */
    {MARK_SEPARATOR, SPELT("\u00a0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200a", "\u200b",
                           "\u202f", "\u3000", "\ufeff", "\xa0")},
    {MARK_COMMENT, SPELT("#")},
    {MARK_TICK, SPELT("|")},
    {MARK_DASH, SPELT("-", "–", "—", "−")},
    {MARK_QUOTE, SPELT("'", "‘", "’", "′")},
    {MARK_ELLIPSIS, SPELT(". . .", "....", "...", "..", "…", "⋯")},
    {MARK_STOP, SPELT(".", "。")},
};

enum mark mark_at(const char *at, size_t *length)
{
    for (size_t i = 0; i < ARRAY_SIZE(marks) && !isalnum((unsigned char)*at); i++) {
        for (const char *const *spelling = marks[i].spellings; *spelling; spelling++) {
            if (**spelling == *at && strncmp(at, *spelling, strlen(*spelling)) == 0) {
                *length = strlen(*spelling);
                return marks[i].mark;
            }
        }
    }
    *length = 0;
    return MARK_NONE;
}
