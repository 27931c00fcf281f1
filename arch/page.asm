; Zeroing and copying whole pages.

PAGE_SIZE equ 4096

global cpu_zero_page, cpu_copy_page

section .text
cpu_zero_page:
    push edi
    mov edi, [esp + 8]
    mov ecx, PAGE_SIZE / 4
    xor eax, eax
    rep stosd
    pop edi
    ret

cpu_copy_page:
    push esi
    push edi
    mov edi, [esp + 12]
    mov esi, [esp + 16]
    mov ecx, PAGE_SIZE / 4
    rep movsd
    pop edi
    pop esi
    ret
