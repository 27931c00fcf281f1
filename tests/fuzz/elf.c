/* Any bytes as an executable. What the kernel accepts must lie inside the file and the space. */
#include <assert.h>
#include <stddef.h>

#include "kernel/process/elf.h"

enum { CEILING = 0x50000000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct file file = {(const char *)data, size};
    struct elf_program program;

    if (elf_read(file, CEILING, &program))
        return 0;
    for (uint32_t i = 0; i < program.segment_count; i++) {
        const struct elf_segment *segment = &program.segments[i];
        struct file contents = segment->contents;

        assert(segment->start >= PAGE_SIZE && segment->start < segment->end);
        assert(segment->end <= CEILING && contents.size <= segment->end - segment->start);
        assert(contents.size == 0 || (contents.bytes >= file.bytes &&
                                      contents.bytes + contents.size <= file.bytes + size));
    }
    return 0;
}
