/* alone PATTERN PAGES STEPS WORK: touches PAGES pages in one pattern, with WORK between touches. */
#include "tests/glibc/report.h"

enum { CODE_PAGES = 64 };

static uint32_t random_below(uint32_t limit)
{
    static uint32_t state = 1;

    state = state * 1664525 + 1013904223;
    return (state >> 8) % limit;
}

/* Runs one instruction in each of the last COUNT pages of a long piece of code. */
static void run_code(uint32_t count)
{
    __asm__ volatile("lea 2f, %%eax\n"
                     "sub %0, %%eax\n"
                     "jmp *%%eax\n"
                     ".rept %c1\n"
                     "    .byte 0xe9\n"
                     "    .long %c2 - 5\n"
                     "    .skip %c2 - 5\n"
                     ".endr\n"
                     "2:"
                     :
                     : "r"(count * PAGE), "i"(CODE_PAGES), "i"(PAGE)
                     : "eax");
}

/* Returns the page to touch at this STEP. The pattern `code` makes half of the pages code. */
static uint32_t next_page(const char *pattern, uint32_t pages, uint32_t step)
{
    if (strcmp(pattern, "random") == 0)
        return random_below(pages);
    if (strcmp(pattern, "skewed") == 0)
        return random_below(1 + random_below(1 + random_below(pages)));
    if (strcmp(pattern, "hot") == 0)
        return step % 8 ? random_below(pages / 3) : step / 8 % pages;
    if (strcmp(pattern, "code") == 0) {
        uint32_t code_pages = pages / 2 < CODE_PAGES ? pages / 2 : CODE_PAGES;

        run_code(code_pages);
        return random_below(pages - code_pages);
    }
    return step % pages;
}

typedef char page_t[PAGE];

int main(int argc, char **argv)
{
    if (argc != 5)
        return 2;
    uint32_t pages = strtoul(argv[2], NULL, 10), steps = strtoul(argv[3], NULL, 10);
    uint32_t work = strtoul(argv[4], NULL, 10);
    volatile page_t *page = mmap(NULL, pages * PAGE, READ_WRITE, ANONYMOUS, -1, 0);

    for (uint32_t step = 0; step < steps; step++) {
        page[next_page(argv[1], pages, step)][0]++;
        for (volatile uint32_t i = 0; i < work; i++)
            continue;
    }
    return 0;
}
