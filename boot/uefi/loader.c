/* The UEFI loader. It does what GRUB would, so that the kernel has only one way in. */
#include "boot/uefi/loader.h"

#include "lib/macros.h"

enum { MOST_RANGES = 1024, SPARE_DESCRIPTORS = 64, EXIT_ATTEMPTS = 4, LEAST_WIDTH = 640 };
#define MINUTE 600000000 /* The firmware counts time in units of 100 ns. */

/*
 * This holds all that the loader tells the kernel. It lies in memory that is reported as free,
 * which is safe because the kernel reads it before using any free memory.
 */
struct handover {
    struct multiboot_info info;
    struct multiboot_module modules[MODULES];
    struct multiboot_memory memory[MOST_RANGES];
    struct font font;
    char options[MAX_OPTIONS_LENGTH + 1];
};

/* The firmware maps memory one to one, so a pointer is also a physical address. */
static physical_t address_of(const void *pointer)
{
    return (UINTN)pointer;
}

/* Waits for a key, or for a minute if none is pressed. */
static void wait_for_reader(void)
{
    EFI_EVENT events[] = {ST->ConIn->WaitForKey, NULL};
    UINTN which;

    BS->CreateEvent(EVT_TIMER, 0, NULL, NULL, &events[1]);
    BS->SetTimer(events[1], TimerRelative, MINUTE);
    BS->WaitForEvent(ARRAY_SIZE(events), events, &which);
}

static noreturn void switch_off(void)
{
    for (;;)
        RT->ResetSystem(EfiResetShutdown, EFI_LOAD_ERROR, 0, NULL);
}

noreturn void loader_fail(const CHAR16 *pattern, ...)
{
    va_list arguments;

    Print(L"clockhand: ");
    va_start(arguments, pattern);
    VPrint(pattern, arguments);
    va_end(arguments);
    Print(L"\nPress a key to switch off.\n");
    wait_for_reader();
    switch_off();
}

void *loader_allocate(EFI_MEMORY_TYPE type, UINTN size)
{
    EFI_PHYSICAL_ADDRESS address = FRAME_BUFFER_WINDOW - 1;

    if (EFI_ERROR(BS->AllocatePages(AllocateMaxAddress, type, size / PAGE_SIZE + 1, &address)))
        loader_fail(L"too little memory: no %d KiB in one piece below %d MiB; add memory",
                    size / 1024 + 1, FRAME_BUFFER_WINDOW >> 20);
    BS->SetMem((void *)(UINTN)address, size, 0);
    return (void *)(UINTN)address;
}

static struct file read_required(EFI_HANDLE image, CHAR16 *name)
{
    struct file file = file_read(image, name);

    if (!file.bytes)
        loader_fail(L"%s is missing from this disk; write the image again", name);
    return file;
}

static void describe_files(EFI_HANDLE image, struct handover *handover)
{
    struct file archive = read_required(image, L"programs.cpio");

    if (!options_join(file_read(image, L"options.txt"), handover->options))
        loader_fail(L"options.txt: the options may have at most %d characters", MAX_OPTIONS_LENGTH);
    font_make(&handover->font);
    handover->modules[MODULE_ARCHIVE].start = address_of(archive.bytes);
    handover->modules[MODULE_ARCHIVE].end = address_of(archive.bytes + archive.size);
    handover->modules[MODULE_FONT].start = address_of(&handover->font);
    handover->modules[MODULE_FONT].end = address_of(&handover->font + 1);
    handover->info.flags |= HAS_COMMAND_LINE | HAS_MODULES;
    handover->info.command_line = address_of(handover->options);
    handover->info.modules = address_of(handover->modules);
    handover->info.module_count = MODULES;
}

/* The kernel draws in grey, so the order of red and blue does not matter. */
static bool is_usable(const EFI_GRAPHICS_OUTPUT_PROTOCOL_MODE *mode)
{
    return mode->Info->PixelFormat <= PixelBlueGreenRedReserved8BitPerColor &&
           mode->Info->HorizontalResolution >= LEAST_WIDTH &&
           mode->FrameBufferBase + mode->FrameBufferSize <= UINT32_MAX;
}

static void describe_screen(struct multiboot_info *info)
{
    EFI_GRAPHICS_OUTPUT_PROTOCOL *screen;

    if (EFI_ERROR(LibLocateProtocol(&GraphicsOutputProtocol, (void **)&screen)) ||
        !is_usable(screen->Mode)) {
        Print(
            L"There is no 32-bit frame buffer below 4 GiB, so the shell is on the serial port.\n");
        return;
    }
    info->flags |= HAS_FRAME_BUFFER;
    info->frame_buffer = screen->Mode->FrameBufferBase;
    info->frame_buffer_type = FRAME_BUFFER_RGB;
    info->bits_per_pixel = 32;
    info->pitch = screen->Mode->Info->PixelsPerScanLine * sizeof(uint32_t);
    info->width = screen->Mode->Info->HorizontalResolution;
    info->height = screen->Mode->Info->VerticalResolution;
    screen->Blt(screen, &(EFI_GRAPHICS_OUTPUT_BLT_PIXEL){0}, EfiBltVideoFill, 0, 0, 0, 0,
                info->width, info->height, 0);
}

static bool is_free_after_boot(const EFI_MEMORY_DESCRIPTOR *range)
{
    bool unused = range->Type == EfiConventionalMemory ||
                  (range->Type >= EfiLoaderCode && range->Type <= EfiBootServicesData);

    return unused && !(range->Attribute & EFI_MEMORY_RUNTIME);
}

/*
 * Turns the firmware's MAP into Multiboot's. Its entries lie STEP bytes apart, which may be more
 * than the size of their structure.
 */
static void describe_memory(struct handover *handover, const char *map, UINTN size, UINTN step)
{
    uint32_t count = 0;

    for (UINTN offset = 0; offset < size && count < MOST_RANGES; offset += step) {
        const EFI_MEMORY_DESCRIPTOR *range = (const void *)(map + offset);

        if (is_free_after_boot(range))
            handover->memory[count++] = (struct multiboot_memory){
                sizeof(struct multiboot_memory) - sizeof(uint32_t), range->PhysicalStart,
                range->NumberOfPages * PAGE_SIZE, MEMORY_AVAILABLE};
    }
    handover->info.flags |= HAS_MEMORY_MAP;
    handover->info.memory_map = address_of(handover->memory);
    handover->info.memory_map_size = count * sizeof(struct multiboot_memory);
}

/*
 * Takes the machine over from the firmware. The firmware allows that only to a caller who has its
 * latest map of memory, and the map can change at any time. After the first attempt, even a failed
 * one, UEFI forbids every boot service except those for memory. So a later failure cannot be
 * printed, and all that is left is to switch off.
 */
static void exit_boot_services(EFI_HANDLE image, struct handover *handover)
{
    UINTN size = 0, key, step = 0;
    UINT32 version;

    BS->GetMemoryMap(&size, NULL, &key, &step, &version);
    UINTN room = size + SPARE_DESCRIPTORS * sizeof(EFI_MEMORY_DESCRIPTOR);
    void *map = loader_allocate(EfiLoaderData, room);

    size = room;
    if (EFI_ERROR(BS->GetMemoryMap(&size, map, &key, &step, &version)))
        loader_fail(L"the firmware would not give its map of memory");
    for (int attempt = 1; EFI_ERROR(BS->ExitBootServices(image, key)); attempt++) {
        size = room;
        if (attempt == EXIT_ATTEMPTS ||
            EFI_ERROR(BS->GetMemoryMap(&size, map, &key, &step, &version)))
            switch_off();
    }
    describe_memory(handover, map, size, step);
}

EFI_STATUS efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *system)
{
    InitializeLib(image, system);
    physical_t entry = kernel_load(read_required(image, L"kernel.elf"));
    struct handover *handover = loader_allocate(EfiLoaderData, sizeof(*handover));
    /* The loader itself may lie above 4 GiB, where 32-bit code cannot run. */
    void *leave = loader_allocate(EfiLoaderCode, leave_end - leave_start);

    CopyMem(leave, (void *)leave_start, leave_end - leave_start);
    describe_files(image, handover);
    describe_screen(&handover->info);
    exit_boot_services(image, handover);
    ((leave_function *)leave)(entry, &handover->info);
    return EFI_LOAD_ERROR;
}
