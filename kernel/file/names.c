/* Finds the files of the archive, and makes each of them once. */
#include "kernel/file/names.h"

#include "lib/linux.h"
#include "mm/base/heap.h"

struct known_file {
    struct list in_known;
    struct file *file;
};

static LIST(known);
static SLAB(known_slab, struct known_file);

int32_t names_find_file(const char *path, struct file **file)
{
    struct archive_file contents;

    if (!archive_find(path, &contents))
        return -ENOENT;
    list_for_each (struct known_file, each, &known, in_known) {
        *file = each->file;
        if (each->file->archive_bytes == contents.bytes)
            return 0;
    }
    struct known_file *added = slab_allocate(&known_slab);

    if (!added)
        return -ENOMEM;
    *file = added->file = file_in_archive(contents);
    if (!*file) {
        slab_free(&known_slab, added);
        return -ENOMEM;
    }
    list_append(&known, &added->in_known);
    return 0;
}
