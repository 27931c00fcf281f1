/* What the parts of the UEFI loader share. Every failure ends in loader_fail. */
#pragma once

#include <efi.h>
#include <efilib.h>
#include <stdbool.h>

#include "arch/boot_info.h"
#include "boot/multiboot.h"

/* The contents of a file that has been read into memory. */
struct file {
    uint8_t *bytes; /* This is NULL if there is no such file. */
    uint32_t size;
};

/* Says what is wrong, waits for the user to read it, and switches the machine off. */
noreturn void loader_fail(const CHAR16 *pattern, ...);
/* Returns SIZE bytes of zeros, which start at a page and which the kernel can reach. */
void *loader_allocate(EFI_MEMORY_TYPE type, UINTN size);

/* Reads the file NAME from the volume that holds the loader IMAGE. The file may be missing. */
struct file file_read(EFI_HANDLE image, CHAR16 *name);
/* Puts an ELF kernel's segments at their physical addresses. Returns its entry point. */
physical_t kernel_load(struct file kernel);
/*
 * Joins the words of an options file into one LINE, in whichever encoding an editor saved it.
 * Returns false if the line would be too long.
 */
bool options_join(struct file file, char line[MAX_OPTIONS_LENGTH + 1]);
/* Fills in FONT. */
void font_make(struct font *font);

/*
 * leave.asm holds this function between leave_start and leave_end. It can be copied anywhere below
 * 4 GiB. It starts the kernel at ENTRY, and does not return.
 */
typedef void EFIAPI leave_function(UINTN entry, struct multiboot_info *info);
extern const char leave_start[], leave_end[];
