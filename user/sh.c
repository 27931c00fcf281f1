/* sh [[-n COPIES] -c LINE]: the shell; runs LINE, or its standard input. */
#include "user/common/arguments.h"
#include "user/common/terminal.h"
#include "user/editor/line_editor.h"
#include "user/shell/jobs.h"
#include "user/shell/run.h"

enum { MOST_COPIES = 100000, FIRST_LINE_SIZE = 128 };

/* Makes room in *LINE, of *SIZE bytes, or exits. */
static void grow_line(char **line, size_t *size)
{
    *size = MAX(*size * 2, FIRST_LINE_SIZE);
    char *larger = realloc(*line, *size);

    if (!larger)
        fail(STATUS_SYNTAX, "sh: no memory for a line this long\n");
    *line = larger;
}

/*
 * Returns a line for the caller to free, or NULL at the end of the input. Ctrl-C gives an empty
 * one. It reads a byte at a time, to leave what follows for the programs that the line starts.
 */
static char *read_line(void)
{
    char *line = NULL;
    size_t size = 0, length = 0;
    int result;

    for (;; length++) {
        if (length == size)
            grow_line(&line, &size);
        result = read(STDIN_FILENO, &line[length], 1);
        if (result <= 0 || line[length] == '\n')
            break;
        if (line[length] == '\0' && !isatty(STDIN_FILENO))
            fail(STATUS_SYNTAX, "sh: the input has a NUL byte; save it as UTF-8 text\n");
    }
    line[result == -EINTR ? 0 : length] = '\0';
    if (result > 0 || result == -EINTR || length > 0)
        return line;
    free(line);
    return NULL;
}

/* Editors on Windows may open a file with a byte-order mark. */
static const char *without_mark(const char *line)
{
    static const char mark[] = "\xef\xbb\xbf";
    size_t length = strlen(mark);

    return strlen(line) >= length && memcmp(line, mark, length) == 0 ? line + length : line;
}

static void run_script(struct shell *shell)
{
    bool going_on = true;

    for (char *line; going_on && (line = read_line()); free(line))
        going_on = run_line(shell, without_mark(line)) && !shell->interrupted;
}

/* A shell in the background cannot have single keys, so it lets the kernel edit its lines. */
static char *prompt(void)
{
    static const char sign[] = "$ ";

    jobs_collect();
    if (!terminal_take_keys(CTRL_C_IS_A_KEY)) {
        dprintf(STDERR_FILENO, sign);
        return read_line();
    }
    char *line = line_editor_read(sign);

    terminal_restore();
    return line;
}

static void converse(struct shell *shell)
{
    shell->interactive = true;
    jobs_announce();
    dprintf(STDERR_FILENO, "Clockhand's shell. `help` lists the programs; "
                           "`exit` or Ctrl-D leaves.\n");
    for (char *line; (line = prompt()); free(line))
        run_line(shell, line);
    dprintf(STDERR_FILENO, "\n");
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "sh [[-n COPIES] -c LINE]");
    struct shell shell = {0};
    uint32_t copies = 1;

    if (arguments_take(&arguments, "-n"))
        copies = arguments_number(&arguments, 1, 1, MOST_COPIES);
    const char *line = NULL;

    if (arguments_take(&arguments, "-c")) {
        arguments_take(&arguments, "--"); /* The C library's system may pass this. */
        line = *arguments.next++;
    }
    if (argc > 1 && !line)
        arguments_refuse(&arguments, NULL, "sh takes no arguments, or else -c and a line");
    arguments_end(&arguments);

    if (copies > 1)
        run_copies(&shell, line, copies);
    else if (line)
        run_line(&shell, line);
    else if (isatty(STDIN_FILENO))
        converse(&shell);
    else
        run_script(&shell);
    run_exit(&shell);
}
