; Zeroes and copies whole pages, which is most of the CPU time that a fault costs. SSE moves four
; words at a time, so it is used where the CPU has it. XMM0 belongs to the program, so it is saved
; and put back. arch/x86.h declares these functions. Their arguments come in EAX and EDX.

PAGE_SIZE equ 4096
STRIDE    equ 1024                      ; One pass of a loop moves this many bytes.

extern cpu_has_sse
global cpu_zero_page, cpu_copy_page

; Fills the page at EAX from XMM0. If %1 is 1, each piece is first loaded from the page at EDX.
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
