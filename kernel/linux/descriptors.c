/* The system calls that copy, close and control file descriptors, and those that lock files. */
#include "kernel/base/options.h"
#include "kernel/file/console.h"
#include "kernel/file/file_lock.h"
#include "kernel/file/pipe.h"
#include "kernel/linux/file_calls.h"

enum { F_DUPFD, F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_GETLK, F_SETLK, F_SETLKW };
enum { F_GETLK64 = 12, F_SETLK64, F_SETLKW64, F_DUPFD_CLOEXEC = 1030, F_GETPIPE_SZ = 1032 };
enum { LOCK_SH = 1, LOCK_EX = 2, LOCK_NB = 4, LOCK_UN = 8 };

/* These are Linux's struct flock and struct flock64. */
struct short_lock {
    int16_t kind, whence;
    int32_t start, length, pid;
};

struct long_lock {
    int16_t kind, whence;
    int64_t start, length;
    int32_t pid;
};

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

/* Turns ASKED into the lock WANTED of the current process. Returns 0 or a negated error. */
static int32_t read_lock(const struct open_file *open, const struct long_lock *asked,
                         struct file_lock *wanted)
{
    if (!open->file || (uint16_t)asked->kind > FILE_LOCK_NONE || (uint16_t)asked->whence > SEEK_END)
        return -EINVAL;
    int64_t start, end;
    int64_t base = asked->whence == SEEK_CUR   ? open->position
                   : asked->whence == SEEK_END ? open->file->size
                                               : 0;

    if (__builtin_add_overflow(base, asked->start, &start) ||
        __builtin_add_overflow(start, asked->length, &end))
        return -EOVERFLOW;
    if (start < 0 || end < 0)
        return -EINVAL;
    *wanted = (struct file_lock){
        .file = open->file,
        .owner = current,
        .pid = current->pid,
        .kind = asked->kind,
        .start = MIN(start, end),
        .end = asked->length == 0 ? UINT64_MAX : (uint64_t)MAX(start, end),
    };
    return 0;
}

/* Carries out F_GETLK, F_SETLK or F_SETLKW. The first puts its answer into ASKED. */
static int32_t control_lock(const struct open_file *open, uint32_t command, struct long_lock *asked)
{
    struct file_lock wanted;
    int32_t error = read_lock(open, asked, &wanted);

    if (error)
        return error;
    if (command != F_GETLK) {
        if ((wanted.kind == FILE_LOCK_SHARED && !open_for_reading(open)) ||
            (wanted.kind == FILE_LOCK_EXCLUSIVE && !open_for_writing(open)))
            return -EBADF;
        return file_lock_set(wanted, command == F_SETLKW);
    }
    const struct file_lock *other = file_lock_in_the_way(&wanted);

    asked->kind = FILE_LOCK_NONE;
    if (other)
        *asked = (struct long_lock){other->kind, SEEK_SET, other->start,
                                    other->end == UINT64_MAX ? 0 : other->end - other->start,
                                    other->pid};
    return wanted.kind == FILE_LOCK_NONE ? -EINVAL : 0;
}

static int32_t control_long_lock(const struct open_file *open, uint32_t command, user_t argument)
{
    struct long_lock asked;

    if (copy_from_user(&asked, argument, sizeof(asked)) < 0)
        return -EFAULT;
    int32_t error = control_lock(open, command, &asked);

    return error || command != F_GETLK ? error : copy_to_user(argument, &asked, sizeof(asked));
}

static int32_t control_short_lock(const struct open_file *open, uint32_t command, user_t argument)
{
    struct short_lock asked;

    if (copy_from_user(&asked, argument, sizeof(asked)) < 0)
        return -EFAULT;
    struct long_lock wide = {asked.kind, asked.whence, asked.start, asked.length, asked.pid};
    int32_t error = control_lock(open, command, &wide);

    if (error || command != F_GETLK)
        return error;
    if (wide.start > INT32_MAX || wide.length > INT32_MAX)
        return -EOVERFLOW;
    asked = (struct short_lock){wide.kind, wide.whence, wide.start, wide.length, wide.pid};
    return copy_to_user(argument, &asked, sizeof(asked));
}

/* As on Linux, the old lock goes first. Otherwise two who share a lock could never change it. */
int32_t sys_flock(uint32_t number, uint32_t operation)
{
    const struct open_file *open = descriptor_find(number);
    uint32_t kind = operation & ~LOCK_NB;

    if (!open)
        return -EBADF;
    if (!open->file || (kind != LOCK_SH && kind != LOCK_EX && kind != LOCK_UN))
        return -EINVAL;
    struct file_lock wanted = {.file = open->file,
                               .owner = open,
                               .kind = kind == LOCK_SH ? FILE_LOCK_SHARED : FILE_LOCK_EXCLUSIVE,
                               .end = UINT64_MAX};

    file_locks_drop(open->file, open);
    return kind == LOCK_UN ? 0 : file_lock_set(wanted, !(operation & LOCK_NB));
}

static int32_t set_flags(struct open_file *open, uint32_t flags)
{
    enum { CHANGEABLE = O_APPEND | O_NONBLOCK | O_NOATIME };

    if (flags & (O_ASYNC | O_DIRECT))
        return -EINVAL;
    open->flags = (open->flags & ~CHANGEABLE) | (flags & CHANGEABLE);
    return 0;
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
    case F_SETFL:
        return set_flags(open, argument);
    case F_GETLK:
    case F_SETLK:
    case F_SETLKW:
        return control_short_lock(open, command, argument);
    case F_GETLK64:
    case F_SETLK64:
    case F_SETLKW64:
        return control_long_lock(open, command - F_GETLK64 + F_GETLK, argument);
    case F_GETPIPE_SZ:
        return open->pipe ? PIPE_SIZE : -EBADF;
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
    struct termios2 line = {console_modes(), BITS_A_SECOND, BITS_A_SECOND};
    bool has_speeds = request == TCGETS2 || (request >= TCSETS2 && request <= TCSETSF2);
    bool is_known = has_speeds || (request >= TCGETS && request <= TCSETSF);
    uint32_t size = has_speeds ? sizeof(line) : sizeof(line.modes);

    if (!open)
        return -EBADF;
    if (!is_known || !open_is_console(open) || !options.terminal)
        return -ENOTTY;
    if (request == TCGETS || request == TCGETS2)
        return copy_to_user(argument, &line, size);
    if (copy_from_user(&line, argument, size) < 0)
        return -EFAULT;
    return console_set_modes(&line.modes, request == TCSETSF || request == TCSETSF2);
}
