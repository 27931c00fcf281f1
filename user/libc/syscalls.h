/*
 * System calls, under Linux's names. There is no errno: a call that fails returns its error
 * negated, as the kernel does, so a test can say `fork() == -EAGAIN`.
 */
#pragma once

#include <stddef.h>
#include <stdnoreturn.h>

#include "lib/info.h"
#include "lib/linux.h"

enum { PAGE_SIZE = 4096 };
enum { RUSAGE_SELF = 0, RUSAGE_CHILDREN = -1 };

struct timeval {
    int32_t seconds, microseconds;
};

struct rusage {
    struct timeval user_time, system_time;
    int32_t peak_resident_kib, unused_sizes[3];
    int32_t minor_faults, major_faults, swaps, blocks_in, blocks_out, unused_counts[3];
    int32_t voluntary_switches, involuntary_switches;
};

/* syscall(NUMBER, ...) makes any call, with up to six integers or pointers. */
#define syscall(...) SYSCALL_PADDED(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0)
#define SYSCALL_PADDED(number, a, b, c, d, e, f, ...)                                              \
    trap(number, (uintptr_t)(a), (uintptr_t)(b), (uintptr_t)(c), (uintptr_t)(d), (uintptr_t)(e),   \
         (uintptr_t)(f))
int trap(int number, uintptr_t ebx, uintptr_t ecx, uintptr_t edx, uintptr_t esi, uintptr_t edi,
         uintptr_t ebp);

/* Processes */
noreturn void exit(int status);
int fork(void);
int execve(const char *path, char *const argv[], char *const environment[]);
int waitpid(int pid, int *status, int options);
int wait4(int pid, int *status, int options, struct rusage *usage);
int getpid(void);
int getppid(void);
int setpgid(int pid, int group);
int kill(int pid, int signal);
int sched_yield(void);
int getrusage(int who, struct rusage *usage);

/* Time */
int nanosleep(const struct timespec *duration, struct timespec *left);
int clock_gettime(int clock, struct timespec *time);
int gettimeofday(struct timeval *time, void *zone);

/* Files */
int open(const char *path, int flags);
int close(int file);
int read(int file, void *buffer, size_t size);
int pread(int file, void *buffer, size_t size, uint64_t offset);
int write(int file, const void *buffer, size_t size);
int lseek(int file, int offset, int whence);
int access(const char *path, int mode);
int dup(int file);
int dup2(int file, int copy);
int ioctl(int file, int request, void *argument);

/* Memory. brk returns the break: the new one, or the old one if it refuses. */
void *brk(void *end);
void *mmap(void *address, size_t size, int protection, int flags, int file, uint32_t offset);
void *mremap(void *address, size_t size, size_t new_size, int flags, void *new_address);
int munmap(void *address, size_t size);
int mprotect(void *address, size_t size, int protection);
int mincore(void *address, size_t size, unsigned char *resident);

/* The negated error in what mmap or mremap returned, or 0 if it is an address. */
int mmap_error(const void *result);

/* Clockhand's own: see lib/info.h. */
int system_info(struct system_info *info);
int process_info(int pid, struct process_info *info);
int claim_info(int pid, struct claim_info *info);
