/* Tables and the notes around them, as plain text, Markdown, CSV or LaTeX. */
#include "print/table.h"

#include <ctype.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { GAP = 2, PIPE_WIDTH = 120 };

/*
 * LaTeX's widths, in hundredths of an em. A line of the article class holds 32.8 em at 11 pt, and
 * more at 10 pt and 12 pt. The gap is what print_latex_block sets, with room for the rule.
 */
enum { LATEX_LINE = 3200, LATEX_GAP = 51 };

/* Some of a table's columns: the keys, and those from START up to END. */
struct block {
    const struct table *table;
    const size_t *widths;
    size_t start, end;
    size_t width; /* of all of them, with the gaps */
};

#define block_for_each(column, block)                                                              \
    for (size_t column = 0; (column) < (block)->end;                                               \
         (column) = (column) + 1 == (block)->table->keys ? (block)->start : (column) + 1)

struct table table_new(size_t rows, size_t columns)
{
    return (struct table){rows, columns, columns, .keys = 1,
                          .cells = allocate(rows * columns, sizeof(char *))};
}

static const char *cell_text(const struct table *table, size_t row, size_t column)
{
    const char *cell = *table_cell(table, row, column);

    return cell ? cell : "";
}

static bool aligns_left(const struct table *table, size_t column)
{
    return table->aligns_left || column == 0;
}

static bool has_rule_above(const struct table *table, size_t row)
{
    return row == 1 || (row > 0 && row == table->footer);
}

/* Only plain text keeps the spaces that line a cell up with its neighbours. */
static const char *bare_text(const struct table *table, size_t row, size_t column)
{
    const char *cell = cell_text(table, row, column);

    return cell + strspn(cell, " ");
}

static void print_markdown(const char *words)
{
    for (; *words; words++) {
        if (strchr("\\`*_[]<>|&~$#", *words))
            putchar('\\');
        putchar(*words);
    }
}

static void print_latex(const char *words)
{
    static const char *const commands[128] = {['\\'] = "\\textbackslash{}",
                                              ['~'] = "\\textasciitilde{}",
                                              ['^'] = "\\textasciicircum{}",
                                              ['<'] = "\\textless{}",
                                              ['>'] = "\\textgreater{}",
                                              ['|'] = "\\textbar{}",
                                              ['['] = "{[}",
                                              [']'] = "{]}",
                                              ['*'] = "{*}"};

    for (; *words; words++) {
        unsigned char byte = *words;

        if (byte >= 0x80) /* in a file's name; pdflatex stops at a character that it lacks */
            fputs(byte >= 0xc0 ? "?" : "", stdout);
        else if (commands[byte])
            fputs(commands[byte], stdout);
        else if (byte == '-' && words[1] == '-')
            fputs("-{}", stdout);
        else
            printf("%s%c", strchr("#$%&_{}", byte) ? "\\" : "", byte);
    }
}

static void print_text_rule(const struct block *block)
{
    block_for_each (column, block)
        for (size_t left = block->widths[column] + (column ? GAP : 0); left > 0; left--)
            putchar('-');
    putchar('\n');
}

static void print_text_block(const struct block *block)
{
    const struct table *table = block->table;

    for (size_t row = 0; row < table->rows; row++) {
        int owed = 0; /* spaces are printed only once something follows them */

        if (has_rule_above(table, row))
            print_text_rule(block);
        block_for_each (column, block) {
            const char *cell = cell_text(table, row, column);
            int spare = block->widths[column] - strlen(cell);

            owed += aligns_left(table, column) ? 0 : spare;
            if (*cell) {
                printf("%*s%s", owed, "", cell);
                owed = 0;
            }
            owed += GAP + (aligns_left(table, column) ? spare : 0);
        }
        putchar('\n');
    }
}

static void print_markdown_block(const struct block *block)
{
    for (size_t row = 0; row < block->table->rows; row++) {
        block_for_each (column, block) {
            fputs("| ", stdout);
            print_markdown(bare_text(block->table, row, column));
            putchar(' ');
        }
        puts("|");
        if (row == 0) {
            block_for_each (column, block)
                fputs(aligns_left(block->table, column) ? "|---" : "|--:", stdout);
            puts("|");
        }
    }
}

static void print_latex_block(const struct block *block)
{
    /* A block is too wide only if its keys leave no room for one column. Smaller type helps. */
    printf("{%s\\setlength{\\tabcolsep}{0.25em}\\noindent\\begin{tabular}{",
           block->width <= LATEX_LINE           ? ""
           : block->width <= LATEX_LINE * 5 / 4 ? "\\scriptsize"
                                                : "\\tiny");
    block_for_each (column, block)
        fputs(column == 0 ? "l|" : aligns_left(block->table, column) ? "c" : "r", stdout);
    puts("}");
    for (size_t row = 0; row < block->table->rows; row++) {
        if (has_rule_above(block->table, row))
            puts("\\hline");
        block_for_each (column, block) {
            fputs(column ? " & " : "", stdout);
            print_latex(bare_text(block->table, row, column));
        }
        puts(" \\\\");
    }
    puts("\\end{tabular}\\par}\\medskip");
}

/* A user's words in a cell are names of processes: none has a quote, or starts a formula. */
static void print_csv(const struct table *table)
{
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t column = 0; column < table->columns; column++) {
            const char *cell = bare_text(table, row, column);

            printf(strchr(cell, ',') ? "\"%s\"" : "%s", cell);
            putchar(column + 1 < table->columns ? ',' : '\n');
        }
    }
}

/* At least the width of LETTER in Computer Modern, in hundredths of an em. */
static size_t latex_width(char letter)
{
    if (strchr(".,:!'()il ", letter))
        return 39;
    if (isdigit((unsigned char)letter) || strchr("*-acefgjorstz", letter))
        return 50;
    if (strchr("mwMW%", letter))
        return isupper((unsigned char)letter) ? 103 : 84;
    return islower((unsigned char)letter) ? 56 : 79;
}

static size_t cell_width(const struct table *table, size_t row, size_t column, enum format format)
{
    size_t width = 0;

    if (format != FORMAT_LATEX)
        return strlen(cell_text(table, row, column));
    for (const char *at = bare_text(table, row, column); *at; at++)
        width += latex_width(*at);
    return width;
}

static size_t line_width(enum format format)
{
    struct winsize window;

    if (format == FORMAT_TEXT && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col)
        return window.ws_col;
    return format == FORMAT_TEXT    ? PIPE_WIDTH
           : format == FORMAT_LATEX ? LATEX_LINE - LATEX_GAP
                                    : SIZE_MAX;
}

void table_print(const struct table *table, enum format format)
{
    static void (*const printers[])(const struct block *) = {
        [FORMAT_TEXT] = print_text_block,
        [FORMAT_MARKDOWN] = print_markdown_block,
        [FORMAT_LATEX] = print_latex_block,
    };
    size_t *widths = allocate(table->columns, sizeof(*widths));
    size_t room = line_width(format), gap = format == FORMAT_LATEX ? LATEX_GAP : GAP;

    if (format == FORMAT_CSV) {
        print_csv(table);
        return;
    }
    for (size_t row = 0; row < table->rows; row++)
        for (size_t column = 0; column < table->columns; column++)
            widths[column] = MAX(widths[column], cell_width(table, row, column, format));
    if (format == FORMAT_TEXT)
        putchar('\n');
    for (struct block block = {table, widths, table->keys, table->keys};
         block.end < table->columns;) {
        size_t used = 0;

        for (size_t column = 0; column < table->keys; column++)
            used += widths[column] + (column ? gap : 0);
        block.start = block.end;
        do
            used += gap + widths[block.end++];
        while (block.end < table->columns && used + gap + widths[block.end] <= room);
        block.width = used + gap;
        printers[format](&block);
        putchar('\n');
    }
}

void note_print(const char *note, enum format format)
{
    if (format == FORMAT_MARKDOWN) {
        fputs(*note == ' ' ? "- " : "", stdout);
        print_markdown(note + strspn(note, " "));
        puts("\n");
    } else if (format == FORMAT_LATEX) {
        fputs("{\\raggedright\\noindent ", stdout);
        print_latex(note);
        puts("\\par}");
    } else {
        fprintf(format == FORMAT_CSV ? stderr : stdout, "%s\n", note);
    }
}
