/* reach text|data: uses an offset past its segment's limit, made to land in the other space. */
#include "user/libc/libc.h"

enum { RET_INSTRUCTION = 0xc3, D_SPACE_BASE = 0x60000000 };

static volatile uint8_t code[] = {RET_INSTRUCTION};

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "text") == 0) {
        (void)*(volatile uint8_t *)((uintptr_t)main - D_SPACE_BASE);
    } else {
        code[0] = RET_INSTRUCTION;
        ((void (*)(void))((uintptr_t)code + D_SPACE_BASE))();
    }
    printf("reached\n");
    return 0;
}
