/* How these programs report, so that a test can compare them line by line with another system. */
#pragma once

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGE = 4096, READ_WRITE = PROT_READ | PROT_WRITE, ANONYMOUS = MAP_PRIVATE | MAP_ANONYMOUS };

#define UNMAPPED ((char *)0x1000)
#define KERNEL   ((char *)0xfffff000)

static inline long or_error(long result)
{
    return result == -1 ? -errno : result;
}

/* Prints an expression with its value, or for -1 the negated errno. */
#define SHOW(expression) printf("%s = %ld\n", #expression, or_error((long)(expression)))
/* The same for a bare system call, whose arguments neither glibc nor the compiler looks at. */
#define CALL(name, ...) SHOW(syscall(SYS_##name, __VA_ARGS__))

/* Where there is no other system to ask: ends the program unless the value is WANTED. */
#define EXPECT(expression, wanted) expect(#expression, or_error((long)(expression)), (long)(wanted))

static inline void expect(const char *expression, long value, long wanted)
{
    if (value != wanted) {
        printf("%s = %ld, not %ld\n", expression, value, wanted);
        exit(1);
    }
}

static inline char *map_pages(int pages, int flags)
{
    char *memory = mmap(NULL, pages * PAGE, READ_WRITE, flags, -1, 0);

    EXPECT(memory != MAP_FAILED, true);
    return memory;
}

/* The first byte of an inaccessible page that follows a writable one. */
static inline char *edge_of_memory(void)
{
    char *edge = map_pages(2, ANONYMOUS) + PAGE;

    mprotect(edge, PAGE, PROT_NONE);
    return edge;
}

static inline pid_t flush_and_fork(void)
{
    fflush(stdout);
    pid_t child = fork();

    EXPECT(child >= 0, true);
    return child;
}

/* Its status, as a shell gives it. */
static inline int wait_for(pid_t child)
{
    int status;

    EXPECT(waitpid(child, &status, 0), child);
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

/* The status of a child that reads or writes ADDRESS. */
static inline int touch_in_child(volatile char *address, bool writing)
{
    pid_t child = flush_and_fork();

    if (child == 0) {
        if (writing)
            *address = 0;
        else
            (void)*address;
        _exit(0);
    }
    return wait_for(child);
}

struct part {
    const char *name;
    void (*run)(void);
};

/* Runs the one of PARTS, which end with an empty one, that has NAME. */
static inline int run_part(const struct part *parts, const char *name)
{
    for (; parts->name; parts++) {
        if (name && strcmp(parts->name, name) == 0) {
            parts->run();
            puts("done");
            return 0;
        }
    }
    return 2;
}
