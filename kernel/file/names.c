/* Walks paths through the table of names. */
#include "kernel/file/names.h"

#include "kernel/file/context.h"
#include "lib/linux.h"
#include "lib/string.h"

struct numbered_folder process_folders, descriptor_names;

/*
 * The steps still to take lie at the end of this buffer, from `rest` on. The target of a link is
 * put in front of them. No walk sleeps, so one buffer serves all processes.
 */
static char steps[(MOST_LINKS + 1) * PATH_SIZE];
static char *rest;

/* Starts on the path at `rest` from FOLDER, or from the root if the path says so. */
static void start_from(struct place *place, struct name *folder)
{
    place->folder = place->name = *rest == '/' ? &root_folder : folder;
    place->last[0] = '\0';
    while (*rest == '/')
        rest++;
}

/* Moves the next step's text to PLACE. Returns false if it is too long. */
static bool take_text(struct place *place)
{
    uint32_t length = 0;

    for (; *rest && *rest != '/'; rest++) {
        if (length == LONGEST_NAME)
            return false;
        place->last[length++] = *rest;
    }
    place->last[length] = '\0';
    return true;
}

static struct name *find_last(struct place *place)
{
    struct name *folder = place->folder;
    uint32_t number;

    if (strcmp(place->last, ".") == 0)
        return folder;
    if (strcmp(place->last, "..") == 0)
        return folder->folder;
    if (folder == process_folders.folder) {
        place->pid = 0;
        if (string_to_number(place->last, &place->pid))
            return place->pid > 0 && file_context_of(place->pid) ? process_folders.stand_in : NULL;
    }
    if (folder == descriptor_names.folder && string_to_number(place->last, &number)) {
        place->descriptor = number;
        return descriptor_names.stand_in;
    }
    struct name *name = name_find(folder, place->last);

    if (name && name->kind == NAME_DESCRIPTOR)
        place->descriptor = name->which;
    return name;
}

static int32_t follow_link(struct place *place)
{
    const struct file *target = place->name->file;

    if (target->size == 0 || target->size >= PATH_SIZE)
        return target->size == 0 ? -ENOENT : -ENAMETOOLONG;
    rest -= target->size;
    file_read(target, 0, rest, target->size);
    start_from(place, place->folder);
    return 0;
}

static int32_t follow_program(struct place *place)
{
    const struct file_context *context = file_context_of(place->pid);

    place->name = context ? context->program : NULL;
    return place->name ? 0 : -ENOENT;
}

int32_t names_put_fixed(struct place *place, enum name_kind kind, struct file *file)
{
    if (place->name)
        name_remove(place->name);
    place->name = name_add(place->folder, place->last, kind, file);
    if (!place->name)
        return -ENOMEM;
    place->name->is_fixed = true;
    return 0;
}

static bool is_only_slashes(const char *text)
{
    while (*text == '/')
        text++;
    return *text == '\0';
}

/* Takes one step from the name that PLACE has reached. LINKS counts the links on the way. */
static int32_t take_step(struct place *place, uint32_t flags, uint32_t *links)
{
    if (place->name && place->name->kind != NAME_FOLDER)
        return -ENOTDIR;
    if (!place->name || !place->name->folder)
        return -ENOENT;
    if (!take_text(place))
        return -ENAMETOOLONG;
    place->folder = place->name;
    place->name = find_last(place);

    const struct name *name = place->name;
    bool has_slash = *rest == '/';
    bool follows =
        has_slash ? !(flags & WALK_KEEP_LINK) || !is_only_slashes(rest) : flags & WALK_FOLLOW;

    if (name && name->kind == NAME_LINK && follows)
        return ++*links > MOST_LINKS ? -ELOOP : follow_link(place);
    while (*rest == '/')
        rest++;
    place->must_be_folder = has_slash;
    if (name && name->kind == NAME_PROGRAM && (flags & WALK_FOLLOW))
        return follow_program(place);
    if (has_slash && (flags & WALK_MAKE_FOLDERS) && (!name || name->kind != NAME_FOLDER))
        return names_put_fixed(place, NAME_FOLDER, NULL);
    return 0;
}

int32_t names_walk(struct place *place, const char *path, uint32_t flags)
{
    uint32_t size = strlen(path) + 1, links = 0;
    int32_t error = 0;

    if (size == 1 || size > PATH_SIZE)
        return size == 1 ? -ENOENT : -ENAMETOOLONG;
    rest = memcpy(steps + sizeof(steps) - size, path, size);
    place->must_be_folder = false;
    start_from(place, place->name);
    while (*rest && !error)
        error = take_step(place, flags, &links);
    if (!error && place->must_be_folder && place->name && place->name->kind != NAME_FOLDER)
        return -ENOTDIR;
    return error;
}

static int32_t find_file_name(const char *path, struct name **name)
{
    struct place place = {.name = file_context_of(0)->folder};
    int32_t error = names_walk(&place, path, WALK_FOLLOW);

    *name = place.name;
    if (error || !place.name)
        return error ? error : -ENOENT;
    return place.name->kind == NAME_FILE ? 0 : -EACCES;
}

int32_t names_find_file(const char *path, struct file **file)
{
    struct name *name;
    int32_t error = find_file_name(path, &name);

    if (!error)
        *file = name->file;
    return error;
}

void names_note_program(const char *path)
{
    struct file_context *context = file_context_of(0);
    struct name *old = context->program, *name;

    context->program = find_file_name(path, &name) == 0 ? name_hold(name) : NULL;
    name_release(old);
}
