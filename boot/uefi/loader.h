/* What the parts of the UEFI loader share. Every failure ends in loader_fail. */
#pragma once

#include <efi.h>
#include <efilib.h>
#include <stdbool.h>

#include "arch/boot_info.h"
#include "boot/multiboot.h"

struct file {
    uint8_t *bytes; /* NULL: there is no such file */
    uint32_t size;
};

/* Says what is wrong, waits for the user to read it, and switches the machine off. */
noreturn void loader_fail(const CHAR16 *pattern, ...);
/* Whole pages of zeros that the kernel can reach. */
void *loader_allocate(EFI_MEMORY_TYPE type, UINTN size);

/* Reads a file from the volume that holds the loader IMAGE. */
struct file file_read(EFI_HANDLE image, CHAR16 *name);
/* Puts an ELF kernel's segments at their physical addresses. Returns its entry point. */
physical_t kernel_load(struct file kernel);
/* Makes one LINE of an options file, however an editor saved it. False if it is too long. */
bool options_join(struct file file, char line[MAX_OPTIONS_LENGTH + 1]);
void font_make(struct font *font);

/* In leave.asm: code that can be copied anywhere below 4 GiB, and does not return. */
typedef void EFIAPI leave_function(UINTN entry, struct multiboot_info *info);
extern const char leave_start[], leave_end[];
