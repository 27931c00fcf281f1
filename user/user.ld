/*
 * The layout of a user program. The executable segment goes to I-space, which cannot be read, so
 * it holds code alone: no ELF headers and no constants. The other two go to D-space.
 */
ENTRY(_start)
EXTERN(_start)

PHDRS
{
    code      PT_LOAD      FLAGS(5); /* read, execute */
    constants PT_LOAD      FLAGS(4); /* read */
    variables PT_LOAD      FLAGS(6); /* read, write */
    stack     PT_GNU_STACK FLAGS(6);
}

SECTIONS
{
    /* The shell's line editor comes last, so that a batch run does not page in its code. */
    .text 0x00400000 : {
        *(EXCLUDE_FILE(*history.o* *line_editor.o*) .text*)
        *(.text*)
    } :code

    /* Linkers put an empty segment anywhere, so each gets a word. Unused, it costs no frame. */
    .rodata 0x10000000 : { *(.rodata .rodata.*) LONG(0) } :constants
    . = ALIGN(4096);
    .data : { *(.data .data.*) } :variables
    .bss : { *(.bss .bss.* COMMON) . += 4; } :variables

    /DISCARD/ : { *(.note .note.* .comment .eh_frame) }
}
