/* filing: makes each call on files that takes memory from the kernel, and ignores any failure. */
#include "lib/abi/file_calls.h"
#include "user/libc/libc.h"

enum { F_SETLK = 6, F_WRLCK = 1, F_UNLCK = 2, LOCK_EX = 2 };

static char bytes[3 * PAGE_SIZE];

int main(void)
{
    int ends[2] = {-1, -1}, failures = 0;

    failures += syscall(SYS_MKDIR, "d", 0777) < 0;
    int file = open("d/f", O_RDWR | O_CREAT);

    failures += write(file, bytes, sizeof(bytes)) != sizeof(bytes);
    failures += syscall(SYS_SYMLINK, "f", "d/link") < 0;
    failures += syscall(SYS_LINK, "d/f", "d/twin") < 0;
    failures += syscall(SYS_RENAME, "d/twin", "d/link") < 0;
    failures += syscall(SYS_FCNTL64, file, F_SETLK, ((int[]){F_WRLCK, 0, 9, 0})) < 0;
    failures += syscall(SYS_FCNTL64, file, F_SETLK, ((int[]){F_UNLCK, 3, 3, 0})) < 0;
    failures += syscall(SYS_FLOCK, file, LOCK_EX) < 0;
    failures += syscall(SYS_FTRUNCATE, syscall(SYS_MEMFD_CREATE, "m", 0), 70 * PAGE_SIZE) < 0;
    failures += read(open("/proc/self/maps", O_RDONLY), bytes, sizeof(bytes)) < 0;
    failures += syscall(SYS_PIPE2, ends, O_NONBLOCK) < 0;
    int written = write(ends[1], bytes, sizeof(bytes));

    failures += written != sizeof(bytes) || read(ends[0], bytes, sizeof(bytes)) != written;
    return failures > 0 ? 3 : 0;
}
