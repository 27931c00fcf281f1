/* The system calls that read clocks, sleep and set timers. A run always begins in 1970. */
#include "kernel/base/clock.h"
#include "kernel/linux/calls.h"
#include "kernel/process/info.h"
#include "kernel/process/start_stack.h"
#include "kernel/schedule/alarm.h"
#include "kernel/schedule/interval_timer.h"
#include "kernel/schedule/scheduler.h"

enum { CLOCK_BOOTTIME = 7, TIMER_ABSTIME = 1 };

struct timespec64 {
    int64_t seconds, nanoseconds;
};

static bool is_cpu_clock(uint32_t clock)
{
    return clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID;
}

static struct timespec64 to_timespec(cycles_t cycles)
{
    uint64_t time = cycles_to_ns(cycles);

    return (struct timespec64){time / NS_PER_SECOND, time % NS_PER_SECOND};
}

static struct timespec64 read_clock(uint32_t clock)
{
    return to_timespec(is_cpu_clock(clock) ? scheduler_cpu_time() : clock_now());
}

/* Writes TIME to the program, with members of 64 bits if WIDE, and else of 32. */
static int32_t copy_time_to_user(user_t result, struct timespec64 time, bool wide)
{
    struct timespec narrow = {time.seconds, time.nanoseconds};

    return wide ? copy_to_user(result, &time, sizeof(time))
                : copy_to_user(result, &narrow, sizeof(narrow));
}

int32_t sys_clock_gettime64(uint32_t clock, user_t result)
{
    return clock > CLOCK_BOOTTIME ? -EINVAL : copy_time_to_user(result, read_clock(clock), true);
}

int32_t sys_clock_gettime(uint32_t clock, user_t result)
{
    return clock > CLOCK_BOOTTIME ? -EINVAL : copy_time_to_user(result, read_clock(clock), false);
}

int32_t sys_clock_getres64(uint32_t clock, user_t result)
{
    const struct timespec64 step = {0, 1};

    if (clock > CLOCK_BOOTTIME)
        return -EINVAL;
    return result ? copy_to_user(result, &step, sizeof(step)) : 0;
}

int32_t sys_times(user_t result)
{
    cycles_t unit = milliseconds(1000 / TIMES_UNITS_PER_SECOND);
    struct usage own = process_usage(current), children = current->children_usage;
    uint32_t times[] = {own.user_time / unit, (own.cpu_time - own.user_time) / unit,
                        children.user_time / unit, (children.cpu_time - children.user_time) / unit};

    if (result && copy_to_user(result, times, sizeof(times)) < 0)
        return -EFAULT;
    return clock_now() / unit & INT32_MAX;
}

int32_t sys_gettimeofday(user_t result, user_t zone)
{
    struct timespec64 wide = read_clock(CLOCK_REALTIME);
    uint32_t time[] = {wide.seconds, (uint32_t)wide.nanoseconds / 1000};
    const int32_t greenwich[2] = {0}; /* The zone has no offset and no summer time. */

    if (result && copy_to_user(result, time, sizeof(time)) < 0)
        return -EFAULT;
    return zone ? copy_to_user(zone, greenwich, sizeof(greenwich)) : 0;
}

int32_t sys_time(user_t result)
{
    int32_t seconds = read_clock(CLOCK_REALTIME).seconds & INT32_MAX;

    return result && copy_to_user(result, &seconds, sizeof(seconds)) < 0 ? -EFAULT : seconds;
}

int32_t copy_deadline_from_user(cycles_t *deadline, cycles_t from, user_t length, bool wide)
{
    struct timespec64 time;
    struct timespec narrow;

    if (wide ? copy_from_user(&time, length, sizeof(time))
             : copy_from_user(&narrow, length, sizeof(narrow)))
        return -EFAULT;
    if (!wide)
        time = (struct timespec64){narrow.seconds, narrow.nanoseconds};
    /* Linux takes the high half of the nanoseconds as padding. */
    if (time.seconds < 0 || (uint32_t)time.nanoseconds >= NS_PER_SECOND)
        return -EINVAL;
    *deadline = clock_after(from, time.seconds, time.nanoseconds);
    return 0;
}

/* If a signal ends the sleep early, the time that was left of it is written to LEFT. */
static int32_t sleep(uint32_t clock, uint32_t flags, user_t length, user_t left, bool wide)
{
    bool is_absolute = flags & TIMER_ABSTIME;
    cycles_t deadline;

    if (clock > CLOCK_BOOTTIME || is_cpu_clock(clock))
        return -EINVAL;
    int32_t error = copy_deadline_from_user(&deadline, is_absolute ? 0 : clock_now(), length, wide);

    if (error || alarm_sleep_until(deadline))
        return error;
    cycles_t now = clock_now();

    if (left && !is_absolute &&
        copy_time_to_user(left, to_timespec(MAX(deadline, now) - now), wide) < 0)
        return -EFAULT;
    return -EINTR;
}

int32_t sys_clock_nanosleep64(uint32_t clock, uint32_t flags, user_t length, user_t left)
{
    return sleep(clock, flags, length, left, true);
}

int32_t sys_clock_nanosleep(uint32_t clock, uint32_t flags, user_t length, user_t left)
{
    return sleep(clock, flags, length, left, false);
}

int32_t sys_nanosleep(user_t length, user_t left)
{
    return sleep(CLOCK_MONOTONIC, 0, length, left, false);
}

struct timeval {
    int32_t seconds;
    uint32_t microseconds;
};

struct itimerval {
    struct timeval interval, left;
};

static bool is_valid(struct timeval time)
{
    return time.seconds >= 0 && time.microseconds < NS_PER_SECOND / 1000;
}

static cycles_t from_timeval(struct timeval time)
{
    return clock_after(0, time.seconds, time.microseconds * 1000);
}

/* Only 0 becomes 0, because that means that a timer is off. */
static struct timeval to_timeval(cycles_t cycles)
{
    uint64_t time = MAX(cycles_to_ns(cycles) / 1000, (uint64_t)(cycles > 0));

    return (struct timeval){time / 1000000, time % 1000000};
}

static int32_t copy_setting_to_user(user_t result, struct timer_setting setting)
{
    struct itimerval value = {to_timeval(setting.interval), to_timeval(setting.left)};

    return copy_to_user(result, &value, sizeof(value));
}

int32_t sys_getitimer(uint32_t kind, user_t result)
{
    return kind < TIMER_KINDS ? copy_setting_to_user(result, interval_timer_get(kind)) : -EINVAL;
}

int32_t sys_setitimer(uint32_t kind, user_t wanted, user_t result)
{
    struct itimerval value = {0};

    if (wanted && copy_from_user(&value, wanted, sizeof(value)) < 0)
        return -EFAULT;
    if (kind >= TIMER_KINDS || !is_valid(value.interval) || !is_valid(value.left))
        return -EINVAL;
    struct timer_setting old = interval_timer_get(kind);

    interval_timer_set(
        kind, (struct timer_setting){from_timeval(value.interval), from_timeval(value.left)});
    return result ? copy_setting_to_user(result, old) : 0;
}

/* The result is rounded to the nearest second, but it is 0 only if no alarm was set. */
int32_t sys_alarm(uint32_t seconds)
{
    cycles_t left = interval_timer_get(TIMER_REAL).left, second = milliseconds(1000);

    interval_timer_set(TIMER_REAL, (struct timer_setting){.left = clock_after(0, seconds, 0)});
    return left ? MAX(left + second / 2, second) / second : 0;
}
