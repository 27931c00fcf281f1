/* processes PART: a program's start, its children, its clocks, and what it can ask. */
#include <asm/ldt.h>
#include <elf.h>
#include <linux/futex.h>
#include <pthread.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/times.h>
#include <sys/utsname.h>
#include <time.h>

#include "tests/glibc/report.h"

extern const Elf32_Ehdr __ehdr_start;
extern const char _start[];

static char **arguments;
static _Thread_local int local = 42, local_zero;

static void started(void)
{
    for (char **each = arguments; *each; each++)
        printf("argument [%s]\n", *each);
    printf("[%s] [%s]\n", getenv("ONE"), getenv("EMPTY"));
    SHOW((uintptr_t)(arguments - 1) % 16);
    SHOW(getauxval(AT_PAGESZ));
    SHOW(getauxval(AT_CLKTCK));
    SHOW(getauxval(AT_PHNUM));
    SHOW(getauxval(AT_PHENT));
    SHOW(getauxval(AT_PHDR) - (uintptr_t)&__ehdr_start);
    SHOW(getauxval(AT_ENTRY) == (uintptr_t)_start);
    SHOW(getauxval(AT_RANDOM) > (uintptr_t)arguments);
    SHOW(local + local_zero);
}

/* qemu-i386 leaves execve to the host, which may not run i386 programs. These are Linux's. */
static void exec(void)
{
    static char large[100 * 1024];
    char *again[] = {"a name", "", "two words", large, "execed", NULL};
    char *bad[] = {UNMAPPED, NULL}, *environment[] = {"ONE=1", "EMPTY=", NULL};

    memset(large, 'x', sizeof(large) - 1);
    EXPECT(execve("missing", again, NULL), -ENOENT);
    EXPECT(syscall(SYS_execve, UNMAPPED, again, NULL), -EFAULT);
    EXPECT(syscall(SYS_execve, arguments[0], UNMAPPED, NULL), -EFAULT);
    EXPECT(execve(arguments[0], bad, NULL), -EFAULT);
    EXPECT(execve(arguments[0], again, bad), -EFAULT);
    EXPECT(dup2(1, 8) + dup3(1, 9, O_CLOEXEC), 17);
    local = local_zero = 1;
    EXPECT(execve(arguments[0], again, environment), 0);
}

static void execed(void)
{
    EXPECT(strcmp(arguments[0], "a name"), 0);
    EXPECT(strcmp(arguments[1], ""), 0);
    EXPECT(strcmp(arguments[2], "two words"), 0);
    EXPECT(strlen(arguments[3]), 100 * 1024 - 1);
    EXPECT(strcmp(environ[0], "ONE=1"), 0);
    EXPECT(strcmp(environ[1], "EMPTY="), 0);
    EXPECT(environ[2], NULL);
    EXPECT(fcntl(8, F_GETFD), 0);
    EXPECT(fcntl(9, F_GETFD), -EBADF);
    EXPECT(local + local_zero, 42);
}

static pid_t start_sleeper(void)
{
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(sleep(20));
    return child;
}

static void children(void)
{
    pid_t parent = getpid(), child = flush_and_fork();
    struct rusage usage;
    int status;

    if (child == 0)
        _exit(getppid() == parent && gettid() == getpid() ? 256 + ++local : 0);
    SHOW(wait4(-1, &status, 0, &usage) == child);
    SHOW(status + local);
    SHOW(usage.ru_minflt + usage.ru_majflt > 0);
    SHOW(wait(NULL));
    child = start_sleeper();
    SHOW(waitpid(child, &status, WNOHANG));
    SHOW(waitpid(parent, &status, 0));
    SHOW(waitpid(child, &status, 0x100));
    SHOW(kill(child, 0));
    SHOW(kill(child, SIGCHLD));
    SHOW(kill(child, 100));
    SHOW(kill(child, SIGTERM));
    SHOW(wait_for(child));
    SHOW(kill(child, 0));
    kill(start_sleeper(), SIGKILL);
    CALL(wait4, -1, UNMAPPED, 0, NULL);
    CALL(tgkill, 0, 0, SIGKILL);
    CALL(getrusage, 5, &usage);
    CALL(getrusage, RUSAGE_SELF, UNMAPPED);
}

static int64_t nanoseconds(clockid_t clock)
{
    struct timespec time;

    EXPECT(clock_gettime(clock, &time), 0);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static void clocks(void)
{
    int64_t start = nanoseconds(CLOCK_MONOTONIC);
    struct timespec step, negative = {-1, 0}, too_fine = {0, 1000000000}, past = {0, 0};
    struct timeval day;
    struct tms ticks;

    SHOW(usleep(30000));
    SHOW(nanoseconds(CLOCK_MONOTONIC) - start >= 30000000);
    time_t before = time(NULL);

    SHOW(gettimeofday(&day, NULL) == 0 && before <= day.tv_sec && day.tv_sec <= time(NULL) + 1);
    while (clock() < CLOCKS_PER_SEC / 20)
        continue;
    SHOW(times(&ticks) != -1 && ticks.tms_utime + ticks.tms_stime >= 3);
    SHOW(clock_getres(CLOCK_MONOTONIC, &step) == 0 && step.tv_sec == 0 && step.tv_nsec > 0);
    SHOW(clock_getres(99, &step));
    SHOW(clock_gettime(99, &step));
    SHOW(nanosleep(&negative, NULL));
    SHOW(nanosleep(&too_fine, NULL));
    SHOW(clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &past, NULL));
    CALL(clock_gettime, CLOCK_REALTIME, UNMAPPED);
    CALL(clock_gettime64, CLOCK_REALTIME, UNMAPPED);
    CALL(clock_nanosleep, CLOCK_REALTIME, 0, UNMAPPED, NULL);
    CALL(gettimeofday, UNMAPPED, NULL);
    CALL(time, UNMAPPED);
    CALL(times, UNMAPPED);
}

static void system_facts(void)
{
    char one[33] = {0}, other[33] = {0};
    struct user_desc thread = {.entry_number = 1};
    struct utsname names;
    struct sysinfo info;
    struct rlimit limit;

    SHOW(uname(&names));
    printf("%s %s\n", names.sysname, names.machine);
    SHOW(sysinfo(&info) == 0 && info.freeram <= info.totalram && info.totalram > 0);
    SHOW(getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur <= limit.rlim_max);
    SHOW(getrandom(one, sizeof(one), 0) + getrandom(other, sizeof(other), GRND_NONBLOCK));
    SHOW(memcmp(one, other, sizeof(one)) != 0);
    SHOW(getuid() == geteuid());
    SHOW(sched_yield());
    CALL(getrandom, one, 1, 0x100);
    CALL(getrandom, UNMAPPED, 1, 0);
    CALL(ugetrlimit, 99, &limit);
    CALL(ugetrlimit, RLIMIT_STACK, UNMAPPED);
    CALL(uname, UNMAPPED);
    CALL(sysinfo, UNMAPPED);
    CALL(prctl, 9999, 0);
    CALL(prctl, PR_GET_NAME, UNMAPPED);
    CALL(set_thread_area, &thread);
    CALL(set_thread_area, UNMAPPED);
    CALL(futex, &limit, FUTEX_WAKE_PRIVATE, 1);
    CALL(afs_syscall, 0);
}

static void *do_nothing(void *argument)
{
    return argument;
}

static void limits(void)
{
    static char large[70 * 1024];
    char *too_much[] = {large, large, NULL};
    pthread_t thread;

    memset(large, 'x', sizeof(large) - 1);
    EXPECT(execv(arguments[0], too_much), -E2BIG);
    EXPECT(pthread_create(&thread, NULL, do_nothing, NULL), ENOSYS);
    EXPECT(chroot("folder"), -ENOSYS);
    EXPECT(syscall(-1), -ENOSYS);
    EXPECT(execlp("echo", "echo", "done", NULL), 0);
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {
        {"started", started}, {"exec", exec},           {"execed", execed}, {"children", children},
        {"clocks", clocks},   {"system", system_facts}, {"limits", limits}, {0}};

    arguments = argv;
    return run_part(parts, argv[argc - 1]);
}
