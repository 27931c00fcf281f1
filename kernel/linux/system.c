/* The system calls that describe the machine, and those that ps, top and vmstat use. */
#include "kernel/base/clock.h"
#include "kernel/base/random_word.h"
#include "kernel/linux/buffers.h"
#include "kernel/linux/calls.h"
#include "kernel/process/info.h"
#include "mm/store/frame.h"
#include "mm/tables/claim.h"
#include "mm/tables/kernel_stack.h"

/* Every process runs as root. */
int32_t sys_getuid32(void)
{
    return 0;
}

/* This answers "Linux", because some C libraries refuse to start on anything else. */
int32_t sys_uname(user_t result)
{
    static const char fields[6][65] = {"Linux",     "clockhand", "6.1.0",
                                       "Clockhand", "i686",      "(none)"};

    return copy_to_user(result, fields, sizeof(fields));
}

int32_t sys_sysinfo(user_t result)
{
    struct {
        uint32_t uptime, loads[3], frames, free_frames, shared, buffers, slots, free_slots;
        uint32_t processes, high_memory[2], unit, padding[2];
    } info = {
        .uptime = clock_now() / milliseconds(1000),
        .frames = frames.total,
        .free_frames = frames.free,
        .slots = swap.total,
        .free_slots = swap.free,
        .processes = living_processes,
        .unit = PAGE_SIZE,
    };

    return copy_to_user(result, &info, sizeof(info));
}

int32_t sys_ugetrlimit(uint32_t resource, user_t result)
{
    enum {
        RLIMIT_STACK = 3,
        RLIMIT_NPROC = 6,
        RLIMIT_NOFILE = 7,
        RLIMIT_MEMLOCK = 8,
        RESOURCES = 16
    };
    const uint32_t limits[RESOURCES] = {[RLIMIT_STACK] = STACK_LIMIT,
                                        [RLIMIT_NPROC] = MAX_KERNEL_STACKS,
                                        [RLIMIT_NOFILE] = MAX_DESCRIPTORS,
                                        [RLIMIT_MEMLOCK] = locked_pages_limit() * PAGE_SIZE};

    if (resource >= RESOURCES)
        return -EINVAL;
    uint32_t limit = limits[resource] || resource == RLIMIT_MEMLOCK ? limits[resource] : UINT32_MAX;

    return copy_to_user(result, (uint32_t[]){limit, limit}, 2 * sizeof(limit));
}

/* The bytes follow from the run's seed, so they are no use for secrets. */
int32_t sys_getrandom(user_t buffer, uint32_t size, uint32_t flags)
{
    enum { KNOWN_FLAGS = 7, MOST_AT_ONCE = 1 << 20 };
    struct buffers buffers;

    if (flags > KNOWN_FLAGS)
        return -EINVAL;
    buffers_from_one(&buffers, buffer, MIN(size, (uint32_t)MOST_AT_ONCE));
    while (buffers.left > 0) {
        uint32_t word = random_word();
        struct piece to = buffers_peek(&buffers, sizeof(word));

        if (copy_to_user(to.address, &word, to.size) < 0)
            return buffers.done ? (int32_t)buffers.done : -EFAULT;
        buffers_advance(&buffers, to.size);
    }
    return buffers.done;
}

int32_t sys_system_info(user_t result)
{
    struct system_info info;

    info_describe_system(&info);
    return copy_to_user(result, &info, sizeof(info));
}

int32_t sys_claim_info(uint32_t pid, user_t result)
{
    list_for_each (struct process, process, &processes, in_processes) {
        if (process->pid == pid) {
            struct claim_info info = {process->d_space ? claim_of(process->d_space) : 0,
                                      claims_total(), process->load_decision};

            return copy_to_user(result, &info, sizeof(info));
        }
    }
    return -ESRCH;
}

/* Describes the process with the lowest pid from PID up, passing over orphans that have ended. */
int32_t sys_process_info(uint32_t pid, user_t result)
{
    struct process_info info;

    list_for_each (struct process, process, &processes, in_processes) {
        if (process->pid >= pid && (process->parent || process->activity != ACTIVITY_ENDED)) {
            info_describe_process(process, &info);
            return copy_to_user(result, &info, sizeof(info));
        }
    }
    return -ESRCH;
}
