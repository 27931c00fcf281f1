/* The system call behind `sim --kernel`. lib/replay.h describes its requests. */
#include "mm/replay.h"

#include "kernel/base/options.h"
#include "kernel/linux/calls.h"

/* Starts a replay, with the plan that the program has at FROM. */
static int32_t begin(user_t from)
{
    struct replay_plan plan;

    if (copy_from_user(&plan, from, sizeof(plan)) < 0)
        return -EFAULT;
    plan.policy[sizeof(plan.policy) - 1] = '\0';
    return replay_begin(current->d_space, &plan);
}

/* Copies the state of the replay to the program. */
static int32_t look(user_t result)
{
    /* This is too large for a kernel stack. Only one process can replay, so it needs no lock. */
    static struct replay_state state;

    replay_look(&state);
    return copy_to_user(result, &state, sizeof(state));
}

int32_t sys_replay(uint32_t request, uint32_t argument)
{
    if (!options.replay)
        return -ENOSYS;
    if (request == REPLAY_BEGIN)
        return begin(argument);
    if (!replay_is_sound(current->d_space))
        return -EPERM;
    switch (request) {
    case REPLAY_ANNOUNCE:
        replay_announce(argument);
        return 0;
    case REPLAY_REPORT:
        return is_in_user_space(argument, 1) ? replay_report(D_SPACE_BASE + argument) : -EFAULT;
    case REPLAY_TICK:
        replay_tick();
        return 0;
    case REPLAY_LOOK:
        return look(argument);
    default:
        return -EINVAL;
    }
}
