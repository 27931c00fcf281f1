/* One small function for each system call. */
#include "user/libc/syscalls.h"

noreturn void exit(int status)
{
    for (;;)
        syscall(SYS_EXIT, status);
}

int fork(void)
{
    return syscall(SYS_FORK);
}

int execve(const char *path, char *const argv[], char *const environment[])
{
    return syscall(SYS_EXECVE, path, argv, environment);
}

int waitpid(int pid, int *status, int options)
{
    return syscall(SYS_WAITPID, pid, status, options);
}

int wait4(int pid, int *status, int options, struct rusage *usage)
{
    return syscall(SYS_WAIT4, pid, status, options, usage);
}

int getpid(void)
{
    return syscall(SYS_GETPID);
}

int getppid(void)
{
    return syscall(SYS_GETPPID);
}

int setpgid(int pid, int group)
{
    return syscall(SYS_SETPGID, pid, group);
}

int kill(int pid, int signal)
{
    return syscall(SYS_KILL, pid, signal);
}

int sched_yield(void)
{
    return syscall(SYS_SCHED_YIELD);
}

int getrusage(int who, struct rusage *usage)
{
    return syscall(SYS_GETRUSAGE, who, usage);
}

int nanosleep(const struct timespec *duration, struct timespec *left)
{
    return syscall(SYS_NANOSLEEP, duration, left);
}

int clock_gettime(int clock, struct timespec *time)
{
    return syscall(SYS_CLOCK_GETTIME, clock, time);
}

int gettimeofday(struct timeval *time, void *zone)
{
    return syscall(SYS_GETTIMEOFDAY, time, zone);
}

int open(const char *path, int flags)
{
    return syscall(SYS_OPEN, path, flags, 0666);
}

int close(int file)
{
    return syscall(SYS_CLOSE, file);
}

int read(int file, void *buffer, size_t size)
{
    return syscall(SYS_READ, file, buffer, size);
}

int pread(int file, void *buffer, size_t size, uint64_t offset)
{
    return syscall(SYS_PREAD64, file, buffer, size, offset, offset >> 32);
}

int write(int file, const void *buffer, size_t size)
{
    return syscall(SYS_WRITE, file, buffer, size);
}

int lseek(int file, int offset, int whence)
{
    return syscall(SYS_LSEEK, file, offset, whence);
}

int access(const char *path, int mode)
{
    return syscall(SYS_ACCESS, path, mode);
}

int dup(int file)
{
    return syscall(SYS_DUP, file);
}

int dup2(int file, int copy)
{
    return syscall(SYS_DUP2, file, copy);
}

int ioctl(int file, int request, void *argument)
{
    return syscall(SYS_IOCTL, file, request, argument);
}

void *brk(void *end)
{
    return (void *)syscall(SYS_BRK, end);
}

void *mmap(void *address, size_t size, int protection, int flags, int file, uint32_t offset)
{
    if (offset % PAGE_SIZE != 0)
        return (void *)-EINVAL;
    return (void *)syscall(SYS_MMAP2, address, size, protection, flags, file, offset / PAGE_SIZE);
}

void *mremap(void *address, size_t size, size_t new_size, int flags, void *new_address)
{
    return (void *)syscall(SYS_MREMAP, address, size, new_size, flags, new_address);
}

int munmap(void *address, size_t size)
{
    return syscall(SYS_MUNMAP, address, size);
}

int mprotect(void *address, size_t size, int protection)
{
    return syscall(SYS_MPROTECT, address, size, protection);
}

int mincore(void *address, size_t size, unsigned char *resident)
{
    return syscall(SYS_MINCORE, address, size, resident);
}

int mmap_error(const void *result)
{
    return (uintptr_t)result > (uintptr_t)-PAGE_SIZE ? (int)result : 0;
}

int system_info(struct system_info *info)
{
    return syscall(SYS_SYSTEM_INFO, info);
}

int process_info(int pid, struct process_info *info)
{
    return syscall(SYS_PROCESS_INFO, pid, info);
}

int claim_info(int pid, struct claim_info *info)
{
    return syscall(SYS_CLAIM_INFO, pid, info);
}
