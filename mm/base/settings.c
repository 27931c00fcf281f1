/* The defaults that depend on other settings, and which settings go together. */
#include "mm/base/settings.h"

#include "lib/abi/options.h"

struct mm_settings settings;

const char *settings_complete(void)
{
    struct policy_settings *replacement = &settings.replacement;
    bool global = settings.allocation == ALLOC_GLOBAL;
    uint32_t most_free = settings.free_high ? settings.free_high : MOST_FREE(replacement->frames);

    if (!replacement->policy)
        replacement->policy = policy_find(global ? DEFAULT_GLOBAL_POLICY : DEFAULT_POLICY);
    if (!settings.free_low)
        settings.free_low = DEFAULT_FREE_LOW(replacement->frames, most_free);
    if (!settings.free_high)
        settings.free_high = DEFAULT_FREE_HIGH(settings.free_low, settings.paced_daemon, most_free);

    if (!replacement->policy->choose || replacement->policy->needs_future)
        return "that policy must know the future, or fixes no number of frames: use the simulator";
    if (replacement->policy->max_frames && replacement->frames > replacement->policy->max_frames)
        return "that policy cannot manage so many frames";
    if (global && replacement->policy->is_local)
        return "a working-set policy runs on one process's virtual time, so it cannot be global";
    if (settings.paced_daemon && !global)
        return "daemon=paced needs alloc=global";
    if (settings.free_low > settings.free_high ||
        settings.free_high > MOST_FREE(replacement->frames))
        return "free-low must be at most free-high, and that at most half of the frames";
    if (settings.pff_low > settings.pff_high)
        return "pff-low must be at most pff-high";
    if (settings.fail_writes == 1)
        return "fail-writes=1: a failed write is tried again, so some must work";
    return NULL;
}
