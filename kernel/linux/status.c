/*
 * The system calls that describe files, and that change their modes and times. Every program runs
 * as root. A file keeps one time, that of its last change, and gives it for all three of Linux's.
 */
#include "kernel/base/clock.h"
#include "kernel/base/options.h"
#include "kernel/file/pipe.h"
#include "kernel/linux/paths.h"

enum { SECTOR_SIZE = 512 };
enum { MAY_RUN = 1, MAY_WRITE = 2, MAY_READ = 4, ANYONE_MAY_RUN = 0111 };
enum { UTIME_NOW = (1 << 30) - 1, UTIME_OMIT = (1 << 30) - 2 };

/* Returns the label of what OPEN leads to, or NULL for the console, which has none. */
static struct label *label_of(const struct open_file *open)
{
    if (open->file)
        return &open->file->label;
    if (open->pipe)
        return &open->pipe->label;
    return open->name ? &open->name->label : NULL;
}

/* A folder is said to have one link. That tells programs such as find not to rely on the count. */
static struct file_status status_of(const struct open_file *open)
{
    struct label console = {
        .number = INT32_MAX - open->stream,
        .mode = options.terminal ? MODE_DEVICE | MODE_READ_AND_WRITE : MODE_PIPE | 0600,
    };
    const struct label *label = label_of(open) ? label_of(open) : &console;
    uint32_t size = open->file ? open->file->size : 0;
    struct file_status status = {
        .device = DEVICE_OF_FILES,
        .short_number = label->number,
        .number = label->number,
        .mode = label->mode,
        .links = open->file ? open->file->links : 1,
        .size = size,
        .block_size = PAGE_SIZE,
        .sectors = ROUND_UP(size, PAGE_SIZE) / SECTOR_SIZE,
    };

    for (uint32_t i = 0; i < ARRAY_SIZE(status.times); i++) {
        status.times[i].seconds = label->changed_ns / NS_PER_SECOND;
        status.times[i].nanoseconds = label->changed_ns % NS_PER_SECOND;
    }
    return status;
}

static int32_t report_status(const struct open_file *open, user_t result)
{
    struct file_status status = status_of(open);

    return copy_to_user(result, &status, sizeof(status));
}

int32_t sys_fstatat64(int32_t folder, user_t path, user_t result, uint32_t flags)
{
    struct open_file found;
    int32_t error = path_describe(folder, path, flags, &found);

    return error ? error : report_status(&found, result);
}

int32_t sys_stat64(user_t path, user_t result)
{
    return sys_fstatat64(AT_FDCWD, path, result, 0);
}

int32_t sys_lstat64(user_t path, user_t result)
{
    return sys_fstatat64(AT_FDCWD, path, result, AT_SYMLINK_NOFOLLOW);
}

int32_t sys_fstat64(uint32_t number, user_t result)
{
    return descriptor_find(number) ? report_status(descriptor_find(number), result) : -EBADF;
}

int32_t sys_statx(int32_t folder, user_t path, uint32_t flags, uint32_t mask, user_t result)
{
    enum { BASIC_FIELDS = 0x7ff };
    struct open_file found;
    int32_t error = path_describe(folder, path, flags, &found);

    (void)mask;
    if (error)
        return error;
    struct file_status basic = status_of(&found);
    struct {
        uint32_t mask, block_size, attributes[2], links, user, group, mode;
        uint64_t number, size, sectors, known_attributes;
        struct {
            uint64_t seconds, nanoseconds;
        } times[4];
        uint32_t special_device[2], device[2];
        uint64_t rest[14];
    } status = {
        .mask = BASIC_FIELDS,
        .block_size = basic.block_size,
        .links = basic.links,
        .mode = basic.mode,
        .number = basic.number,
        .size = basic.size,
        .sectors = basic.sectors,
        .device = {0, DEVICE_OF_FILES},
    };

    for (uint32_t i = 0; i < ARRAY_SIZE(status.times); i++) {
        status.times[i].seconds = basic.times[0].seconds;
        status.times[i].nanoseconds = basic.times[0].nanoseconds;
    }
    return copy_to_user(result, &status, sizeof(status));
}

int32_t sys_faccessat2(int32_t folder, user_t path, uint32_t mode, uint32_t flags)
{
    struct open_file found;

    if (mode > (MAY_READ | MAY_WRITE | MAY_RUN))
        return -EINVAL;
    int32_t error = path_describe(folder, path, flags, &found);

    if (error)
        return error;
    if ((mode & MAY_WRITE) && found.file && found.file->archive_bytes)
        return -EROFS;
    bool may_run = found.stream == STREAM_FOLDER || (status_of(&found).mode & ANYONE_MAY_RUN);

    return (mode & MAY_RUN) && !may_run ? -EACCES : 0;
}

int32_t sys_faccessat(int32_t folder, user_t path, uint32_t mode)
{
    return sys_faccessat2(folder, path, mode, 0);
}

int32_t sys_access(user_t path, uint32_t mode)
{
    return sys_faccessat(AT_FDCWD, path, mode);
}

/* Copies the target of the link at PLACE to TARGET. Returns its length, or a negated error. */
static int32_t read_target(const struct place *place, char target[PATH_SIZE])
{
    if (!place->name)
        return -ENOENT;
    if (place->name->kind == NAME_LINK)
        return place->name->file->size < PATH_SIZE
                   ? (int32_t)file_read(place->name->file, 0, target, PATH_SIZE)
                   : -ENAMETOOLONG;
    if (place->name->kind != NAME_PROGRAM)
        return -EINVAL;
    const struct file_context *context = file_context_of(place->pid);

    return context && context->program ? name_path(context->program, target, PATH_SIZE) : -ENOENT;
}

int32_t sys_readlinkat(int32_t folder, user_t path, user_t result, int32_t size)
{
    char text[PATH_SIZE];
    struct place place;
    int32_t length = size <= 0 ? -EINVAL : copy_path_from_user(text, path);

    if (length >= 0)
        length = path_walk(folder, text, 0, &place);
    if (length >= 0)
        length = read_target(&place, text);
    if (length < 0)
        return length;
    length = MIN(length, size);
    return copy_to_user(result, text, length) < 0 ? -EFAULT : length;
}

int32_t sys_readlink(user_t path, user_t result, int32_t size)
{
    return sys_readlinkat(AT_FDCWD, path, result, size);
}

static bool is_read_only(const struct open_file *open)
{
    return !label_of(open) || (open->file && open->file->archive_bytes) ||
           (open->name && open->name->is_fixed);
}

static int32_t change_mode(const struct open_file *open, uint32_t mode)
{
    if (is_read_only(open))
        return -EROFS;
    label_of(open)->mode = (label_of(open)->mode & MODE_TYPE) | (mode & MODE_PERMISSIONS);
    return 0;
}

int32_t sys_fchmodat(int32_t folder, user_t path, uint32_t mode)
{
    struct open_file found;
    int32_t error = path_describe(folder, path, 0, &found);

    return error ? error : change_mode(&found, mode);
}

int32_t sys_chmod(user_t path, uint32_t mode)
{
    return sys_fchmodat(AT_FDCWD, path, mode);
}

int32_t sys_fchmod(uint32_t number, uint32_t mode)
{
    return descriptor_find(number) ? change_mode(descriptor_find(number), mode) : -EBADF;
}

/* Without a PATH, FOLDER is the descriptor of the file itself. */
static int32_t change_time(int32_t folder, user_t path, uint32_t flags, int64_t seconds,
                           uint32_t nanoseconds)
{
    struct open_file found;
    int32_t error = 0;

    if (path)
        error = path_describe(folder, path, flags, &found);
    else if (descriptor_find(folder))
        found = *descriptor_find(folder);
    else
        error = -EBADF;
    if (error || nanoseconds == UTIME_OMIT)
        return error;
    if (is_read_only(&found))
        return -EROFS;
    if (nanoseconds == UTIME_NOW)
        label_touch(label_of(&found));
    else if (seconds < 0 || seconds > INT32_MAX || nanoseconds >= NS_PER_SECOND)
        return -EINVAL;
    else
        label_of(&found)->changed_ns = seconds * NS_PER_SECOND + nanoseconds;
    return 0;
}

int32_t sys_utimensat(int32_t folder, user_t path, user_t times, uint32_t flags)
{
    struct timespec given[2] = {[1].nanoseconds = UTIME_NOW};

    if (times && copy_from_user(given, times, sizeof(given)) < 0)
        return -EFAULT;
    return change_time(folder, path, flags, given[1].seconds, given[1].nanoseconds);
}

int32_t sys_utimensat64(int32_t folder, user_t path, user_t times, uint32_t flags)
{
    struct {
        int64_t seconds, nanoseconds;
    } given[2] = {[1].nanoseconds = UTIME_NOW};

    if (times && copy_from_user(given, times, sizeof(given)) < 0)
        return -EFAULT;
    return change_time(folder, path, flags, given[1].seconds, given[1].nanoseconds);
}
