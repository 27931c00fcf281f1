/* The system calls that give a process new open files: open, memfd_create and pipe. */
#include "kernel/file/pipe.h"
#include "kernel/linux/paths.h"

enum { MFD_CLOEXEC = 1, LONGEST_MEMFD_NAME = 249 };

/* Opens a new file in swap. It gets a name at PLACE, unless that is NULL. */
static int32_t open_new(struct place *place, uint32_t flags, uint32_t permissions)
{
    struct file *file = file_create();

    if (!file)
        return -ENOMEM;
    file->label.mode = MODE_FILE | permissions;
    label_touch(&file->label);
    int32_t number =
        descriptor_open(&(struct open_file){.stream = STREAM_FILE, .file = file}, flags);
    int32_t error = number >= 0 && place ? place_add(place, NAME_FILE, file) : 0;

    if (error)
        sys_close(number);
    file_release(file);
    return error ? error : number;
}

/* Returns 0 if FOUND, which exists, can be opened with FLAGS, or else a negated error. */
static int32_t check_open(const struct open_file *found, uint32_t flags)
{
    bool will_change = !(flags & O_PATH) && (flags & (O_ACCMODE | O_TRUNC));

    if (found->stream == STREAM_FOLDER)
        return will_change || (flags & O_CREAT) ? -EISDIR : 0;
    if (flags & O_DIRECTORY)
        return -ENOTDIR;
    if (found->file && found->file->archive_bytes && will_change)
        return -EROFS;
    if ((found->stream == STREAM_MAPS || found->stream == STREAM_STATM) && will_change)
        return -EACCES;
    /* The console's streams each go one way, and a pipe is kept only by its readers and writers. */
    if ((open_is_console(found) && (flags & O_ACCMODE) != (found->flags & O_ACCMODE)) ||
        (found->pipe && (flags & O_ACCMODE) == O_ACCMODE))
        return -EACCES;
    return 0;
}

static int32_t open_old(const struct place *place, uint32_t flags)
{
    struct open_file found;
    int32_t error = place_describe(place, &found);

    if (error)
        return error;
    if ((flags & O_CREAT) && (flags & O_EXCL))
        return -EEXIST;
    if (place->name->kind == NAME_LINK || place->name->kind == NAME_PROGRAM)
        return flags & O_DIRECTORY ? -ENOTDIR : -ELOOP;
    error = check_open(&found, flags);
    int32_t number = error ? error : descriptor_open(&found, flags);

    if (number >= 0 && found.file && (flags & O_TRUNC))
        file_resize(found.file, 0);
    return number;
}

/* O_ASYNC and O_DIRECT are refused. With O_PATH, the file can be neither read nor written. */
int32_t sys_openat(int32_t folder, user_t path, uint32_t flags, uint32_t mode)
{
    struct place place;

    if (flags & O_PATH)
        flags = (flags & (O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC)) | O_ACCMODE;
    if ((flags & (O_ASYNC | O_DIRECT)) || ((flags & O_CREAT) && (flags & O_DIRECTORY)) ||
        ((flags & O_NAMELESS) && (!(flags & O_DIRECTORY) || !(flags & O_ACCMODE))))
        return -EINVAL;
    bool follows = !(flags & O_NOFOLLOW) && !((flags & O_CREAT) && (flags & O_EXCL));
    int32_t error = path_look_up(folder, path, follows ? WALK_FOLLOW : 0, &place);

    if (error)
        return error;
    if (!place.name && (flags & O_CREAT))
        return place.must_be_folder ? -EISDIR : open_new(&place, flags, permissions_for_new(mode));
    if (place.name && (flags & O_NAMELESS))
        return place.name->kind == NAME_FOLDER ? open_new(NULL, flags, permissions_for_new(mode))
                                               : -ENOTDIR;
    return open_old(&place, flags);
}

int32_t sys_open(user_t path, uint32_t flags, uint32_t mode)
{
    return sys_openat(AT_FDCWD, path, flags, mode);
}

int32_t sys_creat(user_t path, uint32_t mode)
{
    return sys_open(path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

/* There are no seals and no huge pages, so the flags that ask for them are refused. */
int32_t sys_memfd_create(user_t name, uint32_t flags)
{
    char text[LONGEST_MEMFD_NAME + 1];
    int32_t length = copy_string_from_user(text, name, sizeof(text));

    if ((flags & ~MFD_CLOEXEC) || length > LONGEST_MEMFD_NAME)
        return -EINVAL;
    return length < 0 ? length : open_new(NULL, O_RDWR | (flags ? O_CLOEXEC : 0), MODE_ALL_RIGHTS);
}

int32_t sys_pipe2(user_t result, uint32_t flags)
{
    if (flags & ~(O_CLOEXEC | O_NONBLOCK))
        return -EINVAL;
    struct open_file model = {.stream = STREAM_PIPE, .pipe = pipe_create()};

    if (!model.pipe)
        return -ENOMEM;
    int32_t ends[2];

    ends[0] = descriptor_open(&model, flags | O_RDONLY);
    ends[1] = ends[0] < 0 ? ends[0] : descriptor_open(&model, flags | O_WRONLY);
    pipe_count_ends(model.pipe, -1, -1);
    int32_t error = ends[1] < 0 ? ends[1] : copy_to_user(result, ends, sizeof(ends));

    if (error) {
        sys_close(ends[0]);
        sys_close(ends[1]);
    }
    return error;
}

int32_t sys_pipe(user_t result)
{
    return sys_pipe2(result, 0);
}

int32_t sys_umask(uint32_t mask)
{
    uint32_t old = current->file_context.creation_mask;

    current->file_context.creation_mask = mask & MODE_ALL_RIGHTS;
    return old;
}
