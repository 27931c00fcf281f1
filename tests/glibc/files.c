/* files PART: the calls on files. It needs `data`, of three pages and a bit, and `empty`. */
#include <sys/stat.h>
#include <sys/uio.h>
#include <termios.h>

#include "tests/glibc/report.h"

static char buffer[5 * PAGE];

static void names(void)
{
    static char too_long[2 * PAGE];

    memset(too_long, 'x', sizeof(too_long) - 1);
    CALL(open, "data", O_RDONLY);
    CALL(openat, AT_FDCWD, "./data", O_RDONLY | O_CLOEXEC | O_LARGEFILE);
    CALL(open, "missing", O_RDONLY);
    CALL(open, "", O_RDONLY);
    CALL(open, too_long, O_RDONLY);
    CALL(open, "data", O_RDONLY | O_DIRECTORY);
    CALL(open, "data", O_WRONLY | O_CREAT | O_EXCL, 0600);
    CALL(openat, 3, "data", O_RDONLY);
    CALL(openat, 40, "data", O_RDONLY);
    CALL(openat, 40, "/dev/null", O_RDONLY);
    CALL(open, UNMAPPED, O_RDONLY);
    CALL(open, KERNEL, O_RDONLY);
    CALL(open, memcpy(edge_of_memory() - 5, "data", 5), O_RDONLY);
    CALL(open, memset(edge_of_memory() - 5, 'x', 5), O_RDONLY);
    CALL(access, "data", R_OK);
    CALL(access, "missing", F_OK);
    CALL(access, "data", 8);
    CALL(access, UNMAPPED, F_OK);
    CALL(readlink, "data", buffer, 10);
    CALL(readlink, "missing", buffer, 10);
    CALL(getcwd, buffer, 1);
    SHOW(getcwd(buffer, PAGE)[0]);
}

static void reading(void)
{
    int file = open("data", O_RDONLY);
    struct iovec pieces[] = {{buffer, 3}, {NULL, 0}, {buffer + 100, PAGE}}, bad = {UNMAPPED, 1};
    int64_t position;

    CALL(read, file, buffer, 0);
    CALL(read, file, UNMAPPED, 10);
    CALL(read, file, KERNEL, 10);
    CALL(read, file, "read-only", 4);
    CALL(read, file, buffer, 10);
    CALL(readv, file, pieces, 3);
    SHOW(buffer[2] + 256 * buffer[100]);
    CALL(readv, file, UNMAPPED, 1);
    CALL(readv, file, &bad, 1);
    CALL(readv, file, pieces, 1025);
    CALL(readv, file, UNMAPPED, 0);
    SHOW(pread(open("/dev/null", O_WRONLY), buffer, 1, 0));
    SHOW(pread(open("/dev/null", O_RDONLY), buffer, 1, 0));
    SHOW(lseek(open("/dev/null", O_RDONLY), 10, SEEK_SET));
    SHOW(lseek(open("/dev/null", O_WRONLY), -10, SEEK_CUR));
    SHOW(pread(file, buffer, 10, 5000) + buffer[0]);
    SHOW(pread(file, buffer, 10, -1));
    SHOW(pread64(file, buffer, 10, 1LL << 32));
    SHOW(pread(0, buffer, 10, 0));
    CALL(read, file, buffer, sizeof(buffer));
    CALL(read, file, buffer, 1);
    CALL(read, open("empty", O_RDONLY), buffer, 1);
    CALL(read, 1, buffer, 1);
    CALL(read, -1, buffer, 1);
    CALL(lseek, file, -10, SEEK_END);
    CALL(lseek, file, 20, SEEK_CUR);
    CALL(read, file, buffer, 1);
    CALL(lseek, file, -1, SEEK_SET);
    CALL(lseek, file, 0, 9);
    CALL(lseek, 0, 0, SEEK_SET);
    CALL(lseek, 40, 0, SEEK_SET);
    CALL(_llseek, file, 1, 5, &position, SEEK_SET);
    SHOW(position == (1LL << 32) + 5);
    CALL(_llseek, file, 0, 0, UNMAPPED, SEEK_SET);
}

static void writing(void)
{
    struct iovec pieces[] = {{"one ", 4}, {NULL, 0}, {"two\n", 4}}, negative = {buffer, -1};

    setvbuf(stdout, NULL, _IONBF, 0);
    CALL(write, 1, "", 0);
    CALL(write, 1, memset(buffer, '.', sizeof(buffer)), sizeof(buffer));
    CALL(write, 1, UNMAPPED, 1);
    CALL(write, 1, KERNEL, 1);
    CALL(write, 0, "x", 1);
    CALL(write, open("data", O_RDONLY), "x", 1);
    CALL(write, open("/dev/null", O_RDONLY), "x", 1);
    CALL(write, open("/dev/null", O_WRONLY | O_CREAT | O_TRUNC, 0600), "x", 1);
    CALL(read, open("/dev/null", O_WRONLY), buffer, 1);
    CALL(read, open("/dev/null", O_RDWR), buffer, 1);
    CALL(writev, 1, pieces, 3);
    CALL(writev, 1, pieces, 0);
    CALL(writev, 1, &negative, 1);
    CALL(writev, 1, UNMAPPED, 1);
    CALL(writev, 40, pieces, 3);
}

/* As many pieces as are allowed, in the opposite order to their addresses. */
static void many_pieces(void)
{
    static struct iovec pieces[1024];
    int file = open("data", O_RDONLY);

    setvbuf(stdout, NULL, _IONBF, 0);
    for (int i = 0; i < 1024; i++)
        pieces[i] = (struct iovec){&buffer[(1023 - i) * 20], i % 20};
    CALL(readv, file, pieces, 1024);
    CALL(readv, file, pieces, 1024);
    for (size_t i = 0; i < sizeof(buffer); i++)
        buffer[i] = (char)('a' + (buffer[i] & 15));
    CALL(writev, 1, pieces, 1024);
}

static void descriptors(void)
{
    int file = open("data", O_RDONLY | O_CLOEXEC);

    CALL(dup, file);
    CALL(dup, 40);
    CALL(dup2, file, file);
    CALL(dup2, 40, 40);
    CALL(dup2, file, -1);
    CALL(dup2, file, 9);
    CALL(dup3, file, file, 0);
    CALL(dup3, file, 10, O_RDWR);
    CALL(dup3, file, 10, O_CLOEXEC);
    CALL(fcntl64, file, F_DUPFD, 9);
    CALL(fcntl64, file, F_DUPFD_CLOEXEC, 0);
    CALL(fcntl64, file, F_DUPFD, -1);
    CALL(fcntl64, 9, F_SETFD, FD_CLOEXEC);
    CALL(fcntl64, file, 999, 0);
    for (int number = 0; number < 13; number++) {
        SHOW(fcntl(number, F_GETFD));
        SHOW(fcntl(number, F_GETFL) & O_ACCMODE);
    }
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(read(9, buffer, 7));
    SHOW(wait_for(child));
    CALL(close, file);
    CALL(close, file);
    CALL(lseek, 10, 0, SEEK_CUR);
    file = open("/dev/null", O_WRONLY | O_APPEND | O_NONBLOCK | O_TRUNC | O_NOCTTY | O_CLOEXEC);
    SHOW(fcntl(dup(file), F_GETFL) & (O_ACCMODE | O_APPEND | O_NONBLOCK | O_TRUNC | O_CLOEXEC));
}

static void status(void)
{
    struct stat by_name, by_number, other;
    struct termios modes;

    SHOW(stat("data", &by_name));
    SHOW(fstat(open("data", O_RDONLY), &by_number));
    SHOW(by_name.st_size);
    SHOW(S_ISREG(by_name.st_mode) && by_name.st_ino == by_number.st_ino);
    SHOW(lstat("empty", &other) == 0 && other.st_size == 0 && other.st_ino != by_name.st_ino);
    SHOW(fstat(0, &other) == 0 && S_ISFIFO(other.st_mode));
    SHOW(stat("/dev/null", &other) == 0 && S_ISCHR(other.st_mode));
    SHOW(stat("missing", &other));
    SHOW(fstat(40, &other));
    CALL(statx, AT_FDCWD, "data", 0, STATX_BASIC_STATS, UNMAPPED);
    CALL(statx, 3, "", 0, STATX_BASIC_STATS, buffer);
    SHOW(tcgetattr(1, &modes));
    SHOW(tcgetattr(3, &modes));
    SHOW(tcgetattr(40, &modes));
}

/* qemu-i386 checks a whole buffer before it starts. These are Linux's results. */
static void as_on_linux(void)
{
    int file = open("data", O_RDONLY);
    long count = syscall(SYS_read, file, edge_of_memory() - 100, 200);

    EXPECT(count > 0 && count <= 100, true);
    EXPECT(lseek(file, 0, SEEK_CUR), count);
    EXPECT(syscall(SYS_getcwd, UNMAPPED, PAGE), -EFAULT);

    struct iovec too_long[] = {{buffer, 1}, {buffer, -1}}, bad[] = {{"x", 1}, {UNMAPPED, 1}};
    struct iovec *cut_off = memcpy(edge_of_memory() - sizeof(*bad), too_long, sizeof(*bad));

    EXPECT(syscall(SYS_readv, file, too_long, 2), -EINVAL);
    EXPECT(syscall(SYS_readv, file, cut_off, 2), -EFAULT);
    EXPECT(lseek(file, 0, SEEK_CUR), count);
    EXPECT(syscall(SYS_writev, 1, too_long, 2), -EINVAL);
    EXPECT(syscall(SYS_writev, 1, bad, 2), -EFAULT);
    EXPECT(syscall(SYS_write, 1, KERNEL, 0), 0);
    EXPECT(read(open("/dev/null", O_ACCMODE), buffer, 1), -EBADF);
    EXPECT(write(open("/dev/null", O_ACCMODE), "x", 1), -EBADF);

    int zone[] = {-1, -1};

    EXPECT(syscall(SYS_gettimeofday, NULL, zone), 0);
    EXPECT(zone[0] == -1 || zone[1] == -1, false);
    EXPECT(syscall(SYS_gettimeofday, NULL, UNMAPPED), -EFAULT);
}

static void limits(void)
{
    int last = 0;

    EXPECT(open("data", O_RDWR), -EROFS);
    EXPECT(open("data", O_RDONLY | O_TRUNC), -EROFS);
    EXPECT(unlink("data"), -EROFS);
    EXPECT(rename("data", "new"), -EROFS);
    EXPECT(close(creat("new", 0600)) + rename("new", "data"), -EROFS);
    EXPECT(truncate("data", 0), -EROFS);
    EXPECT(chmod("data", 0600), -EROFS);
    EXPECT(rmdir("/dev/shm"), -EROFS);
    EXPECT(access("data", W_OK), -EROFS);
    for (int file; (file = open("/data", O_RDONLY)) >= 0;)
        last = file;
    EXPECT(errno, EMFILE);
    EXPECT(last + 1, sysconf(_SC_OPEN_MAX));
}

/* A bad buffer must lose none of the input. */
static void input(void)
{
    CALL(read, 0, UNMAPPED, 10);
    CALL(read, 0, "read-only", 4);
    for (ssize_t count; (count = read(0, buffer, sizeof(buffer))) > 0;)
        printf("%zd from %d\n", count, buffer[0]);
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {{"names", names},
                                        {"reading", reading},
                                        {"writing", writing},
                                        {"pieces", many_pieces},
                                        {"descriptors", descriptors},
                                        {"status", status},
                                        {"linux", as_on_linux},
                                        {"limits", limits},
                                        {"input", input},
                                        {0}};

    return run_part(parts, argv[argc - 1]);
}
