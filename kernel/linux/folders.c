/* The system calls that list a folder, and that change and tell the current folder. */
#include "kernel/linux/paths.h"
#include "lib/string.h"

enum { POSITION_OF_DOT, POSITION_OF_DOT_DOT };
enum { MODE_TYPE_SHIFT = 12, ENTRY_ALIGNMENT = 8 };

/* The entries that one call of getdents64 returns. */
struct listing {
    _Alignas(uint32_t) char bytes[2048];
    uint32_t size, room;
    uint64_t position; /* The names from this position on have not been listed yet. */
};

/* Lists NAME as TEXT, unless POSITION has been passed. Returns false if there is no room for it. */
static bool add_entry(struct listing *listing, struct name *name, uint32_t position,
                      const char *text, uint32_t length)
{
    uint32_t size = ROUND_UP(offsetof(struct folder_entry, text) + length + 1, ENTRY_ALIGNMENT);

    if (position < listing->position)
        return true;
    if (size > listing->room - listing->size)
        return false;
    struct folder_entry *entry = memset(listing->bytes + listing->size, 0, size);

    entry->number = name_label(name)->number;
    entry->next_position = listing->position = position + 1;
    entry->size = size;
    entry->type = name_label(name)->mode >> MODE_TYPE_SHIFT;
    memcpy(entry->text, text, length);
    listing->size += size;
    return true;
}

/* Returns whether all the names that were left have found room. */
static bool add_entries(struct listing *listing, struct name *folder)
{
    if (!add_entry(listing, folder, POSITION_OF_DOT, ".", 1) ||
        !add_entry(listing, folder->folder, POSITION_OF_DOT_DOT, "..", 2))
        return false;
    list_for_each (struct name, name, &folder->contents, in_folder)
        if (!add_entry(listing, name, name->position, name->text, name->length))
            return false;
    return true;
}

int32_t sys_getdents64(uint32_t number, user_t result, uint32_t size)
{
    struct open_file *open = descriptor_find(number);
    struct listing listing;

    if (!open || (open->flags & O_PATH))
        return -EBADF;
    if (open->stream != STREAM_FOLDER)
        return -ENOTDIR;
    if (!open->name->folder)
        return -ENOENT;
    listing.size = 0;
    listing.room = MIN(size, sizeof(listing.bytes));
    listing.position = open->position;
    if (!add_entries(&listing, open->name) && listing.size == 0)
        return -EINVAL;
    if (copy_to_user(result, listing.bytes, listing.size) < 0)
        return -EFAULT;
    open->position = listing.position;
    return listing.size;
}

/* A context has no room for a pid, so the folder of another process in /proc cannot be entered. */
static int32_t enter(const struct open_file *folder)
{
    struct name *old = current->file_context.folder;

    if (folder->stream != STREAM_FOLDER)
        return -ENOTDIR;
    if (folder->name == process_folders.stand_in && folder->pid != current->pid)
        return -EACCES;
    current->file_context.folder = name_hold(folder->name);
    name_release(old);
    return 0;
}

int32_t sys_chdir(user_t path)
{
    struct open_file found;
    int32_t error = path_describe(AT_FDCWD, path, 0, &found);

    return error ? error : enter(&found);
}

int32_t sys_fchdir(uint32_t number)
{
    return descriptor_find(number) ? enter(descriptor_find(number)) : -EBADF;
}

int32_t sys_getcwd(user_t result, uint32_t size)
{
    char path[PATH_SIZE];
    int32_t length = name_path(current->file_context.folder, path, sizeof(path));

    if (length < 0)
        return length;
    if (size <= (uint32_t)length)
        return -ERANGE;
    return copy_to_user(result, path, length + 1) < 0 ? -EFAULT : length + 1;
}
