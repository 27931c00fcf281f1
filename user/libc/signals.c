/* Installs signal handlers, and holds the code that they return to. */
#include "user/libc/signals.h"

#include "user/libc/syscalls.h"

/* This has no prologue, because the kernel finds the saved registers from the stack pointer. */
__attribute__((naked)) static void restorer(void)
{
    __asm__("mov %0, %%eax; int $0x80" : : "i"(SYS_RT_SIGRETURN));
}

int signal_catch(int signal, signal_handler_t *handler, uint32_t flags)
{
    struct signal_action action = {.handler = (uintptr_t)handler,
                                   .flags = flags | SA_SIGINFO | SA_RESTORER,
                                   .restorer = (uintptr_t)restorer};

    return syscall(SYS_RT_SIGACTION, signal, &action, NULL, sizeof(signal_set_t));
}
