/* mapping: makes each call on mappings that takes memory from the kernel, and bears any failure. */
#include "lib/abi/file_calls.h"
#include "lib/abi/memory_calls.h"
#include "user/libc/libc.h"

enum { PAGES = 4, SIZE = PAGES * PAGE_SIZE, READ_WRITE = PROT_READ | PROT_WRITE };
enum { STATUS_WRONG = 1, STATUS_REFUSED = 3 };

static int failures;

static void note(int result)
{
    failures += result < 0;
}

static char *map(int protection, int flags, int file)
{
    char *start = mmap(NULL, SIZE, protection, flags, file, 0);

    if (mmap_error(start))
        exit(STATUS_REFUSED);
    return start;
}

int main(void)
{
    static const char return_42[] = {0xb8 - 256, 42, 0, 0, 0, 0xc3 - 256};
    int file = syscall(SYS_MEMFD_CREATE, "m", 0), status = 0;

    if (file < 0 || syscall(SYS_FTRUNCATE, file, SIZE) < 0)
        return STATUS_REFUSED;
    char *data = map(READ_WRITE, MAP_SHARED | MAP_POPULATE, file);
    char *stack = map(READ_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_GROWSDOWN | MAP_LOCKED, -1);
    char *code = map(PROT_READ | PROT_EXEC, MAP_PRIVATE, file);

    memcpy(data, return_42, sizeof(return_42));
    note(syscall(SYS_MSYNC, data, SIZE, MS_SYNC));
    note(syscall(SYS_MADVISE, data + PAGE_SIZE, PAGE_SIZE, MADV_SEQUENTIAL));
    note(syscall(SYS_MADVISE, data, SIZE, MADV_PAGEOUT));
    note(syscall(SYS_MADVISE, data, SIZE, MADV_WILLNEED));
    note(syscall(SYS_MADVISE, stack + PAGE_SIZE, PAGE_SIZE, MADV_WIPEONFORK));
    note(syscall(SYS_MLOCK, code + PAGE_SIZE, PAGE_SIZE));
    int pid = fork(); /* The child needs its own I-space, because some of this one is locked. */

    note(pid);
    note(mprotect(code + 2 * PAGE_SIZE, PAGE_SIZE, PROT_READ));
    if (((int (*)(void))code)() != 42)
        return STATUS_WRONG;
    if (pid > 0) {
        waitpid(pid, &status, 0);
        note(syscall(SYS_MLOCKALL, MCL_CURRENT | MCL_ONFAULT));
        note(syscall(SYS_MUNLOCKALL));
    }
    if (status == STATUS_WRONG << 8)
        return STATUS_WRONG;
    return failures > 0 || status != 0 ? STATUS_REFUSED : 0;
}
