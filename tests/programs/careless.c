/* careless KIND [SEED]: does what no program should, each time in a child. For Clockhand only. */
#include "lib/abi/file_calls.h"
#include "lib/abi/memory_calls.h"
#include "lib/format.h"
#include "lib/random.h"
#include "user/common/workload.h"
#include "user/libc/signals.h"

enum { TRAP = 1 << 8, DIRECTION = 1 << 10, NESTED_TASK = 1 << 14, ALIGNMENT = 1 << 18 };
enum { ROUNDS = 60, CALLS_IN_A_ROUND = 150, SELECTORS = 0x50, SCRATCH_PAGES = 24 };

static uint32_t random_state;
static struct page scratch[SCRATCH_PAGES];

/* Prints how DEED ended. One that has not after some 20 ms of our own sleep is killed. */
static void try(void (*deed)(uint32_t), uint32_t argument)
{
    int pid = child_start(), status;

    if (pid == 0) {
        deed(argument);
        exit(0);
    }
    for (int naps = 0; waitpid(pid, &status, WNOHANG) == 0; naps++) {
        if (naps == 20)
            kill(pid, SIGKILL);
        nanosleep(&(struct timespec){.nanoseconds = 1000000}, NULL);
    }
    printf("[%d]", shell_status(status));
}

static uint32_t odd_word(void)
{
    static const uint32_t edges[] = {0,          1,          4095,       4096,       0x10000,
                                     0x400000,   0x10000000, 0x40000000, 0x5ffff000, 0x5ffffffe,
                                     0x60000000, 0x60100000, 0x7fffffff, 0x80000000, 0xa0400000,
                                     0xc0100000, 0xfffff000, 0xffffffff};
    static const char *const paths[] = {"true",           "a", "b", "a/b", "a/..", "/dev/fd/2",
                                        "/proc/self/maps"};
    uint32_t any = random_next(&random_state);

    switch (random_below(&random_state, 8)) {
    case 0:
        return any;
    case 1:
        return (uintptr_t)scratch + any % sizeof(scratch);
    case 2:
        return ROUND_DOWN((uintptr_t)scratch + any % sizeof(scratch), PAGE_SIZE);
    case 3:
        return any % 4 ? (uintptr_t)paths[any / 4 % ARRAY_SIZE(paths)] : any / 4 % 64;
    case 4:
    case 5:
        return any % 4;
    default:
        return edges[any % ARRAY_SIZE(edges)];
    }
}

static bool is_known(uint32_t call)
{
    return call == SYS_EXIT || call == SYS_EXIT_GROUP || call == SYS_FORK || call == SYS_VFORK ||
           call == SYS_PAUSE || call == SYS_SIGRETURN || call == SYS_RT_SIGRETURN ||
           syscall(call, -1, -1, -1, -1, -1, -1) != -ENOSYS;
}

static uint32_t known_calls[300], known_count;

/* These calls seldom return, so they are kept for last. */
static bool ends_the_round(uint32_t call)
{
    return call == SYS_PAUSE || call == SYS_SIGRETURN || call == SYS_RT_SIGRETURN;
}

/* Killing a neighbour is allowed, so it is left out. */
static void random_calls(uint32_t seed)
{
    int self = getpid();

    random_state = seed;
    close(STDOUT_FILENO);
    close(STDERR_FILENO);
    open("sh", O_RDONLY);
    open("/tmp/careless", O_RDWR | O_CREAT);
    close(STDIN_FILENO);
    syscall(SYS_PIPE2, scratch, O_NONBLOCK);
    for (uint32_t i = 0; i < SCRATCH_PAGES * 16; i++)
        scratch[i / 16].words[i % 16] = odd_word();
    for (uint32_t i = 0; i < CALLS_IN_A_ROUND && getpid() == self; i++) {
        uint32_t call = i % 16 ? known_calls[random_below(&random_state, known_count)] : odd_word();

        if (ends_the_round(call) && i < CALLS_IN_A_ROUND - CALLS_IN_A_ROUND / 10)
            continue;
        if (call != SYS_KILL && call != SYS_TKILL && call != SYS_TGKILL && call != SYS_EXIT &&
            call != SYS_EXIT_GROUP)
            syscall(call, odd_word(), odd_word(), odd_word(), odd_word(), odd_word(), odd_word());
    }
}

static void calls(void)
{
    for (uint32_t call = 0; call < 1100 && known_count < ARRAY_SIZE(known_calls); call++)
        if (is_known(call))
            known_calls[known_count++] = call;
    for (uint32_t round = 0; round < ROUNDS; round++)
        try(random_calls, random_next(&random_state));
}

/* With the flags set, has the kernel copy into a new page, faults, and waits for the timer. */
static void with_flags(uint32_t flags)
{
    int result = SYS_UNAME;

    __asm__ volatile("pushf; orl %1, (%%esp); popf; int $0x80; incl %3\n"
                     "1: loop 1b; cld"
                     : "+a"(result)
                     : "r"(flags), "b"((char *)&scratch[1] + 1), "m"(scratch[3]), "c"(200000)
                     : "memory");
    exit(result != 0 || strcmp((char *)&scratch[1] + 1, "Linux") != 0);
}

/* After a load of SS the trap is put off, so it can come on the kernel's first instruction. */
static void trap_into_the_kernel(uint32_t flags)
{
    __asm__ volatile("mov %%ss, %%edx; pushf; orl %0, (%%esp); popf; mov %%edx, %%ss; int $0x80"
                     :
                     : "b"(flags), "a"(SYS_GETPID)
                     : "edx");
}

static void return_from_nothing(uint32_t flags)
{
    __asm__ volatile("pushf; orl %0, (%%esp); popf; pushf; push %%cs; push $0; iret"
                     :
                     : "r"(flags));
}

static void flags(void)
{
    static const uint32_t each[] = {DIRECTION, NESTED_TASK, ALIGNMENT, ~TRAP, TRAP};

    for (uint32_t i = 0; i < ARRAY_SIZE(each); i++)
        try(with_flags, each[i]);
    try(trap_into_the_kernel, TRAP);
    try(return_from_nothing, NESTED_TASK);
}

/* Yields, forks and exits, with no use of memory. */
#define CALLS_WITHOUT_MEMORY                                                                       \
    "mov $158, %%eax; int $0x80; mov $2, %%eax; int $0x80\n"                                       \
    "mov $1, %%eax; xor %%ebx, %%ebx; int $0x80"

static void load_data_segments(uint32_t selector)
{
    __asm__ volatile("mov %0, %%ds; mov %0, %%es; mov %0, %%fs; mov %0, %%gs\n" CALLS_WITHOUT_MEMORY
                     :
                     : "c"(selector));
}

static void load_stack_segment(uint32_t selector)
{
    __asm__ volatile("mov %0, %%ss\n" CALLS_WITHOUT_MEMORY : : "c"(selector));
}

static void jump_far(uint32_t selector)
{
    __asm__ volatile("push %0; push $0; ljmp *(%%esp)" : : "r"(selector));
}

static void load_stack_pointer(uint32_t value)
{
    __asm__ volatile("mov %0, %%esp; mov %0, %%ebp; mov $158, %%eax; int $0x80; push %%eax\n"
                     "ud2"
                     :
                     : "c"(value));
}

static void segments(void)
{
    for (uint32_t selector = 0; selector < SELECTORS; selector += selector % 4 ? 1 : 3) {
        try(load_data_segments, selector);
        try(load_stack_segment, selector);
        try(jump_far, selector);
    }
    for (uint32_t round = 0; round < ROUNDS; round++)
        try(load_stack_pointer, odd_word());
}

static void write_port(uint32_t port)
{
    __asm__ volatile("outb %%al, %%dx" : : "a"(0xff), "d"(port));
}

static void read_port(uint32_t port)
{
    __asm__ volatile("inb %%dx, %%al" : : "d"(port) : "eax");
}

static void ports(void)
{
    static const uint16_t each[] = {0, 0x21, 0x43, 0x64, 0xf4, 0x3f8, 0x443, 0xcf8, 0xffff};

    for (uint32_t i = 0; i < ARRAY_SIZE(each); i++) {
        try(write_port, each[i]);
        try(read_port, each[i]);
    }
}

static uint32_t word_to_spoil;

/* Spoils one word of what sigreturn reads: the context, and then the floating-point registers. */
static void spoil_context(int signal, struct signal_info *info, struct signal_context *context)
{
    enum { CONTEXT_WORDS = sizeof(*context) / sizeof(uint32_t) };
    uint32_t index = word_to_spoil / 2;
    uint32_t *word = index < CONTEXT_WORDS
                         ? (uint32_t *)context + index
                         : (uint32_t *)context->registers.fpu + (index - CONTEXT_WORDS);

    *word = word_to_spoil % 2 ? ~(uint32_t)TRAP : random_below(&random_state, SELECTORS);
    (void)signal, (void)info;
}

/* Exits with 99 if it has gained the right to use ports, or to keep interrupts off. */
static void return_spoiled(uint32_t which)
{
    enum { INTERRUPTS = 1 << 9, PORT_RIGHTS = 3 << 12 };

    word_to_spoil = which;
    random_state += which;
    signal_catch(SIGTERM, spoil_context, 0);
    kill(getpid(), SIGTERM);
    sched_yield();
    exit((__builtin_ia32_readeflags_u32() & (INTERRUPTS | PORT_RIGHTS)) != INTERRUPTS ? 99 : 0);
}

static void fault_again(int signal, struct signal_info *info, struct signal_context *context)
{
    *(volatile int *)info->cause.address = signal;
    (void)context;
}

static void do_nothing(int signal, struct signal_info *info, struct signal_context *context)
{
    (void)signal, (void)info, (void)context;
}

/* The handler faults for ever, on an alternate stack at START that may not be there. */
static void fault_on_stack(uint32_t start)
{
    syscall(SYS_SIGALTSTACK, (&(struct signal_stack){start, 0, 2 * PAGE_SIZE}), NULL);
    signal_catch(SIGSEGV, fault_again, SA_ONSTACK | SA_NODEFER);
    write_port(0);
}

static void fault_into(uint32_t handler)
{
    signal_catch(SIGSEGV, (signal_handler_t *)handler, 0);
    write_port(0);
}

static void return_on_stack(uint32_t value)
{
    __asm__ volatile("mov %1, %%esp; int $0x80"
                     :
                     : "a"(value % 2 ? SYS_SIGRETURN : SYS_RT_SIGRETURN), "c"(value));
}

/* Lends its memory down a chain of DEPTH children. The last kills its parent, who is waiting. */
static void lend(uint32_t depth)
{
    enum { AS_VFORK = 0x4100 | SIGCHLD };
    int pid = 0;

    for (uint32_t level = 0; level < depth && pid == 0; level++)
        __asm__ volatile("int $0x80"
                         : "=a"(pid)
                         : "a"(SYS_CLONE), "b"(AS_VFORK), "c"(0)
                         : "memory");
    if (pid == 0) {
        kill(getppid(), SIGKILL);
        sched_yield();
        page_fill(scratch, depth);
    }
    __asm__ volatile("int $0x80" : : "a"(SYS_EXIT), "b"(0));
}

static void signals(void)
{
    enum { WORDS = 68 }; /* This reaches past MXCSR. */

    try(fault_on_stack, (uintptr_t)scratch);
    try(fault_into, (uintptr_t)do_nothing);
    try(fault_into, 0xc0100000);
    try(lend, 1);
    try(lend, 2);
    for (uint32_t which = 0; which < 2 * WORDS; which++)
        try(return_spoiled, which);
    for (uint32_t round = 0; round < ROUNDS / 3; round++) {
        try(fault_on_stack, odd_word());
        try(return_on_stack, odd_word());
    }
}

enum { ARENA = 0x20000000, ARENA_PAGES = 24, LONGEST_RANGE = 6 };

static const uint32_t memory_calls[] = {SYS_MMAP2,   SYS_MUNMAP,   SYS_MPROTECT,   SYS_MREMAP,
                                        SYS_MADVISE, SYS_MSYNC,    SYS_MLOCK,      SYS_MLOCK2,
                                        SYS_MUNLOCK, SYS_MLOCKALL, SYS_MUNLOCKALL, SYS_FTRUNCATE,
                                        SYS_PREAD64, SYS_PWRITE64};

/* For each of those calls, this shared memory counts how often it has worked. */
static uint32_t *successes;
static int file_in_swap, file_in_archive;

static uint32_t below(uint32_t limit)
{
    return random_below(&random_state, limit);
}

static uint32_t any_mmap_flags(void)
{
    static const uint32_t each[] = {MAP_ANONYMOUS, MAP_LOCKED,    MAP_POPULATE, MAP_NONBLOCK,
                                    MAP_GROWSDOWN, MAP_DENYWRITE, MAP_NORESERVE};
    uint32_t flags = MAP_FIXED | (MAP_SHARED + below(MAP_SHARED_VALIDATE));

    for (uint32_t i = 0; i < ARRAY_SIZE(each); i++)
        flags |= below(4) ? 0 : each[i];
    return flags;
}

/* Random words seldom name a mapped range, so these arguments are chosen to pass the checks. */
static int call_on_arena(uint32_t call)
{
    uint32_t start = ARENA + below(ARENA_PAGES) * PAGE_SIZE;
    uint32_t size = (1 + below(LONGEST_RANGE)) * PAGE_SIZE;
    uint32_t offset = below(LONGEST_RANGE);

    switch (call) {
    case SYS_MMAP2:
        return syscall(call, start, size, below(8), any_mmap_flags(),
                       below(3) ? file_in_swap : file_in_archive, offset);
    case SYS_MREMAP:
        return syscall(call, start, size, offset * PAGE_SIZE, below(4),
                       ARENA + below(ARENA_PAGES) * PAGE_SIZE);
    case SYS_MADVISE:
        return syscall(call, start, size, below(MADV_POPULATE_WRITE + 1));
    case SYS_MLOCK2:
        return syscall(call, start, size, below(2));
    case SYS_MLOCKALL:
        return syscall(call, below(8));
    case SYS_FTRUNCATE:
        return syscall(call, file_in_swap, below(2 * LONGEST_RANGE * PAGE_SIZE));
    case SYS_PREAD64:
    case SYS_PWRITE64:
        return syscall(call, file_in_swap, start, size, offset * PAGE_SIZE, 0);
    default:
        return syscall(call, start, size, below(8));
    }
}

/* Half way, it forks. The two then cut and rewrite the file under each other's data and code. */
static void random_memory_calls(uint32_t seed)
{
    random_state = seed;
    for (uint32_t i = 0; i < CALLS_IN_A_ROUND; i++) {
        uint32_t which = i < LONGEST_RANGE || i % 4 == 0 ? 0 : below(ARRAY_SIZE(memory_calls));

        if (call_on_arena(memory_calls[which]) >= 0)
            __atomic_fetch_add(&successes[which], 1, __ATOMIC_SEQ_CST);
        if (i == CALLS_IN_A_ROUND / 2)
            random_state += fork() == 0;
    }
    waitpid(-1, NULL, 0);
}

static void memory(void)
{
    enum { MEMORY_ROUNDS = 12 };
    int status;

    successes = mmap(NULL, PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    file_in_swap = syscall(SYS_MEMFD_CREATE, "careless", 0);
    file_in_archive = open("sh", O_RDONLY);
    for (uint32_t round = 0; round < MEMORY_ROUNDS; round++) {
        uint32_t seed = random_next(&random_state);
        int pid = child_start();

        if (pid == 0) {
            random_memory_calls(seed);
            exit(0);
        }
        waitpid(pid, &status, 0);
    }
    for (uint32_t which = 0; which < ARRAY_SIZE(memory_calls); which++)
        printf("[%u]", successes[which]);
}

static void run_file(uint32_t number)
{
    char name[16];

    format(name, sizeof(name), "code%u", number);
    execve(name, NULL, NULL);
    exit(127);
}

/* The files code0, code1 and so on. Here the seed says how many. */
static void files(void)
{
    for (uint32_t number = 0; number < random_state; number++)
        try(run_file, number);
}

static const struct kind kinds[] = {
    {"calls", calls}, {"flags", flags},     {"segments", segments}, {"ports", ports},
    {"files", files}, {"signals", signals}, {"memory", memory},
};

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "careless KIND [SEED]");
    const struct kind *kind = arguments_kind(&arguments, kinds, ARRAY_SIZE(kinds), "is not a kind");

    random_state = arguments_number(&arguments, 1, 0, UINT32_MAX);
    kind->run();
    return 0;
}
