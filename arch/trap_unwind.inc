; Describes trap_entry.asm to a debugger, in DWARF's call-frame format, which NASM does not write by
; itself. With this, a backtrace goes through a trap frame into the code that the trap stopped.

CFA_DEFINE         equ 0x0c
CFA_SAVED_AT       equ 0x80
CFA_VALUE_OF       equ 0x16
OP_READ            equ 0x06
OP_DUPLICATE       equ 0x12
OP_SWAP            equ 0x16
OP_AND             equ 0x1a
OP_ADD             equ 0x23
OP_BRANCH_IF       equ 0x28
OP_SKIP            equ 0x2f
OP_THREE           equ 0x33
DWARF_ESP          equ 4
DWARF_EIP          equ 8

section .debug_frame noalloc align=4
.common:
    dd .entry - $ - 4, -1
    db 1, "S", 0                        ; S says that the caller made no call, so its EIP is exact.
    db 1, 4, DWARF_EIP                  ; Offsets are in words.
    align 4, db 0
.entry:
    dd .end - $ - 4, .common
    dd trap_entry, trap_return.popped - trap_entry
    db CFA_DEFINE, DWARF_ESP, 0         ; ESP points at the trap frame.
%assign register 0
%rep 8                                  ; pushad's order is the reverse of DWARF's.
    db CFA_SAVED_AT + register, 7 - register
%assign register register + 1
%endrep
    db CFA_SAVED_AT + DWARF_EIP, 12

    ; ESP is frame->esp if frame->cs & 3, and otherwise the address of that member.
    db CFA_VALUE_OF, DWARF_ESP, .expression_end - $ - 3
    db OP_DUPLICATE, OP_ADD, 15 * 4, OP_SWAP
    db OP_ADD, 13 * 4, OP_READ, OP_THREE, OP_AND
    db OP_BRANCH_IF, 3, 0, OP_SKIP, 1, 0, OP_READ
.expression_end:
    align 4, db 0
.end:
