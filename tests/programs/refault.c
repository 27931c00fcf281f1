/* refault: faults at one address again and again, in each way that a correct kernel allows. */
#include "lib/abi/memory_calls.h"
#include "user/common/workload.h"

enum { TIMES = 200 };

int main(void)
{
    int *word = mmap(NULL, PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    for (int i = 0; i < TIMES; i++) { /* The page is new each time. */
        *(volatile int *)word = i;
        syscall(SYS_MADVISE, word, PAGE_SIZE, MADV_DONTNEED);
    }
    for (int i = 0; i < TIMES; i++) { /* The page stays, and only its rights change. */
        mprotect(word, PAGE_SIZE, PROT_NONE);
        mprotect(word, PAGE_SIZE, PROT_READ | PROT_WRITE);
        *(volatile int *)word = i;
    }
    mprotect(word, PAGE_SIZE, PROT_READ);
    for (int i = 0; i < TIMES; i++) /* The access is refused each time. */
        if (syscall(SYS_UNAME, word) != -EFAULT)
            return 1;
    return 0;
}
