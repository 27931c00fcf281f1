/* The kernel is loaded at 1 MiB and runs 3 GiB higher. UEFI firmware wants it to end by 8 MiB. */
KERNEL_BASE = 0xC0000000;

ENTRY(_start)

SECTIONS
{
    . = 0x00100000;
    .boot : { KEEP(*(.multiboot)) *(.boot) }

    . = ALIGN(4096) + KERNEL_BASE;
    .text : AT(ADDR(.text) - KERNEL_BASE) {
        policy_code_start = .;
        */policies.o(.text .text.*)
        policy_code_end = .;
        *(.text .text.*)
    }

    . = ALIGN(4096);
    .rodata : AT(ADDR(.rodata) - KERNEL_BASE) { *(.rodata .rodata.*) }

    . = ALIGN(4096);
    .data : AT(ADDR(.data) - KERNEL_BASE) {
        constructors_start = .;
        KEEP(*(.init_array .ctors))
        constructors_end = .;
        *(.data .data.*)
    }
    .bss : AT(ADDR(.bss) - KERNEL_BASE) { *(.bss .bss.* COMMON) }
    kernel_end = .;

    /DISCARD/ : { *(.note .note.* .comment .eh_frame) }
}

ASSERT(kernel_end - KERNEL_BASE <= 0x00800000, "the kernel must end by 8 MiB")
