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

int32_t sys_getresuid32(user_t real, user_t effective, user_t saved)
{
    const uint32_t root = 0;

    if (copy_to_user(real, &root, sizeof(root)) < 0 ||
        copy_to_user(effective, &root, sizeof(root)) < 0)
        return -EFAULT;
    return copy_to_user(saved, &root, sizeof(root));
}

/* Root is in no group but its own, so the list is empty. */
int32_t sys_getgroups32(int32_t room)
{
    return room < 0 ? -EINVAL : 0;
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

enum { RESOURCES = 16 };

/* Returns the limit on RESOURCE, or UINT32_MAX if it has none. */
static uint32_t limit_on(uint32_t resource)
{
    enum { RLIMIT_STACK = 3, RLIMIT_NPROC = 6, RLIMIT_NOFILE = 7, RLIMIT_MEMLOCK = 8 };
    const uint32_t limits[RESOURCES] = {[RLIMIT_STACK] = STACK_LIMIT,
                                        [RLIMIT_NPROC] = MAX_KERNEL_STACKS,
                                        [RLIMIT_NOFILE] = MAX_DESCRIPTORS,
                                        [RLIMIT_MEMLOCK] = locked_pages_limit() * PAGE_SIZE};

    return limits[resource] || resource == RLIMIT_MEMLOCK ? limits[resource] : UINT32_MAX;
}

int32_t sys_ugetrlimit(uint32_t resource, user_t result)
{
    if (resource >= RESOURCES)
        return -EINVAL;
    uint32_t limit = limit_on(resource);

    return copy_to_user(result, (uint32_t[]){limit, limit}, 2 * sizeof(limit));
}

/* The limits are the same for all processes, and a request to change one is refused. */
int32_t sys_prlimit64(uint32_t pid, uint32_t resource, user_t wanted, user_t result)
{
    if (pid && !process_find(pid))
        return -ESRCH;
    if (resource >= RESOURCES)
        return -EINVAL;
    uint64_t limit = limit_on(resource) == UINT32_MAX ? UINT64_MAX : limit_on(resource);
    uint64_t soft_and_hard[2] = {limit, limit};

    if (wanted && copy_from_user(soft_and_hard, wanted, sizeof(soft_and_hard)) < 0)
        return -EFAULT;
    if (soft_and_hard[0] != limit || soft_and_hard[1] != limit)
        return soft_and_hard[0] > soft_and_hard[1] ? -EINVAL : -EPERM;
    return result ? copy_to_user(result, soft_and_hard, sizeof(soft_and_hard)) : 0;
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
    const struct process *process = process_find(pid);

    if (!process)
        return -ESRCH;
    struct claim_info info = {process->d_space ? claim_of(process->d_space) : 0, claims_total(),
                              process->load_decision};

    return copy_to_user(result, &info, sizeof(info));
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
