/* Reads files through the firmware, and puts the kernel's ELF segments in memory. */
#include <elf.h>

#include "boot/uefi/loader.h"
#include "lib/macros.h"

struct file file_read(EFI_HANDLE image, CHAR16 *name)
{
    EFI_LOADED_IMAGE *loader;
    EFI_FILE_HANDLE root = NULL, handle;

    if (!EFI_ERROR(BS->HandleProtocol(image, &LoadedImageProtocol, (void **)&loader)))
        root = LibOpenRoot(loader->DeviceHandle);
    if (!root || EFI_ERROR(root->Open(root, &handle, name, EFI_FILE_MODE_READ, 0)))
        return (struct file){0};
    EFI_FILE_INFO *info = LibFileInfo(handle);
    UINTN size = info ? MIN(info->FileSize, DIRECT_MAP_SIZE) : 0;
    uint8_t *bytes = loader_allocate(EfiLoaderData, size);

    if (!info || EFI_ERROR(handle->Read(handle, &size, bytes)) || size != info->FileSize)
        loader_fail(L"%s cannot be read; write the image again", name);
    handle->Close(handle);
    return (struct file){bytes, size};
}

static void require(bool is_sound)
{
    if (!is_sound)
        loader_fail(L"kernel.elf is damaged, or not a 32-bit ELF file; write the image again");
}

static bool holds(struct file file, uint64_t offset, uint64_t size)
{
    return offset + size <= file.size;
}

/* Takes the physical memory from START to END from the firmware, and fills it with zeros. */
static void reserve_zeroed(EFI_PHYSICAL_ADDRESS start, EFI_PHYSICAL_ADDRESS end)
{
    require(start < end && end <= DIRECT_MAP_SIZE);
    if (EFI_ERROR(BS->AllocatePages(AllocateAddress, EfiLoaderCode, EFI_SIZE_TO_PAGES(end - start),
                                    &start)))
        loader_fail(L"the kernel needs the memory from 0x%lx to 0x%lx, which this firmware uses; "
                    L"boot the GRUB image in legacy BIOS mode instead",
                    start, end);
    BS->SetMem((void *)(UINTN)start, end - start, 0);
}

physical_t kernel_load(struct file kernel)
{
    const Elf32_Ehdr *header = (const void *)kernel.bytes;
    uint64_t start = UINT32_MAX, end = 0;

    require(holds(kernel, 0, sizeof(*header)) && CompareMem(header, ELFMAG, SELFMAG) == 0 &&
            header->e_machine == EM_386 &&
            holds(kernel, header->e_phoff, header->e_phnum * sizeof(Elf32_Phdr)));
    const Elf32_Phdr *first = (const void *)(kernel.bytes + header->e_phoff);

    for (const Elf32_Phdr *segment = first; segment < first + header->e_phnum; segment++) {
        if (segment->p_type != PT_LOAD)
            continue;
        require(segment->p_filesz <= segment->p_memsz &&
                holds(kernel, segment->p_offset, segment->p_filesz));
        start = MIN(start, segment->p_paddr);
        end = MAX(end, (uint64_t)segment->p_paddr + segment->p_memsz);
    }
    reserve_zeroed(ROUND_DOWN(start, (uint64_t)PAGE_SIZE), end);
    for (const Elf32_Phdr *segment = first; segment < first + header->e_phnum; segment++)
        if (segment->p_type == PT_LOAD)
            CopyMem((void *)(UINTN)segment->p_paddr, kernel.bytes + segment->p_offset,
                    segment->p_filesz);
    return header->e_entry;
}
