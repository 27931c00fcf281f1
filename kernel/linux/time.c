/* The system calls that read clocks and sleep. A run always begins in 1970, so that it repeats. */
#include "kernel/base/clock.h"
#include "kernel/linux/calls.h"
#include "kernel/process/info.h"
#include "kernel/process/start_stack.h"
#include "kernel/schedule/alarm.h"
#include "kernel/schedule/scheduler.h"

#define NS_PER_SECOND 1000000000U

enum { CLOCK_BOOTTIME = 7, TIMER_ABSTIME = 1 };

struct timespec64 {
    int64_t seconds, nanoseconds;
};

static bool is_cpu_clock(uint32_t clock)
{
    return clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID;
}

static struct timespec64 read_clock(uint32_t clock)
{
    uint64_t time = cycles_to_ns(is_cpu_clock(clock) ? scheduler_cpu_time() : clock_now());

    return (struct timespec64){time / NS_PER_SECOND, time % NS_PER_SECOND};
}

int32_t sys_clock_gettime64(uint32_t clock, user_t result)
{
    struct timespec64 time = read_clock(clock);

    return clock > CLOCK_BOOTTIME ? -EINVAL : copy_to_user(result, &time, sizeof(time));
}

int32_t sys_clock_gettime(uint32_t clock, user_t result)
{
    struct timespec64 wide = read_clock(clock);
    struct timespec time = {wide.seconds, wide.nanoseconds};

    return clock > CLOCK_BOOTTIME ? -EINVAL : copy_to_user(result, &time, sizeof(time));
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

/* Only a fatal signal ends a program's sleep early, so there is never a remainder to report. */
static int32_t sleep(uint32_t clock, uint32_t flags, int64_t seconds, uint32_t nanoseconds)
{
    if (clock > CLOCK_BOOTTIME || is_cpu_clock(clock) || seconds < 0 ||
        nanoseconds >= NS_PER_SECOND)
        return -EINVAL;
    cycles_t from = flags & TIMER_ABSTIME ? 0 : clock_now();

    return alarm_sleep_until(clock_after(from, seconds, nanoseconds)) ? 0 : -EINTR;
}

int32_t sys_clock_nanosleep64(uint32_t clock, uint32_t flags, user_t length)
{
    struct timespec64 time;

    if (copy_from_user(&time, length, sizeof(time)) < 0)
        return -EFAULT;
    return sleep(clock, flags, time.seconds, time.nanoseconds);
}

int32_t sys_clock_nanosleep(uint32_t clock, uint32_t flags, user_t length)
{
    struct timespec time;

    if (copy_from_user(&time, length, sizeof(time)) < 0)
        return -EFAULT;
    return sleep(clock, flags, time.seconds, time.nanoseconds);
}

int32_t sys_nanosleep(user_t length)
{
    return sys_clock_nanosleep(CLOCK_MONOTONIC, 0, length);
}
