/* Makes accesses that must fail, and catches their signals. */
#include "user/libc/signals.h"
#include "user/stressing/steps.h"

static volatile int caught_signal;
static volatile uint32_t caught_address;

/* The instruction that faulted is the one in expect_signal, which has two bytes. */
static void skip_instruction(int signal, struct signal_info *info, struct signal_context *context)
{
    caught_signal = signal;
    caught_address = info->cause.address;
    context->registers.eip += 2;
}

void expect_signal(int signal, struct page *page)
{
    caught_signal = 0;
    if (!has_succeeded("sigaction", signal_catch(signal, skip_instruction, SA_RESETHAND)))
        return;
    __asm__ volatile("movb %%al, (%%eax)" : : "a"(page) : "memory");
    /* The tests also run this under qemu-i386, which gives a wrong address with SIGBUS. */
    expect(caught_signal == signal && (signal == SIGBUS || caught_address == (uintptr_t)page),
           "a forbidden write", caught_signal);
}

void step_forbidden_write(void)
{
    uint32_t number = pick(arena_pages);

    if (!(shadows[number].protection & PROT_WRITE))
        expect_signal(SIGSEGV, shadow_page(number));
}
