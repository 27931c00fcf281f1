/* Fills the table of names at boot, and empties it at the end of the run. */
#include "kernel/file/first_names.h"

#include "kernel/file/names.h"
#include "lib/format.h"
#include "lib/linux.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"

/* A file of the archive is kept to the end, even if a later member hides its name. */
struct kept_file {
    struct list in_kept;
    struct file *file;
};

/* The files that may have several names are apart, so that they are found quickly. */
static LIST(hard_linked);
static LIST(others);
static SLAB(kept_slab, struct kept_file);

/* A folder stands before the names in it. */
static const struct standard_name {
    const char *path;
    enum name_kind kind;
    uint32_t which, mode;
} standard_names[] = {
    {"/tmp", NAME_FOLDER, 0, MODE_FOLDER | MODE_ALL_RIGHTS},
    {"/dev", NAME_FOLDER, 0, MODE_FOLDER | MODE_ALL_RIGHTS},
    {"/dev/shm", NAME_FOLDER, 0, MODE_FOLDER | MODE_ALL_RIGHTS},
    {"/dev/fd", NAME_FOLDER, 0, MODE_FOLDER | MODE_READ_AND_RUN},
    {"/dev/null", NAME_STREAM, STREAM_NULL, MODE_DEVICE | MODE_READ_AND_WRITE},
    {"/dev/zero", NAME_STREAM, STREAM_ZEROS, MODE_DEVICE | MODE_READ_AND_WRITE},
    {"/dev/random", NAME_STREAM, STREAM_RANDOM, MODE_DEVICE | MODE_READ_AND_WRITE},
    {"/dev/urandom", NAME_STREAM, STREAM_RANDOM, MODE_DEVICE | MODE_READ_AND_WRITE},
    {"/dev/stdin", NAME_DESCRIPTOR, STDIN_FILENO, MODE_DEVICE | MODE_READ_AND_WRITE},
    {"/dev/stdout", NAME_DESCRIPTOR, STDOUT_FILENO, MODE_DEVICE | MODE_READ_AND_WRITE},
    {"/dev/stderr", NAME_DESCRIPTOR, STDERR_FILENO, MODE_DEVICE | MODE_READ_AND_WRITE},
    {"/proc", NAME_FOLDER, 0, MODE_FOLDER | MODE_READ_AND_RUN},
    {"/proc/self", NAME_FOLDER, 0, MODE_FOLDER | MODE_READ_AND_RUN},
    {"/proc/self/exe", NAME_PROGRAM, 0, MODE_LINK | MODE_ALL_RIGHTS},
    {"/proc/self/maps", NAME_STREAM, STREAM_MAPS, MODE_FILE | 0444},
    {"/proc/self/statm", NAME_STREAM, STREAM_STATM, MODE_FILE | 0444},
};

/* Returns the one file that has MEMBER's contents, or NULL if the kernel is out of memory. */
static struct file *file_for(const struct archive_member *member)
{
    if (member->is_hard_link)
        list_for_each (struct kept_file, kept, &hard_linked, in_kept)
            if (kept->file->archive_bytes == member->contents.bytes)
                return kept->file;
    struct kept_file *kept = slab_allocate(&kept_slab);

    if (!kept)
        return NULL;
    kept->file = file_in_archive(member->contents);
    if (!kept->file) {
        slab_free(&kept_slab, kept);
        return NULL;
    }
    if (member->type == MODE_LINK)
        kept->file->label.mode = MODE_LINK | MODE_ALL_RIGHTS;
    list_append(member->is_hard_link ? &hard_linked : &others, &kept->in_kept);
    return kept->file;
}

static int32_t add_member(const struct archive_member *member)
{
    struct place place = {.name = &root_folder};
    bool is_folder = member->type == MODE_FOLDER;

    if (!is_folder && member->type != MODE_FILE && member->type != MODE_LINK)
        return 0;
    int32_t error =
        names_walk(&place, member->path, WALK_MAKE_FOLDERS | (is_folder ? WALK_FOLLOW : 0));

    if (error)
        return error;
    if (place.name && place.name->kind == NAME_FOLDER)
        return is_folder ? 0 : -EISDIR;
    if (is_folder)
        return names_put_fixed(&place, NAME_FOLDER, NULL);
    struct file *file = file_for(member);

    return file ? names_put_fixed(&place, member->type == MODE_LINK ? NAME_LINK : NAME_FILE, file)
                : -ENOMEM;
}

/* A user's own file called tmp, dev or proc is left as it is, and so is any folder. */
static int32_t add_standard_name(const struct standard_name *standard)
{
    struct place place = {.name = &root_folder};

    if (names_walk(&place, standard->path, 0) < 0 ||
        (place.name && (place.folder == &root_folder || place.name->kind == NAME_FOLDER)))
        return 0;
    if (names_put_fixed(&place, standard->kind, NULL) < 0)
        return -ENOMEM;
    place.name->which = standard->which;
    place.name->label.mode = standard->mode;
    place.name->is_sealed = standard->mode == (MODE_FOLDER | MODE_READ_AND_RUN);
    return 0;
}

static struct name *name_at(const char *path)
{
    struct place place = {.name = &root_folder};

    return names_walk(&place, path, 0) == 0 ? place.name : NULL;
}

static const char *explain(int32_t error, const char *path)
{
    static char problem[200];

    if (error == -ENOMEM)
        return "too little memory: the kernel's heap cannot hold the names of all the files in the "
               "boot archive; take files out, or add memory";
    format(problem, sizeof(problem), "a path in the boot archive %s: %s",
           error == -EISDIR         ? "is both a folder and a file"
           : error == -ELOOP        ? "leads through a circle of symbolic links"
           : error == -ENAMETOOLONG ? "is too long, or has a name that is too long"
                                    : "leads nowhere",
           path);
    return problem;
}

static const char *load(uint32_t heap_to_leave)
{
    struct archive_cursor cursor = {0};
    struct archive_member member;

    while (archive_next(&cursor, &member)) {
        int32_t error = add_member(&member);

        if (error || heap_bytes_untouched() < heap_to_leave)
            return explain(error ? error : -ENOMEM, member.path);
    }
    for (uint32_t i = 0; i < ARRAY_SIZE(standard_names); i++)
        if (add_standard_name(&standard_names[i]) < 0)
            return explain(-ENOMEM, standard_names[i].path);
    process_folders = (struct numbered_folder){name_at("/proc"), name_at("/proc/self")};
    descriptor_names = (struct numbered_folder){name_at("/dev/fd"), name_at("/dev/stdin")};
    return NULL;
}

/* The allocation that a test wants to fail is counted from the end of the boot. */
const char *first_names_load(uint32_t heap_to_leave)
{
    uint32_t fail_allocation = settings.fail_allocation;

    settings.fail_allocation = 0;
    name_table_init();
    const char *problem = load(heap_to_leave);

    settings.fail_allocation = fail_allocation;
    return problem;
}

static void release_all(struct list *files)
{
    list_for_each (struct kept_file, kept, files, in_kept) {
        file_release(kept->file);
        list_remove(&kept->in_kept);
        slab_free(&kept_slab, kept);
    }
}

void first_names_unload(void)
{
    process_folders = descriptor_names = (struct numbered_folder){0};
    name_table_clear();
    release_all(&hard_linked);
    release_all(&others);
}
