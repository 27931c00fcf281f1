; Leaves the firmware's mode, which is 64-bit or 32-bit, and jumps to the kernel in the mode that
; Multiboot asks for: flat 32-bit segments, and paging off.

MULTIBOOT_BOOTED equ 0x2BADB002
CODE_SELECTOR    equ 8
DATA_SELECTOR    equ 16
TABLE_LIMIT      equ 23
CR0_PAGING_BIT   equ 31
EFER             equ 0xC0000080
EFER_LONG_BIT    equ 8

global leave_start, leave_end

section .text
leave_start:
    cli
%ifidn __OUTPUT_FORMAT__, elf64
    mov edi, ecx                        ; This is the kernel's entry point.
    mov ebx, edx                        ; This is the address of the multiboot_info.
    lea rax, [rel descriptors]
    push rax
    push word TABLE_LIMIT
    lgdt [rsp]
    lea rax, [rel in_32_bits]
    push CODE_SELECTOR
    push rax
    retfq
bits 32
%else
    mov edi, [esp + 4]
    mov ebx, [esp + 8]
    call .here                          ; Only a call can tell where this copy of the code lies.
.here:
    pop esi
    lea eax, [esi + descriptors - .here]
    push eax
    push word TABLE_LIMIT
    lgdt [esp]
    lea eax, [esi + in_32_bits - .here]
    push CODE_SELECTOR
    push eax
    retf
%endif

in_32_bits:
    mov eax, DATA_SELECTOR
    mov ds, eax
    mov es, eax
    mov ss, eax
    mov fs, eax
    mov gs, eax
    mov eax, cr0
    btr eax, CR0_PAGING_BIT
    mov cr0, eax
%ifidn __OUTPUT_FORMAT__, elf64
    mov ecx, EFER                       ; Long mode must go off, or paging would bring it back.
    rdmsr
    btr eax, EFER_LONG_BIT
    wrmsr
%endif
    mov eax, MULTIBOOT_BOOTED
    jmp edi

descriptors:                            ; These are the null, code and data descriptors.
    dq 0, 0x00CF9B000000FFFF, 0x00CF93000000FFFF
leave_end:
