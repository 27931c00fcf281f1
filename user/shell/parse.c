/* Splits a line into commands, and commands into words. */
#include "user/shell/parse.h"

#include "lib/string.h"

#define BLANKS    " \t"
#define LINE_ENDS "\n\r"
#define OPERATORS ";&|<>"

static bool is_one_of(char character, const char *set)
{
    return character && strchr(set, character);
}

static bool is_continuation(const char *text)
{
    return text[0] == '\\' && text[1] == '\n';
}

/* Passes spaces and a comment. Returns the character after them. */
static char skip_blanks(struct parser *parser)
{
    while (is_one_of(*parser->next, BLANKS) || is_continuation(parser->next))
        parser->next += is_continuation(parser->next) ? 2 : 1;
    if (*parser->next == '#')
        while (*parser->next && !is_one_of(*parser->next, LINE_ENDS))
            parser->next++;
    return *parser->next;
}

/* Whether TEXT opens with a backslash that makes the next character plain, inside QUOTE or none. */
static bool is_escape(const char *text, char quote)
{
    if (text[0] != '\\' || !text[1] || quote == '\'')
        return false;
    return !quote || is_one_of(text[1], "\"\\$`\n");
}

/* Copies one word to OUTPUT without its quotes. Returns where the next word goes. */
static char *copy_word(struct parser *parser, char *output)
{
    const char *next = parser->next;
    char quote = '\0';

    for (; *next && (quote || !is_one_of(*next, BLANKS LINE_ENDS OPERATORS)); next++) {
        if (is_escape(next, quote)) {
            if (*++next != '\n')
                *output++ = *next;
        } else if (*next == quote) {
            quote = '\0';
        } else if (!quote && is_one_of(*next, "'\"")) {
            quote = *next;
        } else {
            *output++ = *next;
        }
    }
    if (quote)
        parser->error = quote == '"' ? "a \" quote is not closed" : "a ' quote is not closed";
    parser->next = next;
    *output = '\0';
    return output + 1;
}

/* What is wrong with the operator at TEXT, after WORD_COUNT words. NULL if nothing is. */
static const char *operator_error(const char *text, size_t word_count)
{
    if (is_one_of(text[0], "&|") && text[1] == text[0])
        return "there is no && or ||; use ; to run commands in turn, or & to run them at once";
    if (text[0] == '|')
        return "there are no pipes; quote the | to pass it to a program";
    if (is_one_of(text[0], "<>"))
        return "there is no redirection; quote the < or > to pass it to a program";
    if (is_one_of(text[0], ";&") && word_count == 0)
        return "a command must come before each ; and &";
    return NULL;
}

bool parse_command(struct parser *parser)
{
    struct command *command = &parser->command;
    char *output = command->words;

    while (is_one_of(skip_blanks(parser), LINE_ENDS))
        parser->next++;
    command->word_count = 0;
    while (skip_blanks(parser) && !is_one_of(*parser->next, LINE_ENDS OPERATORS)) {
        output = copy_word(parser, output);
        command->word_count++;
    }
    command->size = output - command->words;
    if (!parser->error)
        parser->error = operator_error(parser->next, command->word_count);
    command->in_background = *parser->next == '&';
    if (*parser->next)
        parser->next++;
    return !parser->error && command->word_count > 0;
}
