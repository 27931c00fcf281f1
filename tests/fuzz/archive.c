/* Any bytes as the boot archive. A file that is found must lie inside it. */
#include "kernel/file/archive.h"

#include <assert.h>
#include <stddef.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *bytes = (const char *)data;
    struct archive_file file;

    if (!archive_init(bytes, size) && archive_find("/sh", &file))
        assert(file.bytes >= bytes && file.bytes + file.size <= bytes + size);
    return 0;
}
