; Enters the kernel at a trap, and leaves it again. This file also switches between kernel stacks,
; and makes the copies that may fault. arch/trap.h has the contracts.
;
; The kernel's C functions take their first three arguments in EAX, EDX and ECX.

KERNEL_DATA      equ 0x10
TRAP_VECTORS     equ 48
TRAP_SYSTEM_CALL equ 0x80
; The CPU pushes an error code for each vector whose bit is set here.
HAS_ERROR_CODE   equ 1 << 8 | 1 << 10 | 1 << 11 | 1 << 12 | 1 << 13 | 1 << 14 | 1 << 17

extern trap_handle, trap_handle_system_call
global trap_entries, trap_system_call_entry, trap_return
global trap_copy, trap_copy_failed, context_switch

; Completes a struct trap_frame, and calls %1 with it.
%macro handle_with 1
    push ds
    push es
    pushad
    mov eax, KERNEL_DATA                ; A program's DS and ES start at D-space, not at 0.
    mov ds, eax
    mov es, eax
    cld                                 ; C needs the direction flag clear.
    mov eax, esp
    call %1
%endmacro

section .text
; Each vector has its own entry, which pushes its number. Where the CPU pushes no error code, the
; entry pushes 0, so that every trap frame has the same layout.
%assign vector 0
%rep TRAP_VECTORS
trap_%[vector]:
%if ((HAS_ERROR_CODE >> vector) & 1) == 0
    push 0
%endif
    push vector
    jmp trap_entry
%assign vector vector + 1
%endrep

trap_entry:
    handle_with trap_handle
    jmp trap_return

trap_system_call_entry:
    push 0
    push TRAP_SYSTEM_CALL
    handle_with trap_handle_system_call
; Loads the registers from the trap frame. After a page fault, iret restarts the instruction.
trap_return:
    popad
.popped:
    pop es
    pop ds
    add esp, 8                          ; This drops the vector and the error code.
    iret

; Only four registers are saved, because C expects a call to change the others.
context_switch:
    push ebp
    push ebx
    push esi
    push edi
    mov [eax], esp
    mov esp, edx
    pop edi
    pop esi
    pop ebx
    pop ebp
    ret

; A page fault between here and trap_copy_failed is handled as if the program had taken it.
trap_copy:
    push ebp
    mov ebp, esp
    push esi
    push edi
    mov edi, eax
    mov esi, edx
    mov edx, ecx
    shr ecx, 2
    rep movsd
    mov ecx, edx
    and ecx, 3
    rep movsb
    mov eax, 1
    jmp trap_copy_failed.return
trap_copy_failed:
    xor eax, eax
.return:
    pop edi
    pop esi
    pop ebp
    ret

section .rodata
; This table gives the address of each vector's entry, for trap_init.
trap_entries:
%assign vector 0
%rep TRAP_VECTORS
    dd trap_%[vector]
%assign vector vector + 1
%endrep

%include "arch/trap_unwind.inc"
