/* straddle: stores a long double across a page boundary, and says if both parts arrived. */
#include "user/libc/libc.h"

enum { PAGE = 4096, LONG_DOUBLE_BYTES = 10 };

static char pages[3][PAGE] __attribute__((aligned(PAGE)));

static void store_pi(char *place)
{
    __asm__ volatile("fldpi; fstpt (%0)" : : "r"(place) : "memory");
}

int main(void)
{
    char right[LONG_DOUBLE_BYTES] = {0};
    bool arrived = true;

    /* In this order, the frames of the first two pages are not neighbours. */
    memset(pages[0], 0, PAGE);
    memset(pages[2], 0, PAGE);
    memset(pages[1], 0, PAGE);
    store_pi(right);
    for (int before = 1; before < LONG_DOUBLE_BYTES; before++) {
        char *place = (char *)pages + PAGE - before;

        store_pi(place);
        arrived &= memcmp(place, right, LONG_DOUBLE_BYTES) == 0;
    }
    printf(arrived ? "arrived\n" : "lost\n");
    return 0;
}
