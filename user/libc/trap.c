/* The way into the kernel. Compiled without a frame pointer, because it needs every register. */
#include "user/libc/syscalls.h"

int trap(int number, uintptr_t ebx, uintptr_t ecx, uintptr_t edx, uintptr_t esi, uintptr_t edi,
         uintptr_t ebp)
{
    register uintptr_t sixth __asm__("ebp") = ebp;

    __asm__ volatile("int $0x80"
                     : "+a"(number)
                     : "b"(ebx), "c"(ecx), "d"(edx), "S"(esi), "D"(edi), "r"(sixth)
                     : "memory");
    return number;
}
