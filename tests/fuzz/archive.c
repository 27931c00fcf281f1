/*
 * Any bytes as the boot archive. Each file must lie inside it, each name must be found again by its
 * own path, and nothing may be left at the end. The C library stands in for the kernel's heap.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "kernel/file/context.h"
#include "kernel/file/first_names.h"
#include "kernel/file/names.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"

struct mm_settings settings;

static struct archive_file whole;
static uint32_t objects;

void panic(const char *pattern, ...)
{
    (void)pattern;
    abort();
}

void *slab_allocate(struct slab *slab)
{
    objects++;
    return malloc(slab->size);
}

void slab_free(struct slab *slab, void *object)
{
    (void)slab;
    objects--;
    free(object);
}

uint32_t heap_bytes_untouched(void)
{
    return UINT32_MAX;
}

struct label label_create(uint32_t mode)
{
    return (struct label){.number = objects, .mode = mode};
}

struct file *file_in_archive(struct archive_file contents)
{
    static SLAB(file_slab, struct file);
    struct file *file = slab_allocate(&file_slab);

    assert(contents.bytes >= whole.bytes &&
           contents.bytes + contents.size <= whole.bytes + whole.size);
    *file = (struct file){.users = 1, .size = contents.size, .archive_bytes = contents.bytes};
    return file;
}

void file_hold(struct file *file)
{
    if (file)
        file->users++;
}

void file_release(struct file *file)
{
    if (file && --file->users == 0)
        slab_free(NULL, file);
}

uint32_t file_read(const struct file *file, uint64_t position, void *buffer, uint32_t size)
{
    assert(position + size <= file->size);
    memcpy(buffer, file->archive_bytes + position, size);
    return size;
}

struct file_context *file_context_of(uint32_t pid)
{
    static struct file_context context = {.folder = &root_folder};

    return pid == 0 ? &context : NULL;
}

/* The numbers in /proc and /dev/fd are not looked up in the table. */
static void find_again(struct name *folder)
{
    static char path[PATH_SIZE];
    static struct place place;
    struct file *file;

    if (folder == process_folders.folder || folder == descriptor_names.folder)
        return;
    list_for_each (struct name, name, &folder->contents, in_folder) {
        if (name_path(name, path, sizeof(path)) < 0)
            continue;
        place.name = &root_folder;
        assert(names_walk(&place, path, 0) == 0 && place.name == name);
        assert(names_find_file(path, &file) < 0 || file->links > 0);
        find_again(name);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    whole = (struct archive_file){(const char *)data, size};
    if (archive_init(whole.bytes, whole.size))
        return 0;
    if (!first_names_load(0))
        find_again(&root_folder);
    first_names_unload();
    assert(objects == 0);
    return 0;
}
