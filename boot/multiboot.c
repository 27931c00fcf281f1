/* Turns a Multiboot loader's information into the kernel's own, and starts the kernel. */
#include "arch/boot_info.h"
#include "lib/format.h"

enum { HAS_COMMAND_LINE = 1 << 2, HAS_MODULES = 1 << 3, HAS_MEMORY_MAP = 1 << 6 };
enum { MEMORY_AVAILABLE = 1 };

struct multiboot_info {
    uint32_t flags, lower_memory, upper_memory, boot_device;
    physical_t command_line;
    uint32_t module_count;
    physical_t modules;
    uint32_t symbols[4];
    uint32_t memory_map_size;
    physical_t memory_map;
};

struct __attribute__((packed)) multiboot_memory {
    uint32_t size; /* of the rest of this entry */
    uint64_t start, length;
    uint32_t type;
};

extern char kernel_end[];

static struct boot_info boot;

/* Adds the whole pages from START to END that lie above the kernel and within its reach. */
static void add_free_memory(uint64_t start, uint64_t end)
{
    start = ROUND_UP(MAX(start, kernel_to_physical(kernel_end)), (uint64_t)PAGE_SIZE);
    end = ROUND_DOWN(MIN(end, DIRECT_MAP_SIZE), (uint64_t)PAGE_SIZE);
    if (start >= end)
        return;
    if (boot.free_count > 0 && boot.free[boot.free_count - 1].end == start)
        boot.free[boot.free_count - 1].end = end;
    else if (boot.free_count < MAX_MEMORY_RANGES)
        boot.free[boot.free_count++] = (struct memory_range){start, end};
}

static void read_memory_map(physical_t next, physical_t end)
{
    while (next < end) {
        const struct multiboot_memory *entry = physical_to_kernel(next);
        uint64_t entry_end = entry->start + entry->length;

        if (entry->type == MEMORY_AVAILABLE) {
            add_free_memory(entry->start, MIN(entry_end, boot.archive.start));
            add_free_memory(MAX(entry->start, boot.archive.end), entry_end);
        }
        next += sizeof(entry->size) + entry->size;
    }
}

noreturn void multiboot_main(physical_t address)
{
    const struct multiboot_info *info = physical_to_kernel(address);

    if (info->flags & HAS_COMMAND_LINE)
        format(boot.options, sizeof(boot.options), "%s",
               (const char *)physical_to_kernel(info->command_line));
    if ((info->flags & HAS_MODULES) && info->module_count > 0)
        boot.archive = *(struct memory_range *)physical_to_kernel(info->modules);
    if (info->flags & HAS_MEMORY_MAP)
        read_memory_map(info->memory_map, info->memory_map + info->memory_map_size);
    kernel_main(&boot);
}
