/* Refusing bad input, and memory and files that are given back when a command ends. */
#include "common/support.h"

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "lib/list.h"

struct block {
    struct list in_blocks;
    uint64_t serial;
    size_t size;
    max_align_t bytes[];
};

struct open_file {
    FILE *file;
    const char *written_name; /* NULL if it is not written, or is in memory */
    char *contents;
    size_t size;
    struct open_file *next;
};

uint64_t memory_limit = 8ULL << 30;

static LIST(blocks); /* the oldest first */
static uint64_t blocks_made, bytes_held;
static struct open_file *open_files;
static jmp_buf refusal;

static bool flush(FILE *file, const char *name)
{
    if (fflush(file) == 0 && !ferror(file))
        return true;
    fprintf(stderr, "clockhand: cannot write %s: %s\n", name, strerror(errno));
    return false;
}

static bool flush_all(void)
{
    for (struct open_file *open = open_files; open; open = open->next)
        if (open->written_name && !flush(open->file, open->written_name))
            return false;
    return flush(stdout, "the output");
}

int run_command(void (*command)(char **arguments), char **arguments)
{
    volatile int status = EXIT_REFUSED;

    if (setjmp(refusal) == 0) {
        command(arguments);
        status = flush_all() ? EXIT_SUCCESS : EXIT_BROKEN;
    }
    for (; open_files; open_files = open_files->next) {
        fclose(open_files->file);
        free(open_files->contents);
    }
    memory_release_since(0);
    return status;
}

void refuse(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    fputs("clockhand: ", stderr);
    vfprintf(stderr, pattern, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    longjmp(refusal, 1);
}

static _Noreturn void refuse_memory(void)
{
    refuse("this needs more memory than there is, or than the limit of %" PRIu64
           " MiB; ask for fewer runs or frames, or use a shorter trace",
           memory_limit >> 20);
}

static size_t checked_size(size_t count, size_t size, size_t given_back)
{
    if (count > (memory_limit - bytes_held + given_back) / size)
        refuse_memory();
    return count * size;
}

/* A simulator of paging is slowed by paging too: large pages spare it faults and TLB misses. */
static void ask_for_large_pages(struct block *block)
{
#ifdef MADV_HUGEPAGE
    size_t before = (uintptr_t)block % 4096;

    if (block->size >= 2 << 20)
        madvise((char *)block - before, before + sizeof(*block) + block->size, MADV_HUGEPAGE);
#else
    (void)block;
#endif
}

void *allocate(size_t count, size_t size)
{
    size_t bytes = checked_size(count, size, 0);
    struct block *block = calloc(1, sizeof(*block) + bytes);

    if (!block)
        refuse_memory();
    block->serial = blocks_made++;
    block->size = bytes;
    bytes_held += bytes;
    list_append(&blocks, &block->in_blocks);
    ask_for_large_pages(block);
    return block->bytes;
}

void *reallocate(void *block, size_t count, size_t size)
{
    if (!block)
        return allocate(count, size);

    struct block *old = CONTAINER_OF(block, struct block, bytes);
    size_t bytes = checked_size(count, size, old->size);
    struct block *new = realloc(old, sizeof(*new) + bytes);

    if (!new)
        refuse_memory();
    new->in_blocks.previous->next = new->in_blocks.next->previous = &new->in_blocks;
    bytes_held = bytes_held - new->size + bytes;
    new->size = bytes;
    ask_for_large_pages(new);
    return new->bytes;
}

void release(void *block)
{
    if (!block)
        return;

    struct block *whole = CONTAINER_OF(block, struct block, bytes);

    list_remove(&whole->in_blocks);
    bytes_held -= whole->size;
    free(whole);
}

uint64_t memory_mark(void)
{
    return blocks_made;
}

void memory_release_since(uint64_t mark)
{
    for (struct list *link = blocks.previous; link != &blocks;) {
        struct block *block = CONTAINER_OF(link, struct block, in_blocks);

        if (block->serial < mark)
            break;
        link = link->previous;
        release(block->bytes);
    }
}

void *grow(void *array, size_t *capacity, size_t needed, size_t size)
{
    size_t old = *capacity;

    *capacity = MAX(needed, 2 * old);
    array = reallocate(array, *capacity, size);
    memset((char *)array + old * size, 0, (*capacity - old) * size);
    return array;
}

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
    const char *name = text_shown(path, strlen(path));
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
