/* reach text|data|frame: uses an offset past its segment's limit; two land in the other space. */
#include "user/libc/libc.h"

enum { RET_INSTRUCTION = 0xc3, D_SPACE_BASE = 0x60000000 };

static volatile uint8_t code[] = {RET_INSTRUCTION};

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "text") == 0) {
        (void)*(volatile uint8_t *)((uintptr_t)main - D_SPACE_BASE);
    } else if (argc > 1 && strcmp(argv[1], "frame") == 0) {
        /* A buffer overflow has left "aaaa" in the frame pointer, which uses the stack segment. */
        __asm__ volatile("mov $0x61616161, %%ebp; mov -4(%%ebp), %%eax" : : : "eax");
    } else {
        code[0] = RET_INSTRUCTION;
        ((void (*)(void))((uintptr_t)code + D_SPACE_BASE))();
    }
    printf("reached\n");
    return 0;
}
