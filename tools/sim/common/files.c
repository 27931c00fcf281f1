/* Files that are closed when the command ends. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/support.h"

struct open_file {
    FILE *file;
    const char *written_name; /* NULL if it is not written, or is in memory */
    char *contents;
    size_t size;
    void (*end)(void *argument); /* NULL unless it is a pipe */
    void *argument;
    struct open_file *next;
};

static struct open_file *open_files;

static struct open_file *new_open_file(void)
{
    return allocate(1, sizeof(struct open_file));
}

static FILE *keep(struct open_file *open, FILE *file)
{
    if (!file)
        refuse_memory();
    open->file = file;
    open->next = open_files;
    open_files = open;
    return file;
}

FILE *file_open(const char *path, const char *mode)
{
    struct open_file *open = new_open_file();
    const char *name = shown(path);
    bool writes = *mode == 'w';
    FILE *file = fopen(path, mode);

    if (!file)
        refuse("cannot %s %s: %s", writes ? "write" : "read", name, strerror(errno));
    open->written_name = writes ? name : NULL;
    return keep(open, file);
}

FILE *file_of_string(char *string)
{
    struct open_file *open = new_open_file();

    return keep(open, fmemopen(string, strlen(string), "r"));
}

FILE *file_of_pipe(int descriptor, void (*end)(void *argument), void *argument)
{
    struct open_file *open = new_open_file();

    *open = (struct open_file){.end = end, .argument = argument};
    return keep(open, fdopen(descriptor, "r"));
}

FILE *file_in_memory(void)
{
    struct open_file *open = new_open_file();

    return keep(open, open_memstream(&open->contents, &open->size));
}

char *file_contents(FILE *file)
{
    const struct open_file *open = open_files;

    while (open->file != file)
        open = open->next;
    if (fflush(file) != 0 || ferror(file))
        refuse_memory();
    return open->contents;
}

static bool flush(FILE *file, const char *name)
{
    if (fflush(file) == 0 && !ferror(file))
        return true;
    fprintf(stderr, "clockhand: cannot write %s: %s\n", name, strerror(errno));
    return false;
}

bool files_flush_all(void)
{
    for (struct open_file *open = open_files; open; open = open->next)
        if (open->written_name && !flush(open->file, open->written_name))
            return false;
    return flush(stdout, "the output");
}

void files_close_all(void)
{
    for (; open_files; open_files = open_files->next) {
        fclose(open_files->file);
        free(open_files->contents);
        if (open_files->end)
            open_files->end(open_files->argument);
    }
}
