/* violate KIND: breaks a rule; alone, lists the kinds. */
#include "user/common/workload.h"

enum { RET_INSTRUCTION = 0xc3, CODE_ANSWER = 42, DATA_ANSWER = 1234 };

/* The data address that, with D-space's base added, is the kernel's own at 0xc0100000. */
enum { KERNEL_ADDRESS = 0x60100000 };

/* The compiler cannot know this value, so it cannot see an error coming and leave it out. */
static volatile uintptr_t zero;

static int answer(void)
{
    return CODE_ANSWER;
}

static volatile uint8_t *byte_at(uintptr_t address)
{
    return (volatile uint8_t *)(address + zero);
}

static int call(uintptr_t address)
{
    return ((int (*)(void))(address + zero))();
}

static void run_data(void)
{
    static volatile uint8_t code[] = {RET_INSTRUCTION};

    call((uintptr_t)code);
}

static void run_stack(void)
{
    volatile uint8_t code[] = {RET_INSTRUCTION};

    call((uintptr_t)code);
}

static void read_text(void)
{
    (void)*byte_at((uintptr_t)answer);
}

static void write_text(void)
{
    *byte_at((uintptr_t)answer) = RET_INSTRUCTION;
}

static void read_null(void)
{
    (void)*byte_at(0);
}

static void read_kernel(void)
{
    (void)*byte_at(KERNEL_ADDRESS);
}

static void run_privileged(void)
{
    __asm__ volatile("cli");
}

static void run_undefined(void)
{
    __asm__ volatile("ud2");
}

static void divide_by_zero(void)
{
    zero = CODE_ANSWER / zero;
}

static void recurse(void)
{
    volatile uint8_t frame[PAGE_SIZE / 4];

    frame[0] = zero;
    if (frame[0] == 0)
        recurse();
    zero = frame[0]; /* work after the call keeps it from becoming a jump */
}

/* Harmless where I-space and D-space are separate: puts data at the address of a function. */
static noreturn void share_address(void)
{
    uintptr_t address = (uintptr_t)answer;
    void *page = (void *)ROUND_DOWN(address, PAGE_SIZE);
    volatile uint32_t *word = (volatile uint32_t *)byte_at(address);

    /* Two pages, in case the word crosses from one to the next. */
    if (mmap(page, 2 * PAGE_SIZE, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0) != page)
        fail(STATUS_REFUSED, "violate: cannot map data at 0x%08x, where there is code\n", address);
    *word = DATA_ANSWER;
    int result = call(address);

    printf("violate: 0x%08x is code in I-space, which returns %d, and data in D-space, "
           "which holds %u\n",
           address, result, *word);
    exit(result == CODE_ANSWER && *word == DATA_ANSWER ? 0 : STATUS_WRONG_DATA);
}

static const struct kind kinds[] = {
    {"run-data", run_data},
    {"run-stack", run_stack},
    {"read-text", read_text},
    {"write-text", write_text},
    {"null", read_null},
    {"kernel", read_kernel},
    {"privileged", run_privileged},
    {"undefined", run_undefined},
    {"divide", divide_by_zero},
    {"recurse", recurse},
    {"same-address", share_address},
};

int main(int argc, char **argv)
{
    struct arguments arguments =
        arguments_start(argc, argv,
                        "violate run-data | run-stack | read-text | write-text | null | kernel |\n"
                        "               privileged | undefined | divide | recurse | same-address");
    const struct kind *kind =
        arguments_kind(&arguments, kinds, ARRAY_SIZE(kinds), "is not a kind of violation");

    arguments_end(&arguments);
    kind->run();
    fail(1, "violate: the kernel allowed %s\n", kind->name);
}
