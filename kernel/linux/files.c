/*
 * The system calls that open files, describe them, and manage file descriptors. The only file
 * system is the boot archive, which has no folders and cannot be written.
 */
#include "kernel/base/options.h"
#include "kernel/file/console.h"
#include "kernel/file/names.h"
#include "kernel/linux/calls.h"
#include "lib/string.h"

enum { WRITE_OK = 2 };
enum { F_DUPFD, F_GETFD, F_SETFD, F_GETFL, F_DUPFD_CLOEXEC = 1030 };

int32_t copy_path_from_user(char path[PATH_SIZE], user_t from)
{
    int32_t length = copy_string_from_user(path, from, PATH_SIZE);

    return length == PATH_SIZE ? -ENAMETOOLONG : length;
}

/*
 * Looks up the path at FROM, and fills in the stream and the file of FOUND. FOLDER is AT_FDCWD or a
 * file descriptor, as in openat. With EMPTY_MEANS_FOLDER, an empty path names that descriptor's own
 * file. Returns 0 or a negated error.
 */
static int32_t look_up(int32_t folder, user_t from, bool empty_means_folder,
                       struct open_file *found)
{
    char path[PATH_SIZE];
    int32_t length = copy_path_from_user(path, from);

    if (length < 0)
        return length;
    if (folder != AT_FDCWD && path[0] != '/' && (length > 0 || empty_means_folder)) {
        if (!descriptor_find(folder))
            return -EBADF;
        *found = *descriptor_find(folder);
        return length == 0 ? 0 : -ENOTDIR;
    }
    *found = (struct open_file){.stream = strcmp(path, "/dev/null") ? STREAM_FILE : STREAM_NULL};
    return found->stream == STREAM_NULL ? 0 : names_find_file(path, &found->file);
}

int32_t sys_openat(int32_t folder, user_t path, uint32_t flags)
{
    struct open_file found;
    int32_t error = look_up(folder, path, false, &found);

    if (error)
        return error == -ENOENT && (flags & O_CREAT) ? -EROFS : error;
    if ((flags & O_CREAT) && (flags & O_EXCL))
        return -EEXIST;
    if (flags & O_DIRECTORY)
        return -ENOTDIR;
    if (found.stream == STREAM_FILE && (flags & (O_ACCMODE | O_TRUNC)))
        return -EROFS;
    return descriptor_open(found.stream, found.file, flags);
}

int32_t sys_open(user_t path, uint32_t flags)
{
    return sys_openat(AT_FDCWD, path, flags);
}

int32_t sys_access(user_t path, uint32_t mode)
{
    struct open_file found;
    int32_t error = mode > 7 ? -EINVAL : look_up(AT_FDCWD, path, false, &found);

    return !error && found.stream == STREAM_FILE && (mode & WRITE_OK) ? -EROFS : error;
}

/* The archive has no symbolic links, so this always fails. */
int32_t sys_readlink(user_t path)
{
    int32_t error = sys_access(path, 0);

    return error ? error : -EINVAL;
}

int32_t sys_getcwd(user_t result, uint32_t size)
{
    static const char root[] = "/";

    if (size < sizeof(root))
        return -ERANGE;
    return copy_to_user(result, root, sizeof(root)) < 0 ? -EFAULT : (int32_t)sizeof(root);
}

int32_t sys_statx(int32_t folder, user_t path, uint32_t flags, uint32_t mask, user_t result)
{
    enum { BASIC_FIELDS = 0x7ff, SECTOR_SIZE = 512 };
    struct open_file found;
    int32_t error = look_up(folder, path, flags & AT_EMPTY_PATH, &found);

    (void)mask;
    if (error)
        return error;
    uint32_t size = found.file ? found.file->size : 0;
    bool is_device = found.stream == STREAM_NULL || options.terminal;
    struct {
        uint32_t mask, block_size, attributes[2], links, user, group, mode;
        uint64_t inode, size, sectors, rest[25];
    } status = {
        .mask = BASIC_FIELDS,
        .block_size = PAGE_SIZE,
        .links = 1,
        .mode = found.stream == STREAM_FILE ? MODE_FILE | 0555
                : is_device                 ? MODE_DEVICE | 0666
                                            : MODE_PIPE | 0600,
        .inode = (uint32_t)found.file + found.stream + 1,
        .size = size,
        .sectors = ROUND_UP(size, SECTOR_SIZE) / SECTOR_SIZE,
    };

    return copy_to_user(result, &status, sizeof(status));
}

int32_t sys_close(uint32_t number)
{
    if (!descriptor_find(number))
        return -EBADF;
    descriptor_close(&current->descriptors[number]);
    return 0;
}

int32_t sys_dup(uint32_t number)
{
    return sys_fcntl64(number, F_DUPFD, 0);
}

int32_t sys_dup2(uint32_t number, uint32_t new_number)
{
    if (new_number == number)
        return descriptor_find(number) ? (int32_t)number : -EBADF;
    return sys_dup3(number, new_number, 0);
}

int32_t sys_dup3(uint32_t number, uint32_t new_number, uint32_t flags)
{
    if (new_number == number || (flags & ~O_CLOEXEC))
        return -EINVAL;
    if (!descriptor_find(number) || new_number >= MAX_DESCRIPTORS)
        return -EBADF;
    descriptor_close(&current->descriptors[new_number]);
    return descriptor_add(descriptor_find(number), new_number, flags & O_CLOEXEC);
}

int32_t sys_fcntl64(uint32_t number, uint32_t command, uint32_t argument)
{
    struct open_file *open = descriptor_find(number);

    if (!open)
        return -EBADF;
    switch (command) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC:
        return argument >= MAX_DESCRIPTORS ? -EINVAL
                                           : descriptor_add(open, argument, command != F_DUPFD);
    case F_GETFD:
        return current->descriptors[number].close_on_exec;
    case F_SETFD:
        current->descriptors[number].close_on_exec = argument & 1;
        return 0;
    case F_GETFL:
        return open->flags;
    default:
        return -EINVAL;
    }
}

/*
 * Only the terminal's modes can be read and set. A program asks for them to learn whether it has a
 * terminal.
 */
int32_t sys_ioctl(uint32_t number, uint32_t request, user_t argument)
{
    const struct open_file *open = descriptor_find(number);
    struct termios modes = console_modes();

    if (!open)
        return -EBADF;
    if (request < TCGETS || request > TCSETSF || open->stream > STREAM_ERRORS || !options.terminal)
        return -ENOTTY;
    if (request == TCGETS)
        return copy_to_user(argument, &modes, sizeof(modes));
    if (copy_from_user(&modes, argument, sizeof(modes)) < 0)
        return -EFAULT;
    return console_set_modes(&modes, request == TCSETSF);
}
