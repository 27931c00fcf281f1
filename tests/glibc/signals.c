/* signals PART: handlers, masks, timers, and the calls that start other programs. */
#include <fenv.h>
#include <setjmp.h>
#include <signal.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>
#include <ucontext.h>

#include "lib/info.h"
#include "tests/glibc/report.h"

static char **arguments;
static volatile int calls;
static siginfo_t seen;
static sigset_t mask_inside;
static sigjmp_buf escape;
static char alternate[4 * PAGE];
static volatile bool was_on_alternate, was_write, forever = true;

static void handle(int signal, void (*handler)(int, siginfo_t *, void *), int flags)
{
    struct sigaction action = {.sa_sigaction = handler, .sa_flags = flags | SA_SIGINFO};

    sigaddset(&action.sa_mask, SIGWINCH);
    EXPECT(sigaction(signal, &action, NULL), 0);
}

static void note(int signal, siginfo_t *info, void *context)
{
    calls++;
    seen = *info;
    was_write = ((ucontext_t *)context)->uc_mcontext.gregs[REG_ERR] & 2;
    was_on_alternate = (uintptr_t)&signal - (uintptr_t)alternate < sizeof(alternate);
    sigprocmask(SIG_BLOCK, NULL, &mask_inside);
}

static void note_and_escape(int signal, siginfo_t *info, void *context)
{
    note(signal, info, context);
    siglongjmp(escape, 1);
}

static void count(int signal)
{
    calls += signal;
}

static sigset_t *only(int signal)
{
    static sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, signal);
    return &set;
}

static bool is_blocked(int signal)
{
    sigset_t set;

    return sigprocmask(SIG_BLOCK, NULL, &set) == 0 && sigismember(&set, signal);
}

static bool is_pending(int signal)
{
    sigset_t set;

    return sigpending(&set) == 0 && sigismember(&set, signal);
}

static void ring_in(int kind, int microseconds, int interval)
{
    EXPECT(setitimer(kind, &(struct itimerval){{0, interval}, {0, microseconds}}, NULL), 0);
}

static int status_of(void (*deed)(void))
{
    pid_t child = flush_and_fork();

    if (child == 0) {
        deed();
        _exit(0);
    }
    return wait_for(child);
}

static void masks(void)
{
    handle(SIGUSR1, note, 0);
    SHOW(kill(getpid(), SIGUSR1) + calls);
    SHOW(seen.si_signo == SIGUSR1 && seen.si_code == SI_USER && seen.si_pid == getpid());
    SHOW(sigismember(&mask_inside, SIGUSR1) + sigismember(&mask_inside, SIGWINCH));
    SHOW(is_blocked(SIGUSR1) + is_blocked(SIGWINCH));
    sigprocmask(SIG_BLOCK, only(SIGUSR1), NULL);
    SHOW(raise(SIGUSR1) + raise(SIGUSR1) + is_pending(SIGUSR1));
    SHOW(sigsuspend(only(SIGUSR2)));
    SHOW(calls * 100 + is_blocked(SIGUSR1) * 10 + is_blocked(SIGUSR2));
    SHOW(seen.si_code);
    raise(SIGUSR1);
    SHOW(sigwaitinfo(only(SIGUSR1), &seen));
    SHOW(sigtimedwait(only(SIGUSR1), &seen, &(struct timespec){0, 1000}));

    sigprocmask(SIG_BLOCK, only(40), NULL);
    signal(SIGUSR2, count);
    SHOW(raise(SIGUSR2) + is_blocked(40));
    handle(SIGUSR2, note, SA_NODEFER | SA_RESETHAND);
    SHOW(raise(SIGUSR2) + sigismember(&mask_inside, SIGUSR2));
    SHOW(signal(SIGUSR2, SIG_IGN) == SIG_DFL);
    SHOW(raise(SIGUSR2) + calls);
    SHOW(signal(SIGKILL, count));
    CALL(rt_sigaction, 65, NULL, NULL, 8);
    CALL(rt_sigaction, SIGINT, UNMAPPED, NULL, 8);
    CALL(rt_sigprocmask, 7, only(SIGINT), NULL, 8);
    CALL(rt_sigprocmask, SIG_BLOCK, NULL, NULL, 4);
    CALL(rt_sigsuspend, UNMAPPED, 8);
    SHOW(sigaltstack(&(stack_t){alternate, 0, 100}, NULL));
    SHOW(sigaltstack(&(stack_t){alternate, 8, sizeof(alternate)}, NULL));
}

static void unprotect(int signal, siginfo_t *info, void *context)
{
    note(signal, info, context);
    mprotect((void *)((uintptr_t)info->si_addr & -PAGE), PAGE, READ_WRITE);
}

static void skip_instruction(int signal, siginfo_t *info, void *context)
{
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;

    registers[REG_EAX] =
        signal * 100 + info->si_code * 10 + (info->si_addr == (void *)registers[REG_EIP]);
    registers[REG_EIP] += 2;
}

static int recurse(void)
{
    volatile char page[PAGE];

    page[0] = 1;
    return forever ? recurse() + page[0] : 0;
}

/* qemu-i386 gives another address here. This is Linux's. */
static void past_the_end(void)
{
    enum { SIZE = 16 << 20 };
    char *file = mmap(NULL, SIZE, PROT_READ, MAP_PRIVATE, open(arguments[0], O_RDONLY), 0);

    handle(SIGBUS, note_and_escape, 0);
    if (!sigsetjmp(escape, 1))
        (void)*(volatile char *)&file[SIZE - 3];
    EXPECT(seen.si_code, BUS_ADRERR);
    EXPECT(seen.si_addr, &file[SIZE - 3]);
}

static void faults(void)
{
    volatile char *edge = edge_of_memory();
    int result = 0;

    handle(SIGSEGV, unprotect, 0);
    edge[5] = 7;
    SHOW(edge[5] + calls * 10 + was_write * 100);
    SHOW(seen.si_addr == edge + 5 && seen.si_code == SEGV_ACCERR);
    handle(SIGSEGV, note_and_escape, SA_ONSTACK);
    if (!sigsetjmp(escape, 1))
        (void)*(volatile char *)(forever ? UNMAPPED : NULL);
    SHOW(seen.si_addr == UNMAPPED && seen.si_code == SEGV_MAPERR);
    handle(SIGILL, skip_instruction, 0);
    handle(SIGFPE, skip_instruction, 0);
    __asm__ volatile("ud2" : "+a"(result));
    SHOW(result);
    __asm__ volatile("div %%ecx" : "+a"(result) : "c"(0) : "edx");
    SHOW(result);
    SHOW(sigaltstack(&(stack_t){alternate, 0, sizeof(alternate)}, NULL));
    if (!sigsetjmp(escape, 1))
        recurse();
    SHOW(was_on_alternate && seen.si_signo == SIGSEGV);
}

static void spoil_floats(int signal, siginfo_t *info, void *context)
{
    volatile long double third = 1;

    EXPECT(fegetround(), FE_TONEAREST);
    fesetround(FE_DOWNWARD);
    third /= signal;
    note(signal, info, context);
}

static long double sum(void)
{
    long double total = 0;

    for (int term = 1; term < 2000; term++)
        total += 1.0L / (term + forever);
    return total;
}

/* qemu-i386 loses the rounding mode. */
static void floats(void)
{
    fesetround(FE_UPWARD);
    volatile double wanted = sum();

    handle(SIGALRM, spoil_floats, 0);
    ring_in(ITIMER_REAL, 1000, 1000);
    while (calls < 20)
        EXPECT((double)sum() - wanted < 1e-12 && wanted - (double)sum() < 1e-12, true);
    ring_in(ITIMER_REAL, 0, 0);
    EXPECT(fegetround(), FE_UPWARD);
}

static pid_t start_napper(int microseconds)
{
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(usleep(microseconds) + 3);
    return child;
}

static void timers(void)
{
    struct timespec left;
    struct itimerval setting;

    SHOW(alarm(100));
    SHOW(getitimer(ITIMER_REAL, &setting) + setting.it_value.tv_sec / 90);
    SHOW(alarm(0) / 90);
    SHOW(setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000000}, {0, 0}}, NULL));
    SHOW(getitimer(7, &setting));
    handle(SIGALRM, note, SA_RESTART);
    ring_in(ITIMER_REAL, 5000, 5000);
    SHOW(pause());
    SHOW(nanosleep(&(struct timespec){100, 0}, &left));
    SHOW(left.tv_sec / 90);
    SHOW(wait_for(start_napper(30000)));
    handle(SIGALRM, note, 0);
    pid_t child = start_napper(20000000);

    SHOW(wait(NULL));
    ring_in(ITIMER_REAL, 0, 0);
    kill(child, SIGTERM);
    SHOW(wait_for(child));
    for (int kind = ITIMER_VIRTUAL; kind <= ITIMER_PROF; kind++) {
        handle(kind == ITIMER_PROF ? SIGPROF : SIGVTALRM, note, 0);
        ring_in(kind, 2000, 2000);
        for (calls = 0; calls < 3;)
            continue;
        ring_in(kind, 0, 0);
        SHOW(seen.si_signo);
    }
}

static void die_when_unblocked(void)
{
    sigprocmask(SIG_BLOCK, only(SIGTERM), NULL);
    raise(SIGTERM);
    EXPECT(write(1, "alive\n", 6), 6);
    sigprocmask(SIG_UNBLOCK, only(SIGTERM), NULL);
}

static void exit_with_inheritance(void)
{
    _exit(is_blocked(SIGHUP) + 2 * is_pending(SIGHUP) + 4 * (signal(SIGUSR1, SIG_DFL) == count) +
          8 * (alarm(0) > 0));
}

static void children(void)
{
    siginfo_t info;
    struct rlimit64 limit;

    SHOW(status_of(die_when_unblocked));
    signal(SIGUSR1, count);
    sigprocmask(SIG_BLOCK, only(SIGHUP), NULL);
    raise(SIGHUP);
    alarm(100);
    SHOW(status_of(exit_with_inheritance));
    handle(SIGCHLD, note, SA_RESTART);
    pid_t child = start_napper(1000);

    SHOW(waitid(P_PID, child, &info, WEXITED));
    while (!calls)
        continue;
    SHOW(info.si_pid == child && info.si_code == CLD_EXITED && info.si_status == 3);
    SHOW(seen.si_pid == child && seen.si_code == CLD_EXITED && seen.si_status == 3);
    signal(SIGCHLD, SIG_IGN);
    start_napper(1000);
    SHOW(wait(NULL));
    SHOW(getpgrp() == getpgid(getpid()));
    SHOW(getrlimit64(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur >= 64);
}

/* qemu-i386 leaves execve to the host, and makes a fork of every vfork. These are Linux's. */
static void exec(void)
{
    char *status[] = {"false", NULL}, *again[] = {arguments[0], "execed", NULL};
    pid_t child;

    EXPECT(posix_spawn(&child, "missing", NULL, NULL, status, NULL), ENOENT);
    EXPECT(wait(NULL), -ECHILD);
    EXPECT(posix_spawn(&child, "false", NULL, NULL, status, NULL), 0);
    EXPECT(wait_for(child), 1);
    EXPECT(system("exit 7"), 7 << 8);
    FILE *from = popen("echo x", "r");

    EXPECT(fgetc(from), 'x');
    EXPECT(pclose(from), 0);
    signal(SIGUSR1, count);
    signal(SIGUSR2, SIG_IGN);
    sigaltstack(&(stack_t){alternate, 0, sizeof(alternate)}, NULL);
    sigprocmask(SIG_BLOCK, only(SIGHUP), NULL);
    raise(SIGHUP);
    alarm(100);
    EXPECT(execv(arguments[0], again), 0);
}

static void execed(void)
{
    stack_t stack;

    EXPECT(signal(SIGUSR1, count), SIG_DFL);
    EXPECT(signal(SIGUSR2, count), SIG_IGN);
    EXPECT(sigaltstack(NULL, &stack) + stack.ss_flags, SS_DISABLE);
    EXPECT(is_blocked(SIGHUP) + is_pending(SIGHUP), 2);
    EXPECT(alarm(0) > 0, true);
}

static void overflow(void)
{
    handle(SIGSEGV, note, 0);
    recurse();
}

static void blocked(void)
{
    handle(SIGSEGV, note, 0);
    sigprocmask(SIG_BLOCK, only(SIGSEGV), NULL);
    *(volatile char *)(forever ? NULL : UNMAPPED) = 0;
}

/* A timer whose signal is ignored must not keep the kernel busy for the whole hour. */
static void ignored(void)
{
    signal(SIGALRM, SIG_IGN);
    ring_in(ITIMER_REAL, 1, 1);
    EXPECT(sleep(3600), 0);
}

static bool is_asleep(pid_t pid)
{
    struct process_info info;

    return syscall(SYS_PROCESS_INFO, pid, &info) == 0 && info.activity == ACTIVITY_SLEEPING;
}

static void say_caught(int signal, siginfo_t *info, void *context)
{
    note(signal, info, context);
    EXPECT(write(1, "caught\n", 7), 7);
}

/* The first Ctrl-C ends a read. After the second, the read goes on. */
static void keys(void)
{
    char line[8];

    for (int round = 0; round < 2; round++) {
        handle(SIGINT, say_caught, round ? SA_RESTART : 0);
        if (flush_and_fork() == 0) {
            signal(SIGINT, SIG_IGN);
            while (!is_asleep(getppid()))
                usleep(1000);
            _exit(write(1, "ready\n", 6));
        }
        EXPECT(read(0, line, sizeof(line)), round ? 3 : -EINTR);
    }
    EXPECT(calls, 2);
}

static void x87(void)
{
    volatile long double zero = 0;

    handle(SIGFPE, note_and_escape, 0);
    if (!sigsetjmp(escape, 1)) {
        feenableexcept(FE_DIVBYZERO);
        zero = 1 / zero;
        __asm__ volatile("fwait");
    }
    EXPECT(seen.si_code, FPE_FLTDIV);
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {{"masks", masks},       {"faults", faults},
                                        {"floats", floats},     {"timers", timers},
                                        {"children", children}, {"exec", exec},
                                        {"execed", execed},     {"overflow", overflow},
                                        {"blocked", blocked},   {"x87", x87},
                                        {"keys", keys},         {"bus", past_the_end},
                                        {"ignored", ignored},   {0}};

    arguments = argv;
    return run_part(parts, argv[argc - 1]);
}
