/* The system calls poll and select. Only pipes and the terminal are ever not ready. */
#include "kernel/base/clock.h"
#include "kernel/file/console.h"
#include "kernel/file/pipe.h"
#include "kernel/file/waiters.h"
#include "kernel/linux/file_calls.h"
#include "kernel/schedule/signal.h"

enum { POLLIN = 1, POLLPRI = 2, POLLOUT = 4, POLLERR = 8, POLLHUP = 0x10, POLLNVAL = 0x20 };
enum { POLLRDNORM = 0x40, POLLWRNORM = 0x100 };
enum { READABLE = POLLIN | POLLRDNORM, WRITABLE = POLLOUT | POLLWRNORM };
/* The second half of a timeout counts microseconds for select, and otherwise nanoseconds. */
enum unit { NANOSECONDS = 1, MICROSECONDS = 1000 };
enum { SETS = 3 };

_Static_assert(MAX_DESCRIPTORS <= 64, "a set of descriptors must fit in a uint64_t");

/* This is Linux's struct pollfd. */
struct watch {
    int32_t number;
    uint16_t wanted, found;
};

static uint32_t state_of(const struct open_file *open)
{
    const struct pipe *pipe = open->pipe;
    uint32_t state = 0;

    if (open_is_console(open))
        return open->stream != STREAM_INPUT ? WRITABLE : console_is_ready() ? READABLE : 0;
    if (!pipe)
        return READABLE | WRITABLE;
    if (open_for_reading(open))
        state |= (pipe->size > 0 ? READABLE : 0) | (pipe->writers == 0 ? POLLHUP : 0);
    if (open_for_writing(open))
        state |= (pipe->size + PIPE_WHOLE_WRITE <= PIPE_SIZE ? WRITABLE : 0) |
                 (pipe->readers == 0 ? POLLERR : 0);
    return state;
}

/* Fills in what each of the COUNT WATCHES finds, and returns how many have found something. */
static int32_t look(struct watch *watches, uint32_t count)
{
    int32_t ready = 0;

    for (struct watch *watch = watches; watch < watches + count; watch++) {
        const struct open_file *open = descriptor_find(watch->number);

        watch->found = watch->number < 0 ? 0 : open ? state_of(open) & watch->wanted : POLLNVAL;
        ready += watch->found != 0;
    }
    return ready;
}

/* Sleeps until a watch finds something, and returns how many have; or 0 at DEADLINE, or -EINTR. */
static int32_t wait_for_any(struct watch *watches, uint32_t count, cycles_t deadline)
{
    while (look(watches, count) == 0 && clock_now() < deadline)
        if (!waiters_sleep(&pollers, deadline))
            return -EINTR;
    return look(watches, count);
}

/* Sets *DEADLINE from the program's TIMEOUT, which may be NULL. Returns 0 or a negated error. */
static int32_t read_timeout(user_t timeout, enum unit unit, cycles_t *deadline)
{
    int32_t time[2];

    *deadline = END_OF_TIME;
    if (!timeout)
        return 0;
    if (copy_from_user(time, timeout, sizeof(time)) < 0)
        return -EFAULT;
    if (time[0] < 0 || time[1] < 0 || (unit == NANOSECONDS && (uint32_t)time[1] >= NS_PER_SECOND))
        return -EINVAL;
    uint32_t per_second = NS_PER_SECOND / unit;

    *deadline = clock_after(clock_now(), (uint64_t)time[0] + time[1] / per_second,
                            time[1] % per_second * unit);
    return 0;
}

/* As on Linux, the timeout is changed to the time that was left, if it can be written. */
static void write_time_left(user_t timeout, enum unit unit, cycles_t deadline)
{
    if (!timeout)
        return;
    cycles_t now = clock_now();
    uint64_t left = deadline > now ? cycles_to_ns(deadline - now) : 0;
    int32_t time[] = {left / NS_PER_SECOND, left % NS_PER_SECOND / unit};

    if (user_can_write(timeout, sizeof(time)))
        copy_to_user(timeout, time, sizeof(time));
}

static int32_t poll_until(user_t list, uint32_t count, cycles_t deadline)
{
    struct watch given[MAX_DESCRIPTORS], watches[MAX_DESCRIPTORS];

    if (count > MAX_DESCRIPTORS)
        return -EINVAL;
    if (count > 0 && copy_from_user(given, list, count * sizeof(*given)) < 0)
        return -EFAULT;
    for (uint32_t i = 0; i < count; i++)
        watches[i] = (struct watch){given[i].number, given[i].wanted | POLLERR | POLLHUP, 0};
    int32_t result = wait_for_any(watches, count, deadline);

    for (uint32_t i = 0; i < count; i++)
        given[i].found = watches[i].found;
    return count > 0 && copy_to_user(list, given, count * sizeof(*given)) < 0 ? -EFAULT : result;
}

int32_t sys_poll(user_t list, uint32_t count, int32_t timeout_ms)
{
    return poll_until(list, count,
                      timeout_ms < 0 ? END_OF_TIME : clock_now() + milliseconds(timeout_ms));
}

/* Blocks the signals at MASK instead of the usual ones, unless MASK is NULL. */
static int32_t begin_mask(user_t mask, uint32_t size)
{
    signal_set_t set;

    current->signals.saved_mask = current->signals.blocked;
    if (!mask)
        return 0;
    if (size != sizeof(set))
        return -EINVAL;
    if (copy_from_user(&set, mask, sizeof(set)) < 0)
        return -EFAULT;
    signal_set_mask(set);
    return 0;
}

/* Undoes begin_mask after a wait that ended with RESULT, and returns RESULT. */
static int32_t end_mask(int32_t result)
{
    signal_restore_mask(result == -EINTR);
    return result;
}

int32_t sys_ppoll(user_t list, uint32_t count, user_t timeout, user_t mask, uint32_t mask_size)
{
    cycles_t deadline;
    int32_t result = read_timeout(timeout, NANOSECONDS, &deadline);

    if (result == 0)
        result = begin_mask(mask, mask_size);
    if (result < 0)
        return result;
    result = poll_until(list, count, deadline);
    write_time_left(timeout, NANOSECONDS, deadline);
    return end_mask(result);
}

/* A descriptor in each of select's three sets is ready if poll would find one of these. */
static const uint16_t ready_for[SETS] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI};

/* Waits for the descriptors in SETS, and leaves those that are ready. Returns how many they are. */
static int32_t select_until(uint64_t sets[SETS], uint32_t count, cycles_t deadline)
{
    struct watch watches[MAX_DESCRIPTORS];
    int32_t ready = 0;

    for (uint32_t number = 0; number < count; number++) {
        uint32_t wanted = 0;

        for (uint32_t set = 0; set < SETS; set++)
            wanted |= sets[set] >> number & 1 ? ready_for[set] : 0;
        if (wanted && !descriptor_find(number))
            return -EBADF;
        watches[number] = (struct watch){wanted ? (int32_t)number : -1, wanted, 0};
    }
    if (wait_for_any(watches, count, deadline) < 0)
        return -EINTR;
    for (uint32_t set = 0; set < SETS; set++) {
        uint64_t asked = sets[set];

        sets[set] = 0;
        for (uint32_t number = 0; number < count; number++) {
            if ((asked >> number & 1) && (watches[number].found & ready_for[set])) {
                sets[set] |= 1ULL << number;
                ready++;
            }
        }
    }
    return ready;
}

static int32_t select_at(int32_t count, const user_t places[SETS], user_t timeout, enum unit unit)
{
    uint64_t sets[SETS] = {0};
    cycles_t deadline;
    int32_t result = count < 0 ? -EINVAL : read_timeout(timeout, unit, &deadline);

    if (result < 0)
        return result;
    count = MIN(count, MAX_DESCRIPTORS);
    uint32_t size = ROUND_UP(count, 32) / 8;

    for (uint32_t set = 0; set < SETS; set++)
        if (places[set] && copy_from_user(&sets[set], places[set], size) < 0)
            return -EFAULT;
    result = select_until(sets, count, deadline);
    write_time_left(timeout, unit, deadline);
    for (uint32_t set = 0; set < SETS && result >= 0; set++)
        if (places[set] && copy_to_user(places[set], &sets[set], size) < 0)
            return -EFAULT;
    return result;
}

int32_t sys_select(int32_t count, user_t reading, user_t writing, user_t urgent, user_t timeout)
{
    return select_at(count, (user_t[]){reading, writing, urgent}, timeout, MICROSECONDS);
}

int32_t sys_pselect6(int32_t count, user_t reading, user_t writing, user_t urgent, user_t timeout,
                     user_t mask_and_size)
{
    uint32_t mask[2] = {0};

    if (mask_and_size && copy_from_user(mask, mask_and_size, sizeof(mask)) < 0)
        return -EFAULT;
    const user_t places[] = {reading, writing, urgent};
    int32_t error = begin_mask(mask[0], mask[1]);

    return error ? error : end_mask(select_at(count, places, timeout, NANOSECONDS));
}
