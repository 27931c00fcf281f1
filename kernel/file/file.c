/* Reads, writes and resizes files, page by page through their slot lists. */
#include "kernel/file/file.h"

#include "kernel/base/clock.h"
#include "lib/abi/file_calls.h"
#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/pages.h"

static SLAB(file_slab, struct file);

struct label label_create(uint32_t mode)
{
    static uint32_t last_number;

    return (struct label){.number = ++last_number, .mode = mode};
}

void label_touch(struct label *label)
{
    label->changed_ns = cycles_to_ns(clock_now());
}

/* The slot list comes last, because the slots of the archive cannot be given back. */
static struct file *create(struct archive_file contents)
{
    struct file *file = slab_allocate(&file_slab);

    if (!file)
        return NULL;
    *file = (struct file){
        .users = 1,
        .size = contents.size,
        .archive_bytes = contents.bytes,
        .slots = contents.bytes ? slot_list_in_archive(contents.bytes, contents.size)
                                : slot_list_create(),
        .label = label_create(MODE_FILE | (contents.bytes ? MODE_READ_AND_RUN : MODE_ALL_RIGHTS)),
    };
    if (file->slots)
        return file;
    slab_free(&file_slab, file);
    return NULL;
}

struct file *file_create(void)
{
    return create((struct archive_file){NULL, 0});
}

struct file *file_in_archive(struct archive_file contents)
{
    return create(contents);
}

void file_hold(struct file *file)
{
    if (file)
        file->users++;
}

void file_release(struct file *file)
{
    if (!file || --file->users > 0)
        return;
    slot_list_release(file->slots);
    slab_free(&file_slab, file);
}

static uint32_t pages_for(uint32_t size)
{
    return ROUND_UP(size, PAGE_SIZE) / PAGE_SIZE;
}

/* Returns how many of SIZE bytes from POSITION on lie in the same page as the first. */
static uint32_t part_in_page(uint32_t position, uint32_t size)
{
    return MIN(size, PAGE_SIZE - position % PAGE_SIZE);
}

static char *byte_at(const struct file *file, uint32_t position, bool will_write)
{
    return slot_list_bytes(file->slots, position / PAGE_SIZE, will_write) + position % PAGE_SIZE;
}

uint32_t file_read(const struct file *file, uint64_t position, void *buffer, uint32_t size)
{
    size = position < file->size ? MIN(size, file->size - (uint32_t)position) : 0;
    for (uint32_t done = 0, part; done < size; done += part) {
        uint32_t from = position + done;

        part = part_in_page(from, size - done);
        memcpy((char *)buffer + done,
               file->archive_bytes ? file->archive_bytes + from : byte_at(file, from, false), part);
    }
    return size;
}

/* A mapping shows the whole of the last page, and may have written past the end of the file. */
static void clear_rest_of_last_page(struct file *file)
{
    if (file->size % PAGE_SIZE != 0)
        memset(byte_at(file, file->size, true), 0, PAGE_SIZE - file->size % PAGE_SIZE);
}

/* Another process may change the size of FILE while this sleeps. */
bool file_grow(struct file *file, uint64_t size)
{
    ASSERT(!file->archive_bytes);
    if (size > (uint64_t)swap.total * PAGE_SIZE || !slot_list_grow(file->slots, pages_for(size)))
        return false;
    if (size > file->size) {
        clear_rest_of_last_page(file);
        file->size = size;
    }
    label_touch(&file->label);
    return true;
}

bool file_write(struct file *file, uint64_t position, const void *buffer, uint32_t size)
{
    if (size == 0)
        return true;
    if (position > UINT32_MAX || !file_grow(file, position + size))
        return false;
    for (uint32_t done = 0, part; done < size; done += part) {
        part = part_in_page(position + done, size - done);
        memcpy(byte_at(file, position + done, true), (const char *)buffer + done, part);
    }
    return true;
}

bool file_resize(struct file *file, uint64_t size)
{
    if (!file_grow(file, size))
        return false;
    if (size < file->size) {
        file->size = size;
        pages_truncate(file->slots, pages_for(size));
        clear_rest_of_last_page(file);
    }
    return true;
}
