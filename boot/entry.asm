; The kernel's first instructions. A Multiboot loader starts them with paging off. They turn paging
; on, move to the kernel's addresses above 3 GiB, and go on in C.

KERNEL_BASE     equ 0xC0000000
DIRECT_MAP_SIZE equ 0x3F000000          ; These two must agree with arch/paging.h.
LARGE_PAGE      equ 0x00400000
PDE_KERNEL      equ 0x83                ; The entry is present and writable, and maps 4 MiB.
; PG turns paging on. WP makes read-only bind the kernel too.
CR0_PAGING      equ 0x80010000
CR4_LARGE_PAGES equ 0x10

MULTIBOOT_MAGIC equ 0x1BADB002
MULTIBOOT_FLAGS equ 3                   ; These ask for a page-aligned archive and a memory map.

extern multiboot_main
global _start, kernel_directory

section .multiboot progbits alloc noexec align=4
    dd MULTIBOOT_MAGIC, MULTIBOOT_FLAGS, -(MULTIBOOT_MAGIC + MULTIBOOT_FLAGS)

; EAX holds the loader's magic number, and EBX the physical address of its information.
section .boot progbits alloc exec align=16
_start:
    cli
    cld
    mov esi, eax
    ; This maps physical memory at KERNEL_BASE. It also maps this code where it is, until the jump.
    mov edx, kernel_directory - KERNEL_BASE
    mov eax, PDE_KERNEL
    mov [edx], eax
    lea edi, [edx + KERNEL_BASE / LARGE_PAGE * 4]
.map:
    stosd
    add eax, LARGE_PAGE
    cmp eax, DIRECT_MAP_SIZE
    jb .map

    mov eax, CR4_LARGE_PAGES
    mov cr4, eax
    mov cr3, edx
    mov eax, cr0
    or eax, CR0_PAGING
    mov cr0, eax
    mov eax, start_high
    jmp eax

section .text
start_high:
    mov dword [kernel_directory], 0
    mov cr3, edx
    mov esp, boot_stack_top
    xor ebp, ebp                        ; A backtrace ends at this null frame pointer.
    mov eax, esi                        ; The two arguments go in EAX and EDX.
    mov edx, ebx
    push ebp                            ; This stands for a return address, which is never used.
    jmp multiboot_main

section .bss nobits alloc noexec write align=4096
kernel_directory:
    resb 4096
    ; The boot stack follows the directory. The idle loop goes on using it.
    resb 16384
boot_stack_top:
