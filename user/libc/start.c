/* Where a program begins. */
#include "user/libc/syscalls.h"

int main(int argc, char **argv, char **environment);

/* The kernel leaves argc at STACK, then argv and the environment, each ending with NULL. */
__attribute__((used)) static noreturn void start(int *stack)
{
    int argc = stack[0];
    char **argv = (char **)&stack[1];

    exit(main(argc, argv, &argv[argc + 1]));
}

/* A frame pointer of 0 ends a backtrace. At a call, the stack is aligned to 16 bytes. */
__asm__(".pushsection .text._start, \"ax\"\n"
        ".globl _start\n"
        ".type _start, @function\n"
        "_start:\n"
        "    xorl %ebp, %ebp\n"
        "    movl %esp, %eax\n"
        "    andl $-16, %esp\n"
        "    subl $12, %esp\n"
        "    pushl %eax\n"
        "    call start\n"
        ".size _start, . - _start\n"
        ".popsection");
