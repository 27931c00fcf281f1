/* Keeps each process's table of file descriptors, and counts the users of each open file. */
#include "kernel/file/descriptor.h"

#include "kernel/schedule/process.h"
#include "lib/linux.h"
#include "mm/base/heap.h"

/* An open file keeps all the flags that Linux knows, except those that act only at the open. */
enum { KNOWN_FLAGS = 0x7fffc3 };
enum { LASTING_FLAGS = KNOWN_FLAGS & ~(O_CREAT | O_EXCL | O_NOCTTY | O_TRUNC | O_CLOEXEC) };

static SLAB(open_file_slab, struct open_file);

int32_t descriptor_open(enum stream stream, struct file *file, uint32_t flags)
{
    struct open_file *open = slab_allocate(&open_file_slab);

    if (!open)
        return -ENOMEM;
    *open = (struct open_file){.stream = stream, .flags = flags & LASTING_FLAGS, .file = file};
    int32_t number = descriptor_add(open, 0, flags & O_CLOEXEC);

    if (number < 0)
        slab_free(&open_file_slab, open);
    else
        file_hold(file);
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
    if (descriptor->open && --descriptor->open->users == 0) {
        file_release(descriptor->open->file);
        slab_free(&open_file_slab, descriptor->open);
    }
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
