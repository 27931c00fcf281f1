; From the firmware's mode, 64-bit or 32-bit, to Multiboot's: flat 32-bit segments and no paging.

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
    mov edi, ecx                        ; the entry point
    mov ebx, edx                        ; the information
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
    call .here                          ; the only way to learn where this copy is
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
    mov ecx, EFER                       ; or turning paging on would bring long mode back
    rdmsr
    btr eax, EFER_LONG_BIT
    wrmsr
%endif
    mov eax, MULTIBOOT_BOOTED
    jmp edi

descriptors:                            ; none, code and data
    dq 0, 0x00CF9B000000FFFF, 0x00CF93000000FFFF
leave_end:
