/*
 * The system calls that add, remove and move names. The names that were there at boot stay as they
 * are, but new ones can be added beside them.
 */
#include "kernel/linux/paths.h"
#include "lib/string.h"

enum { AT_REMOVEDIR = 0x200, AT_SYMLINK_FOLLOW = 0x400, RENAME_NOREPLACE = 1 };

int32_t sys_mkdirat(int32_t folder, user_t path, uint32_t mode)
{
    struct place place;
    int32_t error = path_look_up(folder, path, WALK_KEEP_LINK, &place);

    if (!error)
        error = place_add(&place, NAME_FOLDER, NULL);
    if (!error) {
        place.name->label.mode = MODE_FOLDER | permissions_for_new(mode);
        label_touch(&place.name->label);
    }
    return error;
}

int32_t sys_mkdir(user_t path, uint32_t mode)
{
    return sys_mkdirat(AT_FDCWD, path, mode);
}

/* Makes the empty FILE a symbolic link to the path at TARGET. Returns 0 or a negated error. */
static int32_t write_target(struct file *file, user_t target)
{
    char text[PATH_SIZE];
    int32_t length = copy_path_from_user(text, target);

    if (length <= 0)
        return length < 0 ? length : -ENOENT;
    file->label.mode = MODE_LINK | MODE_ALL_RIGHTS;
    return file_write(file, 0, text, length) ? 0 : -ENOSPC;
}

int32_t sys_symlinkat(user_t target, int32_t folder, user_t path)
{
    struct place place;
    struct file *file = file_create();
    int32_t error = file ? write_target(file, target) : -ENOMEM;

    if (!error)
        error = path_look_up(folder, path, WALK_KEEP_LINK, &place);
    if (!error)
        error = place_add(&place, NAME_LINK, file);
    file_release(file);
    return error;
}

int32_t sys_symlink(user_t target, user_t path)
{
    return sys_symlinkat(target, AT_FDCWD, path);
}

int32_t sys_linkat(int32_t folder, user_t path, int32_t new_folder, user_t new_path, uint32_t flags)
{
    struct place place;

    if (flags & ~AT_SYMLINK_FOLLOW)
        return -EINVAL;
    int32_t error = path_look_up(folder, path, flags ? WALK_FOLLOW : 0, &place);

    if (error || !place.name)
        return error ? error : -ENOENT;
    if (!place.name->file)
        return -EPERM;
    struct name *old = name_hold(place.name);

    error = path_look_up(new_folder, new_path, WALK_KEEP_LINK, &place);
    if (!error)
        error = place_add(&place, old->kind, old->file);
    name_release(old);
    return error;
}

int32_t sys_link(user_t path, user_t new_path)
{
    return sys_linkat(AT_FDCWD, path, AT_FDCWD, new_path, 0);
}

/* Says whether the path to PLACE was the root, or ended with . or .. */
static bool is_indirect(const struct place *place)
{
    return !place->last[0] || strcmp(place->last, ".") == 0 || strcmp(place->last, "..") == 0;
}

/* Returns 0 if NAME can be removed by a call that expects a folder, or by one that does not. */
static int32_t check_removal(const struct name *name, bool as_folder)
{
    if ((name->kind == NAME_FOLDER) != as_folder)
        return as_folder ? -ENOTDIR : -EISDIR;
    if (!list_is_empty(&name->contents))
        return -ENOTEMPTY;
    return name->is_fixed ? -EROFS : 0;
}

int32_t sys_unlinkat(int32_t folder, user_t path, uint32_t flags)
{
    struct place place;

    if (flags & ~AT_REMOVEDIR)
        return -EINVAL;
    int32_t error = path_look_up(folder, path, WALK_KEEP_LINK, &place);

    if (error || !place.name)
        return error ? error : -ENOENT;
    error = flags && strcmp(place.last, ".") == 0 ? -EINVAL : check_removal(place.name, flags);
    if (!error) {
        label_touch(&place.folder->label);
        name_remove(place.name);
    }
    return error;
}

int32_t sys_unlink(user_t path)
{
    return sys_unlinkat(AT_FDCWD, path, 0);
}

int32_t sys_rmdir(user_t path)
{
    return sys_unlinkat(AT_FDCWD, path, AT_REMOVEDIR);
}

static bool lies_within(const struct name *name, const struct name *folder)
{
    while (name != folder && name != &root_folder)
        name = name->folder;
    return name == folder;
}

/* Moves NAME to the place TO. Returns 0 or a negated error. */
static int32_t move(struct name *name, const struct place *to)
{
    bool is_folder = name->kind == NAME_FOLDER;

    if (to->name == name || (to->name && name->file && to->name->file == name->file))
        return 0;
    if (to->must_be_folder && !is_folder)
        return -ENOTDIR;
    if (lies_within(to->folder, name))
        return -EINVAL;
    if (name->is_fixed || to->folder->is_sealed)
        return -EROFS;
    int32_t error = to->name ? check_removal(to->name, is_folder) : 0;

    if (error)
        return error;
    label_touch(&name->folder->label);
    label_touch(&to->folder->label);
    return name_move(name, to->folder, to->last) ? 0 : -ENOMEM;
}

int32_t sys_renameat2(int32_t folder, user_t path, int32_t new_folder, user_t new_path,
                      uint32_t flags)
{
    char text[PATH_SIZE];
    struct place from, to;

    if (flags & ~RENAME_NOREPLACE)
        return -EINVAL;
    int32_t length = copy_path_from_user(text, path);
    int32_t error = length < 0 ? length : path_look_up(new_folder, new_path, WALK_KEEP_LINK, &to);

    if (!error)
        error = path_walk(folder, text, WALK_KEEP_LINK, &from);
    if (error || !from.name)
        return error ? error : -ENOENT;
    if (is_indirect(&from) || is_indirect(&to))
        return -EBUSY;
    return flags && to.name ? -EEXIST : move(from.name, &to);
}

int32_t sys_renameat(int32_t folder, user_t path, int32_t new_folder, user_t new_path)
{
    return sys_renameat2(folder, path, new_folder, new_path, 0);
}

int32_t sys_rename(user_t path, user_t new_path)
{
    return sys_renameat(AT_FDCWD, path, AT_FDCWD, new_path);
}
