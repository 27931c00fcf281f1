/* Brings a program's paths to the table of names. */
#include "kernel/linux/paths.h"

int32_t copy_path_from_user(char path[PATH_SIZE], user_t from)
{
    int32_t length = copy_string_from_user(path, from, PATH_SIZE);

    return length == PATH_SIZE ? -ENAMETOOLONG : length;
}

int32_t path_walk(int32_t folder, const char *path, uint32_t flags, struct place *place)
{
    place->name = current->file_context.folder;
    place->pid = 0;
    if (folder != AT_FDCWD && path[0] && path[0] != '/') {
        const struct open_file *open = descriptor_find(folder);

        if (!open || open->stream != STREAM_FOLDER)
            return open ? -ENOTDIR : -EBADF;
        place->name = open->name;
        place->pid = open->pid;
    }
    return names_walk(place, path, flags);
}

int32_t path_look_up(int32_t folder, user_t path, uint32_t flags, struct place *place)
{
    char text[PATH_SIZE];
    int32_t length = copy_path_from_user(text, path);

    return length < 0 ? length : path_walk(folder, text, flags, place);
}

int32_t place_describe(const struct place *place, struct open_file *found)
{
    struct name *name = place->name;

    if (!name || (name->kind == NAME_DESCRIPTOR && !descriptor_find(place->descriptor)))
        return -ENOENT;
    if (name->kind == NAME_DESCRIPTOR)
        *found = *descriptor_find(place->descriptor);
    else if (name->file)
        *found = (struct open_file){.stream = STREAM_FILE, .file = name->file};
    else
        *found = (struct open_file){.stream = name->kind == NAME_FOLDER   ? STREAM_FOLDER
                                              : name->kind == NAME_STREAM ? name->which
                                                                          : STREAM_NULL,
                                    .name = name,
                                    .pid = place->pid ? place->pid : current->pid};
    return 0;
}

int32_t path_describe(int32_t folder, user_t path, uint32_t flags, struct open_file *found)
{
    char text[PATH_SIZE];
    struct place place;
    int32_t length = copy_path_from_user(text, path);
    bool means_folder = length == 0 && (flags & AT_EMPTY_PATH);

    if (length < 0)
        return length;
    if (means_folder && folder != AT_FDCWD) {
        if (!descriptor_find(folder))
            return -EBADF;
        *found = *descriptor_find(folder);
        return 0;
    }
    int32_t error = path_walk(folder, means_folder ? "." : text,
                              flags & AT_SYMLINK_NOFOLLOW ? 0 : WALK_FOLLOW, &place);

    return error ? error : place_describe(&place, found);
}

int32_t place_add(struct place *place, enum name_kind kind, struct file *file)
{
    if (place->name)
        return -EEXIST;
    if (place->must_be_folder && kind != NAME_FOLDER)
        return -ENOENT;
    if (place->folder->is_sealed)
        return -EACCES;
    place->name = name_add(place->folder, place->last, kind, file);
    if (!place->name)
        return -ENOMEM;
    label_touch(&place->folder->label);
    return 0;
}

uint32_t permissions_for_new(uint32_t mode)
{
    return mode & MODE_PERMISSIONS & ~current->file_context.creation_mask;
}
