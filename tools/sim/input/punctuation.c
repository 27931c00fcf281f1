/* The marks that people put between and around references. */
#include "input/punctuation.h"

#include <ctype.h>
#include <string.h>

#include "lib/macros.h"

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
