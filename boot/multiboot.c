/* Turns a Multiboot loader's information into the kernel's own, and starts the kernel. */
#include "boot/multiboot.h"

#include "arch/boot_info.h"
#include "lib/format.h"

extern char kernel_end[];

static struct boot_info boot;

/* Adds the whole pages from START to END that lie above the kernel and within its reach. */
static void add_free_memory(uint64_t start, uint64_t end)
{
    physical_t reach = boot.frame_buffer.start ? FRAME_BUFFER_WINDOW : DIRECT_MAP_SIZE;

    start = ROUND_UP(MAX(start, kernel_to_physical(kernel_end)), (uint64_t)PAGE_SIZE);
    end = ROUND_DOWN(MIN(end, reach), (uint64_t)PAGE_SIZE);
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

static void read_modules(const struct multiboot_info *info)
{
    const struct multiboot_module *modules = physical_to_kernel(info->modules);

    boot.archive =
        (struct memory_range){modules[MODULE_ARCHIVE].start, modules[MODULE_ARCHIVE].end};
    if ((info->flags & HAS_FRAME_BUFFER) && info->frame_buffer_type == FRAME_BUFFER_RGB &&
        info->module_count > MODULE_FONT)
        boot.frame_buffer =
            (struct frame_buffer){info->frame_buffer, info->pitch, info->width, info->height,
                                  *(struct font *)physical_to_kernel(modules[MODULE_FONT].start)};
}

noreturn void multiboot_main(physical_t address)
{
    const struct multiboot_info *info = physical_to_kernel(address);

    if (info->flags & HAS_COMMAND_LINE)
        format(boot.options, sizeof(boot.options), "%s",
               (const char *)physical_to_kernel(info->command_line));
    if ((info->flags & HAS_MODULES) && info->module_count > 0)
        read_modules(info);
    if (info->flags & HAS_MEMORY_MAP)
        read_memory_map(info->memory_map, info->memory_map + info->memory_map_size);
    kernel_main(&boot);
}
