/* Output, with no buffer that outlives a call. */
#include "lib/abi/file_calls.h"
#include "lib/abi/more_errors.h"
#include "lib/terminal_modes.h"
#include "user/libc/libc.h"

enum { USUAL_LINE_SIZE = 256, COPY_SIZE = 1024 };

int write_all(int file, const void *buffer, size_t size)
{
    for (size_t done = 0; done < size;) {
        int written = write(file, (const char *)buffer + done, size - done);

        if (written <= 0)
            return written < 0 ? written : -EIO;
        done += written;
    }
    return size;
}

int vdprintf(int file, const char *pattern, va_list arguments)
{
    for (size_t size = USUAL_LINE_SIZE;; size *= 2) {
        char text[size];
        va_list copy;

        va_copy(copy, arguments);
        size_t length = format_list(text, size, pattern, copy);
        va_end(copy);
        if (length < size - 1)
            return write_all(file, text, length);
    }
}

int dprintf(int file, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    int result = vdprintf(file, pattern, arguments);
    va_end(arguments);
    return result;
}

int printf(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    int result = vdprintf(STDOUT_FILENO, pattern, arguments);
    va_end(arguments);
    return result;
}

noreturn void fail(int status, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vdprintf(STDERR_FILENO, pattern, arguments);
    va_end(arguments);
    exit(status);
}

int print_file(int file)
{
    char buffer[COPY_SIZE];
    int result;

    do {
        result = read(file, buffer, sizeof(buffer));
        if (result > 0)
            result = write_all(STDOUT_FILENO, buffer, result);
    } while (result > 0);
    return result;
}

const char *strerror(int error)
{
    static const char *const meanings[] = {
        [EPERM] = "not permitted (EPERM)",
        [ENOENT] = "no such file (ENOENT)",
        [ESRCH] = "no such process (ESRCH)",
        [EINTR] = "interrupted (EINTR)",
        [EIO] = "input or output failed (EIO)",
        [E2BIG] = "the arguments are too long (E2BIG)",
        [ENOEXEC] = "not a program that can run here (ENOEXEC)",
        [EBADF] = "not an open file (EBADF)",
        [ECHILD] = "no such child (ECHILD)",
        [EAGAIN] = "too many processes (EAGAIN)",
        [ENOMEM] = "out of memory (ENOMEM)",
        [EACCES] = "permission denied (EACCES)",
        [EFAULT] = "bad address (EFAULT)",
        [EEXIST] = "already in use (EEXIST)",
        [ENOTDIR] = "not a directory (ENOTDIR)",
        [EINVAL] = "invalid argument (EINVAL)",
        [EMFILE] = "too many open files (EMFILE)",
        [EISDIR] = "it is a folder (EISDIR)",
        [ENOSPC] = "swap is full (ENOSPC)",
        [EROFS] = "the files that a run starts with are read-only (EROFS)",
        [EPIPE] = "nobody reads the pipe (EPIPE)",
        [ELOOP] = "too many symbolic links (ELOOP)",
        [ENAMETOOLONG] = "the name is too long (ENAMETOOLONG)",
        [ENOSYS] = "no such system call (ENOSYS)",
    };
    unsigned number = error < 0 ? -(unsigned)error : (unsigned)error;

    return number < ARRAY_SIZE(meanings) && meanings[number] ? meanings[number] : "unknown error";
}

bool isatty(int file)
{
    struct termios modes;

    return ioctl(file, TCGETS, &modes) == 0;
}
