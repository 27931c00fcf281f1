/* Turns the exec of a script into that of its interpreter. */
#include "kernel/process/script.h"

#include "kernel/base/host.h"
#include "kernel/file/names.h"
#include "kernel/schedule/process.h"
#include "lib/string.h"

static bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

static char *skip_blanks(char *text)
{
    while (is_blank(*text))
        text++;
    return text;
}

/* Takes DROPPED bytes from the front of the ARGUMENTS, and puts WORD there. Says if it fitted. */
static bool put_in_front(char *buffer, struct arguments *arguments, uint32_t dropped,
                         const char *word)
{
    uint32_t size = strlen(word) + 1, kept = arguments->size - dropped;

    if (size + kept > MAX_ARGUMENT_BYTES)
        return false;
    memmove(buffer + size, buffer + dropped, kept);
    memcpy(buffer, word, size);
    arguments->size = size + kept;
    arguments->argument_count += dropped == 0;
    return true;
}

static int32_t refuse(const char *path, const char *problem, const char *name, int32_t error)
{
    log_line("pid %u: cannot run %s: %s%s", current->pid, path, problem, name);
    return error;
}

int32_t script_find_interpreter(char *path, char *buffer, struct arguments *arguments)
{
    char line[SCRIPT_LINE_SIZE + 1] = {0}, *end = line;
    struct file *file;

    if (names_find_file(path, &file) < 0 || file_read(file, 0, line, 2) < 2 ||
        memcmp(line, "#!", 2) != 0)
        return 0;
    file_read(file, 0, line, SCRIPT_LINE_SIZE);
    while (*end && *end != '\n')
        end++;
    if (end == &line[SCRIPT_LINE_SIZE])
        return refuse(path, "its #! line is too long", "", -ENOEXEC);
    while (is_blank(end[-1]))
        end--;
    *end = '\0';

    /* As on Linux, all that follows the interpreter's name is one argument. */
    char *interpreter = skip_blanks(line + 2), *after = interpreter;

    while (*after && !is_blank(*after))
        after++;
    const char *option = skip_blanks(after);

    *after = '\0';
    if (!*interpreter)
        return refuse(path, "its #! line names no program", "", -ENOEXEC);
    if (names_find_file(interpreter, &file) < 0)
        return refuse(path, "its #! line names a program that is not there: ", interpreter,
                      -ENOENT);
    if (!put_in_front(buffer, arguments, strlen(buffer) + 1, path) ||
        (*option && !put_in_front(buffer, arguments, 0, option)) ||
        !put_in_front(buffer, arguments, 0, interpreter))
        return -E2BIG;
    memcpy(path, interpreter, strlen(interpreter) + 1);
    return 0;
}
