/* mapfile [write] FILE [STEP]: maps a file, and touches every STEPth page. */
#include "user/common/workload.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "mapfile [write] FILE [STEP=1]");
    bool writes = arguments_take(&arguments, "write");

    arguments_require(&arguments);
    const char *name = *arguments.next++;
    uint32_t step = arguments_number(&arguments, 1, 1, MOST_PAGES), touched = 0;

    arguments_end(&arguments);
    int file = open(name, O_RDONLY), size = lseek(file, 0, SEEK_END);
    void *mapped = mmap(NULL, size, PROT_READ | (writes ? PROT_WRITE : 0), MAP_PRIVATE, file, 0);

    if (size <= 0 || mmap_error(mapped))
        fail(STATUS_REFUSED, "mapfile: %s is missing or empty, or cannot be mapped\n", name);
    uint32_t pages = ROUND_UP((uint32_t)size, PAGE_SIZE) / PAGE_SIZE;

    for (uint32_t page = 0; page < pages; page += step, touched++) {
        volatile uint8_t *first = (uint8_t *)mapped + page * PAGE_SIZE;
        uint8_t seen = *first, in_file;

        if (writes)
            *first = ~seen;
        if (pread(file, &in_file, 1, page * PAGE_SIZE) != 1 || in_file != seen)
            fail(STATUS_WRONG_DATA, "pid %d: page %u differs from the file\n", getpid(), page);
    }
    printf("mapfile: %s %u of %u page%s; the file is unchanged\n", writes ? "wrote to" : "read",
           touched, pages, plural(pages));
    return 0;
}
