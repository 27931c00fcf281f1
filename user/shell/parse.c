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

static bool is_at_word(struct parser *parser)
{
    return skip_blanks(parser) && !is_one_of(*parser->next, LINE_ENDS OPERATORS);
}

static bool is_redirection(const char *text)
{
    while (*text >= '0' && *text <= '9')
        text++;
    return is_one_of(*text, "<>");
}

/* Reads the operator of a redirection, with the digit before it if there is one. */
static struct redirection read_operator(struct parser *parser)
{
    const char *next = parser->next;
    int descriptor = is_one_of(*next, "012") ? *next++ - '0' : *next == '>';
    enum redirection_kind kind = *next == '<'     ? REDIRECT_READ
                                 : next[1] == '>' ? REDIRECT_APPEND
                                 : next[1] == '&' ? REDIRECT_COPY
                                                  : REDIRECT_WRITE;

    if (!is_one_of(*next, "<>"))
        parser->error = "only the descriptors 0, 1 and 2 can be redirected";
    parser->next = next + (kind == REDIRECT_APPEND || kind == REDIRECT_COPY ? 2 : 1);
    return (struct redirection){descriptor, kind, NULL};
}

/* Adds a redirection to the command. Its target passes through SCRATCH, where the next word goes.
 */
static void add_redirection(struct parser *parser, char *scratch)
{
    struct command *command = &parser->command;
    struct redirection redirection = read_operator(parser);
    size_t count = command->redirection_count;

    if (!parser->error && !is_at_word(parser))
        parser->error = "the name of a file must follow each < and >";
    if (count == MOST_REDIRECTIONS)
        parser->error = "a command may have at most 8 redirections";
    if (parser->error)
        return;
    size_t size = copy_word(parser, scratch) - scratch;
    char *end = count ? (char *)command->redirections[count - 1].target : parser->buffer_end;

    redirection.target = memmove(end - size, scratch, size);
    if (redirection.kind == REDIRECT_COPY && (size != 2 || !is_one_of(*redirection.target, "012")))
        parser->error = "0, 1 or 2 must follow >&";
    command->redirections[command->redirection_count++] = redirection;
}

/* What is wrong with the operator at TEXT, after COMMAND. NULL if nothing is. */
static const char *operator_error(const char *text, const struct command *command, bool is_fed)
{
    if (is_one_of(text[0], "&|") && text[1] == text[0])
        return "there is no && or ||; use ; to run commands in turn, or & to run them at once";
    if (text[0] == '&' && text[1] == '>')
        return "there is no &>; write > FILE 2>&1";
    if (command->word_count > 0)
        return NULL;
    if (is_fed || text[0] == '|')
        return "a command must come before and after each |";
    if (command->redirection_count > 0)
        return "a command must go with each < and >";
    return is_one_of(text[0], ";&") ? "a command must come before each ; and &" : NULL;
}

bool parse_command(struct parser *parser)
{
    struct command *command = &parser->command;
    char *output = command->words;

    while (is_one_of(skip_blanks(parser), LINE_ENDS))
        parser->next++;
    command->word_count = command->redirection_count = 0;
    while (!parser->error && (is_at_word(parser) || is_redirection(parser->next))) {
        if (is_redirection(parser->next)) {
            add_redirection(parser, output);
        } else {
            output = copy_word(parser, output);
            command->word_count++;
        }
    }
    command->size = output - command->words;
    if (!parser->error)
        parser->error = operator_error(parser->next, command, command->feeds_next);
    command->feeds_next = *parser->next == '|';
    command->in_background = *parser->next == '&';
    if (*parser->next)
        parser->next++;
    return !parser->error && command->word_count > 0;
}
