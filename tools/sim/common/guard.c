/* Names a policy that crashes or hangs. kernel/diagnose/watchdog.c and panic.c do so in the kernel.
 */
#include "common/guard.h"

#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "common/support.h"

/* A call gets one more second for each so many pages, which it may have to visit. */
enum { LEAST_SECONDS = 2, PAGES_PER_SECOND = 100000, HANDLER_STACK_SIZE = 1 << 16 };

static const volatile struct resident_set *volatile guarded;
static const struct policy *volatile policy;
static volatile sig_atomic_t idle_seconds;

void guard_enter(const struct resident_set *set)
{
    policy = set->settings->policy;
    idle_seconds = 0;
    guarded = set;
}

void guard_leave(void)
{
    guarded = NULL;
}

void guard_blame(const char *misdeed)
{
    const char *parts[] = {
        "clockhand: the policy ", policy->name, " ", misdeed, "; see ", policy->file, "\n"};

    for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
        if (write(STDERR_FILENO, parts[i], strlen(parts[i])) < 0)
            break;
    _exit(EXIT_BROKEN);
}

static void on_crash(int number)
{
    if (guarded)
        guard_blame(number == SIGFPE ? "crashed: it divided by zero"
                                     : "crashed: it used a NULL or stray pointer, or overflowed "
                                       "the stack");
    raise(number); /* no policy's doing, and the handler is now the default */
}

static void on_second(int number)
{
    static vtime_t time_seen;

    (void)number;
    if (!guarded)
        return;
    idle_seconds = guarded->now == time_seen ? idle_seconds + 1 : 1;
    time_seen = guarded->now;
    if ((uint32_t)idle_seconds > LEAST_SECONDS + guarded->size / PAGES_PER_SECOND)
        guard_blame("is stuck: a call of it does not return");
}

void guard_start(void)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGTRAP, SIGFPE};
    static char stack[HANDLER_STACK_SIZE]; /* endless recursion leaves none */
    const struct sigaction crash = {.sa_handler = on_crash, .sa_flags = SA_ONSTACK | SA_RESETHAND};
    const struct sigaction second = {.sa_handler = on_second, .sa_flags = SA_ONSTACK | SA_RESTART};

    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof(stack)}, NULL);
    for (size_t i = 0; i < ARRAY_SIZE(crashes); i++)
        sigaction(crashes[i], &crash, NULL);
    sigaction(SIGPROF, &second, NULL);
    setitimer(ITIMER_PROF, &(struct itimerval){{.tv_sec = 1}, {.tv_sec = 1}}, NULL);
}
