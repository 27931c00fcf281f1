/* Turns a Multiboot loader's information into the kernel's own, and starts the kernel. */
#include "boot/multiboot.h"

#include "arch/boot_info.h"
#include "boot/free_memory.h"
#include "lib/format.h"

/* linker.ld defines this. */
extern char kernel_end[];

static struct boot_info boot;

/* Adds the map's available ranges to the free memory, or else takes its other ranges out. */
static void read_memory_map(const struct multiboot_info *info, bool available)
{
    for (uint32_t offset = 0; offset < info->memory_map_size;) {
        const struct multiboot_memory *entry = physical_to_kernel(info->memory_map + offset);

        if ((entry->type == MEMORY_AVAILABLE) == available)
            (available ? free_memory_add : free_memory_remove)(&boot, entry->start, entry->length);
        offset += sizeof(entry->size) + entry->size;
    }
}

/* The map's entries may overlap. Memory is free if one entry says so, and no other denies it. */
static void find_free_memory(const struct multiboot_info *info)
{
    enum { UPPER_MEMORY_START = 1 << 20 };

    if (info->flags & HAS_MEMORY_MAP) {
        read_memory_map(info, true);
        read_memory_map(info, false);
    } else if (info->flags & HAS_MEMORY_SIZES) {
        free_memory_add(&boot, UPPER_MEMORY_START, (uint64_t)info->upper_memory * 1024);
    } else {
        boot.problem = "the boot loader did not say how much memory there is";
    }
    free_memory_remove(&boot, 0, kernel_to_physical(kernel_end));
    free_memory_remove(&boot, boot.archive.start, boot.archive.end - boot.archive.start);
    if (boot.frame_buffer.start)
        free_memory_remove(&boot, FRAME_BUFFER_WINDOW, DIRECT_MAP_SIZE - FRAME_BUFFER_WINDOW);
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

static void read_information(const struct multiboot_info *info)
{
    if (info->flags & HAS_COMMAND_LINE)
        format(boot.options, sizeof(boot.options), "%s",
               (const char *)physical_to_kernel(info->command_line));
    if ((info->flags & HAS_MODULES) && info->module_count > 0)
        read_modules(info);
    find_free_memory(info);
}

/* entry.asm jumps here, with what the loader left in EAX and EBX. */
noreturn void multiboot_main(uint32_t magic, physical_t information)
{
    if (magic == MULTIBOOT_BOOTED)
        read_information(physical_to_kernel(information));
    else
        boot.problem = "the boot loader does not follow Multiboot 1; in GRUB, use `multiboot`";
    kernel_main(&boot);
}
