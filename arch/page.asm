; Zeroing and copying whole pages: most of what a fault costs. SSE moves four words at a time, so
; it is used where the CPU has it. XMM0 belongs to the program, and is put back.

PAGE_SIZE equ 4096
STRIDE    equ 1024                      ; the bytes that one pass of a loop moves

extern cpu_has_sse
global cpu_zero_page, cpu_copy_page

; Stores XMM0 all over the page at EAX. With %1 set, first loads it from the same place at EDX.
%macro fill_with_sse 1
    xor ecx, ecx
%%stride:
%assign offset 0
%rep STRIDE / 16
%if %1
    movaps xmm0, [edx + ecx + offset]
%endif
    movaps [eax + ecx + offset], xmm0
%assign offset offset + 16
%endrep
    add ecx, STRIDE
    cmp ecx, PAGE_SIZE
    jb %%stride
%endmacro

section .text
cpu_zero_page:
    mov eax, [esp + 4]
    cmp byte [cpu_has_sse], 0
    je .by_words
    movaps [saved_xmm0], xmm0
    xorps xmm0, xmm0
    fill_with_sse 0
    movaps xmm0, [saved_xmm0]
    ret
.by_words:
    push edi
    mov edi, eax
    mov ecx, PAGE_SIZE / 4
    xor eax, eax
    rep stosd
    pop edi
    ret

cpu_copy_page:
    mov eax, [esp + 4]
    mov edx, [esp + 8]
    cmp byte [cpu_has_sse], 0
    je .by_words
    movaps [saved_xmm0], xmm0
    fill_with_sse 1
    movaps xmm0, [saved_xmm0]
    ret
.by_words:
    push esi
    push edi
    mov edi, eax
    mov esi, edx
    mov ecx, PAGE_SIZE / 4
    rep movsd
    pop edi
    pop esi
    ret

section .bss align=16
saved_xmm0:
    resb 16
