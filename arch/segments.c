/* Builds the global descriptor table and the two task-state segments. */
#include "arch/segments.h"

#include "arch/trap.h"
#include "lib/macros.h"

/* These bits make up a segment descriptor's type. The high byte holds its flags. */
enum {
    PRESENT = 0x80,
    FOR_USER = 0x60,
    EXECUTE_ONLY = 0x18,
    READ_WRITE = 0x12,
    TASK_STATE = 0x09,
    PAGES_32_BIT = 0xC000,
};

#define ALL_PAGES   0x100000U
#define SPACE_PAGES (SPACE_SIZE / PAGE_SIZE)

/* The CPU defines this layout. At a trap from user mode, it takes its stack from ss0 and esp0. */
struct task_state {
    uint32_t link, esp0, ss0, unused[4];
    uint32_t cr3, eip, eflags, eax, ecx, edx, ebx, esp, ebp, esi, edi;
    uint32_t es, cs, ss, ds, fs, gs, ldt;
    uint16_t debug, port_map;
};

static uint64_t descriptors[8];

/* A port map that starts past the segment's end denies programs every port. */
static struct task_state main_task = {.ss0 = KERNEL_DATA, .port_map = sizeof(main_task)};

/* A double fault most often means that the stack is unusable, so it has its own task and stack. */
static struct task_state double_fault_task;
static char double_fault_stack[PAGE_SIZE];

/* Fills in the descriptor for SELECTOR. SIZE is in pages with PAGES_32_BIT, and else in bytes. */
static void describe(uint16_t selector, linear_t base, uint32_t size, uint32_t type)
{
    uint32_t limit = size - 1;
    uint32_t low = base << 16 | (limit & 0xffff);
    uint32_t high =
        (base & 0xff000000) | (limit & 0xf0000) | (PRESENT | type) << 8 | (base >> 16 & 0xff);

    descriptors[selector / sizeof(uint64_t)] = (uint64_t)high << 32 | low;
}

/* Thread-local variables lie at negative offsets, so this segment can have no limit. */
static void describe_thread(user_t base)
{
    describe(USER_THREAD, D_SPACE_BASE + base, ALL_PAGES, FOR_USER | READ_WRITE | PAGES_32_BIT);
}

/* The CPU starts this as a new task, after saving the failed code's registers in main_task. */
static void on_double_fault(void)
{
    trap_double_fault(main_task.eip, main_task.esp, main_task.ebp);
}

static void load_descriptors(void)
{
    struct table_register table = {sizeof(descriptors) - 1, descriptors};

    __asm__ volatile("lgdt %0\n"
                     "ljmp %1, $1f\n"
                     "1: mov %2, %%ds; mov %2, %%es; mov %2, %%ss\n"
                     "ltr %w3"
                     :
                     : "m"(table), "i"(KERNEL_CODE), "r"(KERNEL_DATA), "r"(MAIN_TASK)
                     : "memory");
}

void segments_init(void)
{
    describe(KERNEL_CODE, 0, ALL_PAGES, EXECUTE_ONLY | PAGES_32_BIT);
    describe(KERNEL_DATA, 0, ALL_PAGES, READ_WRITE | PAGES_32_BIT);
    describe(USER_CODE, I_SPACE_BASE, SPACE_PAGES, FOR_USER | EXECUTE_ONLY | PAGES_32_BIT);
    describe(USER_DATA, D_SPACE_BASE, SPACE_PAGES, FOR_USER | READ_WRITE | PAGES_32_BIT);
    describe(MAIN_TASK, (linear_t)&main_task, sizeof(main_task), TASK_STATE);
    describe(DOUBLE_FAULT_TASK, (linear_t)&double_fault_task, sizeof(main_task), TASK_STATE);
    double_fault_task = (struct task_state){
        .cr3 = kernel_to_physical(kernel_directory),
        .eip = (linear_t)on_double_fault,
        .esp = (linear_t)&double_fault_stack[sizeof(double_fault_stack)],
        .cs = KERNEL_CODE,
        .ds = KERNEL_DATA,
        .es = KERNEL_DATA,
        .ss = KERNEL_DATA,
    };
    load_descriptors();
}

void segments_save(struct user_segments *segments)
{
    __asm__ volatile("mov %%fs, %0; mov %%gs, %1" : "=m"(segments->fs), "=m"(segments->gs));
}

/* Any selector that a program could load is still valid, so this cannot fault. */
void segments_restore(const struct user_segments *segments)
{
    describe_thread(segments->thread_base);
    __asm__ volatile("mov %0, %%fs; mov %1, %%gs"
                     :
                     : "m"(segments->fs), "m"(segments->gs)
                     : "memory");
}

void segments_set_kernel_stack(void *top)
{
    main_task.esp0 = (linear_t)top;
}
