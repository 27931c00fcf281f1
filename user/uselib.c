/* uselib [MS]: maps and runs a library, which copies share. */
#include "user/common/long_sum.h"
#include "user/common/workload.h"

#define LIBRARY "/libsum.so"

/* Each process puts the library at an address of its own, to show that the address is no matter. */
enum { LOWEST_BASE = 0x20000000, BASE_STEP = 0x100000, BASES = 256 };
enum { SEGMENT_LOAD = 1, SEGMENT_EXECUTABLE = 1 };

/* An ELF file begins with this header. Only the members that are needed here have names. */
struct file_header {
    uint32_t before[6], entry, segments_offset, between[3];
    uint16_t segment_count;
};

struct segment {
    uint32_t type, offset, address, unused, file_size, memory_size, flags, alignment;
};

static void read_part(int file, void *part, int size, uint32_t offset)
{
    if (pread(file, part, size, offset) != size)
        fail(STATUS_REFUSED, "uselib: cannot read " LIBRARY "\n");
}

/* Maps the library's code, with BASE added to its addresses. Returns where its function is. */
static uintptr_t map_library(uintptr_t base)
{
    int file = open(LIBRARY, O_RDONLY);
    struct file_header header;
    struct segment segment;

    read_part(file, &header, sizeof(header), 0);
    for (uint32_t i = 0; i < header.segment_count; i++) {
        read_part(file, &segment, sizeof(segment), header.segments_offset + i * sizeof(segment));
        if (segment.type != SEGMENT_LOAD || !(segment.flags & SEGMENT_EXECUTABLE))
            continue;
        uint32_t lead = segment.offset % PAGE_SIZE;

        if (mmap_error(mmap((void *)(base + segment.address - lead), lead + segment.file_size,
                            PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_FIXED, file,
                            segment.offset - lead)))
            fail(STATUS_REFUSED, "uselib: cannot map " LIBRARY "\n");
    }
    close(file);
    return base + header.entry;
}

typedef uint32_t sum_function_t(void);

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "uselib [MS=200]");
    uint32_t ms = arguments_number(&arguments, 200, 0, MOST_MS);

    arguments_end(&arguments);
    uintptr_t function = map_library(LOWEST_BASE + getpid() % BASES * BASE_STEP);
    sum_function_t *library_sum = (sum_function_t *)function;

    for (uint32_t passes = MAX(steps_in(ms, 0, ADDITIONS), 1); passes > 0; passes--)
        if (library_sum() != SUM_OF_TERMS)
            fail(STATUS_WRONG_DATA, "pid %d: wrong code: the library's sum is wrong\n", getpid());
    printf("uselib: pid %d ran %u pages of the library at 0x%08x, sums right\n", getpid(),
           TEXT_PAGES, (unsigned)function);
    return 0;
}
