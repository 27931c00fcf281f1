/* Any bytes as an executable. What the kernel accepts must lie inside the file and the space. */
#include <assert.h>
#include <stddef.h>
#include <string.h>

#include "kernel/process/elf.h"

enum { CEILING = 0x50000000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct elf_file file = {(const char *)data, size, size};
    struct elf_program program;

    if (elf_read(file, ELF_ANYWHERE, CEILING, &program))
        return 0;
    assert(memchr(program.loader, '\0', sizeof(program.loader)));
    for (uint32_t i = 0; i < program.segment_count; i++) {
        const struct elf_segment *segment = &program.segments[i];

        assert(segment->start >= PAGE_SIZE && segment->start < segment->end);
        assert(segment->end <= program.end && program.end <= CEILING);
        assert(segment->file_size <= segment->end - segment->start);
        assert(segment->file_size == 0 ||
               (uint64_t)segment->first_page * PAGE_SIZE + segment->file_size <= size);
    }
    return 0;
}
