/* The numbers and structures of Linux's i386 interface, which is also Clockhand's. */
#pragma once

#include <stdint.h>

/* int 0x80: the number in EAX, arguments in EBX, ECX, EDX, ESI, EDI and EBP, the result in EAX. */
enum {
    SYS_EXIT = 1,
    SYS_FORK = 2,
    SYS_READ = 3,
    SYS_WRITE = 4,
    SYS_OPEN = 5,
    SYS_CLOSE = 6,
    SYS_WAITPID = 7,
    SYS_EXECVE = 11,
    SYS_TIME = 13,
    SYS_LSEEK = 19,
    SYS_GETPID = 20,
    SYS_ACCESS = 33,
    SYS_KILL = 37,
    SYS_DUP = 41,
    SYS_TIMES = 43,
    SYS_BRK = 45,
    SYS_IOCTL = 54,
    SYS_SETPGID = 57,
    SYS_DUP2 = 63,
    SYS_GETPPID = 64,
    SYS_GETRUSAGE = 77,
    SYS_GETTIMEOFDAY = 78,
    SYS_READLINK = 85,
    SYS_MUNMAP = 91,
    SYS_WAIT4 = 114,
    SYS_SYSINFO = 116,
    SYS_CLONE = 120,
    SYS_UNAME = 122,
    SYS_MPROTECT = 125,
    SYS_LLSEEK = 140,
    SYS_READV = 145,
    SYS_WRITEV = 146,
    SYS_SCHED_YIELD = 158,
    SYS_NANOSLEEP = 162,
    SYS_MREMAP = 163,
    SYS_PRCTL = 172,
    SYS_PREAD64 = 180,
    SYS_GETCWD = 183,
    SYS_VFORK = 190,
    SYS_UGETRLIMIT = 191,
    SYS_MMAP2 = 192,
    SYS_GETUID32 = 199,
    SYS_GETGID32 = 200,
    SYS_GETEUID32 = 201,
    SYS_GETEGID32 = 202,
    SYS_MINCORE = 218,
    SYS_FCNTL64 = 221,
    SYS_GETTID = 224,
    SYS_FUTEX = 240,
    SYS_SET_THREAD_AREA = 243,
    SYS_EXIT_GROUP = 252,
    SYS_SET_TID_ADDRESS = 258,
    SYS_CLOCK_GETTIME = 265,
    SYS_CLOCK_NANOSLEEP = 267,
    SYS_TGKILL = 270,
    SYS_OPENAT = 295,
    SYS_DUP3 = 330,
    SYS_GETRANDOM = 355,
    SYS_STATX = 383,
    SYS_CLOCK_GETTIME64 = 403,
    SYS_CLOCK_GETRES64 = 406,
    SYS_CLOCK_NANOSLEEP64 = 407,
};

/* A call that fails returns one of these, negated. */
enum {
    EPERM = 1,
    ENOENT = 2,
    ESRCH = 3,
    EINTR = 4,
    EIO = 5,
    E2BIG = 7,
    ENOEXEC = 8,
    EBADF = 9,
    ECHILD = 10,
    EAGAIN = 11,
    ENOMEM = 12,
    EACCES = 13,
    EFAULT = 14,
    EEXIST = 17,
    ENODEV = 19,
    ENOTDIR = 20,
    EINVAL = 22,
    EMFILE = 24,
    ENOTTY = 25,
    ESPIPE = 29,
    EROFS = 30,
    ERANGE = 34,
    ENAMETOOLONG = 36,
    ENOSYS = 38,
    EOVERFLOW = 75,
};

enum {
    SIGINT = 2,
    SIGILL = 4,
    SIGTRAP = 5,
    SIGBUS = 7,
    SIGFPE = 8,
    SIGKILL = 9,
    SIGSEGV = 11,
    SIGTERM = 15,
    SIGCHLD = 17,
    SIGCONT = 18,
    SIGSTOP = 19,
    SIGTTOU = 22,
    SIGURG = 23,
    SIGWINCH = 28,
    SIGNAL_LAST = 64,
};

enum { STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO };
enum { SEEK_SET, SEEK_CUR, SEEK_END };
enum { O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_ACCMODE = 3, O_CREAT = 0x40, O_CLOEXEC = 0x80000 };
enum { WNOHANG = 1 };
enum { TCGETS = 0x5401 };
enum { CLOCK_REALTIME, CLOCK_MONOTONIC, CLOCK_PROCESS_CPUTIME_ID, CLOCK_THREAD_CPUTIME_ID };

enum { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2, PROT_EXEC = 4 };
enum {
    MAP_SHARED = 1,
    MAP_PRIVATE = 2,
    MAP_TYPE = 0xf,
    MAP_FIXED = 0x10,
    MAP_ANONYMOUS = 0x20,
    MAP_FIXED_NOREPLACE = 0x100000,
};
enum { MREMAP_MAYMOVE = 1, MREMAP_FIXED = 2 };

struct timespec {
    int32_t seconds, nanoseconds;
};

/* What a shell calls the status of a process for which waitpid gave WAIT_STATUS. */
static inline int shell_status(int wait_status)
{
    int signal = wait_status & 0x7f;

    return signal ? 128 + signal : wait_status >> 8 & 0xff;
}
