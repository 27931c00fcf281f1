/* Keeps each process's table of file descriptors, and counts the users of each open file. */
#include "kernel/file/descriptor.h"

#include "kernel/file/file_lock.h"
#include "kernel/file/name_table.h"
#include "kernel/file/pipe.h"
#include "kernel/file/proc_text.h"
#include "kernel/schedule/process.h"
#include "lib/linux.h"
#include "mm/base/heap.h"

/* An open file keeps all the flags that Linux knows, except those that act only at the open. */
enum { KNOWN_FLAGS = 0x7fffc3 };
enum { LASTING_FLAGS = KNOWN_FLAGS & ~(O_CREAT | O_EXCL | O_NOCTTY | O_TRUNC | O_CLOEXEC) };

static SLAB(open_file_slab, struct open_file);

/* An open file counts among a pipe's readers or writers, or both. CHANGE is 1 or -1. */
static void count_at_pipe(const struct open_file *open, int change)
{
    if (open->pipe)
        pipe_count_ends(open->pipe, open_for_reading(open) ? change : 0,
                        open_for_writing(open) ? change : 0);
}

static void destroy(struct open_file *open)
{
    file_locks_drop(open->file, open);
    file_release(open->file);
    name_release(open->name);
    count_at_pipe(open, -1);
    if (open->text)
        proc_text_destroy(open->text);
    slab_free(&open_file_slab, open);
}

int32_t descriptor_open(const struct open_file *model, uint32_t flags)
{
    struct open_file *open = slab_allocate(&open_file_slab);
    bool needs_text = model->stream == STREAM_MAPS || model->stream == STREAM_STATM;

    if (!open)
        return -ENOMEM;
    *open = (struct open_file){
        .stream = model->stream,
        .flags = flags & LASTING_FLAGS,
        .file = model->file,
        .name = name_hold(model->name),
        .pipe = model->pipe,
        .text = needs_text ? proc_text_create() : NULL,
        .pid = model->pid,
    };
    file_hold(open->file);
    count_at_pipe(open, 1);
    int32_t number =
        needs_text && !open->text ? -ENOMEM : descriptor_add(open, 0, flags & O_CLOEXEC);

    if (number < 0)
        destroy(open);
    return number;
}

int32_t descriptor_add(struct open_file *open, uint32_t least, bool close_on_exec)
{
    for (uint32_t number = least; number < MAX_DESCRIPTORS; number++) {
        if (!current->descriptors[number].open) {
            current->descriptors[number] = (struct descriptor){open, close_on_exec};
            open->users++;
            return number;
        }
    }
    return -EMFILE;
}

struct open_file *descriptor_find(uint32_t number)
{
    return number < MAX_DESCRIPTORS ? current->descriptors[number].open : NULL;
}

bool open_for_reading(const struct open_file *open)
{
    return (open->flags & O_ACCMODE) == O_RDONLY || (open->flags & O_ACCMODE) == O_RDWR;
}

bool open_for_writing(const struct open_file *open)
{
    return (open->flags & O_ACCMODE) == O_WRONLY || (open->flags & O_ACCMODE) == O_RDWR;
}

void descriptor_close(struct descriptor *descriptor)
{
    if (!descriptor->open)
        return;
    /* POSIX has a process lose its locks on a file when it closes any descriptor of that file. */
    file_locks_drop(descriptor->open->file, current);
    if (--descriptor->open->users == 0)
        destroy(descriptor->open);
    descriptor->open = NULL;
}

void descriptors_copy(struct descriptor *to, const struct descriptor *from)
{
    for (uint32_t number = 0; number < MAX_DESCRIPTORS; number++) {
        if (from[number].open) {
            to[number] = from[number];
            to[number].open->users++;
        }
    }
}

void descriptors_close_all(struct descriptor *descriptors, bool only_for_exec)
{
    for (struct descriptor *each = descriptors; each < descriptors + MAX_DESCRIPTORS; each++)
        if (each->open && (!only_for_exec || each->close_on_exec))
            descriptor_close(each);
}
