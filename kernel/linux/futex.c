/*
 * The system call futex, on which a C library builds semaphores. A process sleeps on a word of
 * memory, and another that shares the word wakes it.
 */
#include "kernel/base/clock.h"
#include "kernel/linux/ranges.h"
#include "kernel/schedule/alarm.h"
#include "kernel/schedule/scheduler.h"

enum { FUTEX_WAIT = 0, FUTEX_WAKE = 1, FUTEX_WAIT_BITSET = 9, FUTEX_WAKE_BITSET = 10 };
enum { FUTEX_PRIVATE = 0x80, FUTEX_CLOCK_REALTIME = 0x100 };

/*
 * A word may have another address in each process, and its page may change frames. So a shared word
 * is known by its place in its slot list. Any other is known by its place in its space.
 */
struct word_identity {
    const void *owner;
    uint32_t page, offset;
};

/* This lies on the kernel stack of a process while it sleeps. */
struct sleeper {
    struct list in_sleepers;
    struct process *process;
    struct word_identity word;
    uint32_t bits; /* A wake must have one of these bits. */
    bool is_woken;
};

/* The process that has slept longest is first. */
static LIST(sleepers);

static struct word_identity identify(user_t word)
{
    const struct region *region = region_find(current->d_space, linear(word));

    if (region && region->shared)
        return (struct word_identity){region->slots, region_page_at(region, linear(word)),
                                      word % PAGE_SIZE};
    return (struct word_identity){current->d_space, word / PAGE_SIZE, word % PAGE_SIZE};
}

static bool is_same(struct word_identity one, struct word_identity other)
{
    return one.owner == other.owner && one.page == other.page && one.offset == other.offset;
}

/* Nothing sleeps between reading the word and joining the list, so no wake can be missed. */
static int32_t wait(user_t word, uint32_t expected, uint32_t bits, cycles_t deadline)
{
    uint32_t value;

    if (copy_from_user(&value, word, sizeof(value)) < 0)
        return -EFAULT;
    if (value != expected)
        return -EAGAIN;
    struct sleeper sleeper = {.process = current, .word = identify(word), .bits = bits};

    list_append(&sleepers, &sleeper.in_sleepers);
    bool was_not_interrupted = clock_now() >= deadline || alarm_sleep_until(deadline);

    list_remove(&sleeper.in_sleepers);
    if (sleeper.is_woken)
        return 0;
    return was_not_interrupted ? -ETIMEDOUT : -EINTR;
}

/* Wakes up to MOST sleepers, and returns how many. As on Linux, a MOST below 1 counts as 1. */
static int32_t wake(user_t word, int32_t most, uint32_t bits)
{
    struct word_identity identity = identify(word);
    int32_t count = 0;

    list_for_each (struct sleeper, sleeper, &sleepers, in_sleepers) {
        if (sleeper->is_woken || !is_same(sleeper->word, identity) || !(sleeper->bits & bits))
            continue;
        sleeper->is_woken = true;
        if (sleeper->process->activity == ACTIVITY_SLEEPING)
            scheduler_wake(sleeper->process);
        if (++count >= most)
            break;
    }
    return count;
}

/* All clocks start at 0, so it does not matter by which of them a deadline is given. */
static int32_t futex(user_t word, uint32_t operation, uint32_t value, user_t time, uint32_t bits,
                     bool wide)
{
    operation &= ~(FUTEX_PRIVATE | FUTEX_CLOCK_REALTIME);
    if (operation == FUTEX_WAIT || operation == FUTEX_WAKE)
        bits = UINT32_MAX;
    else if (operation != FUTEX_WAIT_BITSET && operation != FUTEX_WAKE_BITSET)
        return linux_unknown_call(wide ? SYS_FUTEX64 : SYS_FUTEX);
    if (word % sizeof(uint32_t) || bits == 0)
        return -EINVAL;
    if (!is_in_user_space(word, sizeof(uint32_t)))
        return -EFAULT;
    if (operation == FUTEX_WAKE || operation == FUTEX_WAKE_BITSET)
        return wake(word, value, bits);

    /* FUTEX_WAIT is given a length of time, and FUTEX_WAIT_BITSET a time on the clock. */
    cycles_t from = operation == FUTEX_WAIT ? clock_now() : 0, deadline = END_OF_TIME;
    int32_t error = time ? copy_deadline_from_user(&deadline, from, time, wide) : 0;

    return error ? error : wait(word, value, bits, deadline);
}

int32_t sys_futex(user_t word, uint32_t operation, uint32_t value, user_t time, user_t unused,
                  uint32_t bits)
{
    (void)unused;
    return futex(word, operation, value, time, bits, false);
}

int32_t sys_futex64(user_t word, uint32_t operation, uint32_t value, user_t time, user_t unused,
                    uint32_t bits)
{
    (void)unused;
    return futex(word, operation, value, time, bits, true);
}
