/* Puts a process's pages under a policy whose time is counted in references. */
#include "mm/replay.h"

#include "lib/linux.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"
#include "mm/paging/pin.h"
#include "mm/tables/mapping.h"

/* A replay must leave this many frames for its code, and for other processes. */
enum { SPARE_FRAMES = 32 };

static struct {
    struct space *d_space;
    struct resident_set set;
    struct policy_settings settings;
    const struct policy *policy;
    struct policy referee; /* a copy of the policy that calls the functions below first */
    bool load_r, spoiled;
    uint32_t expected_size;
    struct page *unreported; /* the page that has been loaded and not yet reported, or NULL */
    uint32_t faults, last_loaded;
    struct event_counts at_start;
} replay;

/* The pages that were resident before the replay began stay pinned on this list. */
static LIST(set_aside);

static uint32_t counted(enum event_kind kind)
{
    return replay.d_space->account->of[kind] - replay.at_start.of[kind];
}

/*
 * A policy may keep pointers to pages. It must not run once a page has gone without its knowledge.
 */
bool replay_is_sound(const struct space *d_space)
{
    if (d_space->set != &replay.set)
        return false;
    replay.spoiled |= replay.set.size != replay.expected_size || counted(EVENT_COW_COPY) > 0;
    return !replay.spoiled;
}

static void load(struct resident_set *set, struct page *page)
{
    replay.spoiled |= replay.unreported != NULL;
    replay.unreported = page;
    replay.expected_size++;
    replay.faults++;
    replay.last_loaded = page->frame;
    if (replay_is_sound(replay.d_space) && replay.policy->load)
        replay.policy->load(set, page);
}

static void miss(struct resident_set *set, page_identity_t identity)
{
    if (!replay.spoiled && replay.policy->miss)
        replay.policy->miss(set, identity);
}

static void remove_page(struct resident_set *set, struct page *page)
{
    if (!replay.spoiled && replay.policy->remove)
        replay.policy->remove(set, page);
}

static struct page *choose(struct resident_set *set)
{
    replay.spoiled |= replay.unreported != NULL;
    struct page *victim = replay_is_sound(replay.d_space) ? replay.policy->choose(set) : set->hand;

    replay.expected_size--;
    return victim;
}

static int check_plan(const struct space *d_space, const struct replay_plan *plan,
                      const struct policy *policy)
{
    /* Sampling would run the machine's own `use` on this set. */
    if (settings.allocation != ALLOC_FIXED || settings.replacement.policy->use)
        return -EPERM;
    list_for_each (struct space, space, &spaces, in_spaces)
        if (space->set == &replay.set && space != d_space)
            return -EAGAIN;
    if (!policy || !policy->choose || plan->frames == 0 || plan->scan == 0 || plan->age_bits == 0 ||
        plan->age_bits > 32)
        return -EINVAL;
    /* A workspace must cover the machine's other frames too, so a limit gets some leeway. */
    if (policy->max_frames && frames.total > 2 * policy->max_frames)
        return -EINVAL;
    return (uint64_t)plan->frames + SPARE_FRAMES > frames.free ? -ENOMEM : 0;
}

/* Returns SIZE bytes of zeros, or NULL. The heap cannot take them back, so they are used again. */
static void *zeroed_workspace(size_t size)
{
    static void *workspace;
    static size_t capacity;

    if (size > capacity) {
        void *larger = heap_reserve(size);

        if (!larger)
            return NULL;
        workspace = larger;
        capacity = size;
    }
    return memset(workspace, 0, size);
}

int replay_begin(struct space *d_space, const struct replay_plan *plan)
{
    const struct policy *policy = policy_find(plan->policy);
    int error = check_plan(d_space, plan, policy);
    void *workspace = NULL;

    if (error)
        return error;
    replay.spoiled = true; /* An earlier replay's policy is about to lose its workspace. */
    if (policy->workspace_size)
        workspace = zeroed_workspace(policy->workspace_size(frames.total));
    if (policy->workspace_size && !workspace)
        return -ENOMEM;

    pin_stop(d_space);
    set_for_each (page, d_space->set)
        mapping_pin(page_mapping(page), &set_aside);
    d_space->quota = d_space->resident + plan->frames;
    d_space->set = &replay.set;
    /* Frames now fill from the lowest, and the pool gives a victim's frame straight back. */
    frames_sort_pool();

    replay = (__typeof__(replay)){
        .d_space = d_space,
        .settings = {&replay.referee, frames.total, plan->tau, plan->scan, plan->spread,
                     plan->age_bits, plan->age_start, plan->fallback, plan->ties, plan->seed,
                     workspace},
        .policy = policy,
        .referee = *policy,
        .load_r = plan->load_r,
        .at_start = *d_space->account,
    };
    replay.referee.load = load;
    replay.referee.choose = choose;
    replay.referee.miss = miss;
    replay.referee.remove = remove_page;
    set_init(&replay.set, &replay.settings);
    return 0;
}

void replay_announce(vtime_t next_use)
{
    replay.set.now++;
    replay.set.next_use = next_use;
    replay.d_space->recent_misses.repeats =
        0; /* It may fault at every step, but it is not stuck. */
}

int replay_report(linear_t address)
{
    pte_t *pte = pte_find(replay.d_space->directory, address);

    if (!pte || !(*pte & PTE_RESIDENT) || pte_mapping(pte)->state != MAPPING_IN_SET ||
        !mapping_take_bits(pte_mapping(pte)))
        return -EINVAL;
    struct page *page = &pte_mapping(pte)->page;

    if (page == replay.unreported) {
        replay.unreported = NULL;
        if (!replay.load_r)
            page_clear_referenced(page);
    }
    set_note_use(&replay.set, page);
    return 0;
}

void replay_tick(void)
{
    if (replay.policy->tick)
        replay.policy->tick(&replay.set);
}

void replay_look(struct replay_state *state)
{
    *state = (struct replay_state){.totals = {
                                       .faults = replay.faults,
                                       .writes = counted(EVENT_SWAP_OUT),
                                       .hand = replay.set.hand ? replay.set.hand->frame : 0,
                                       .last_loaded = replay.last_loaded,
                                   }};
    if (replay.set.size > REPLAY_MOST_SHOWN)
        return;
    set_for_each (page, &replay.set)
        state->pages[state->totals.shown++] = (struct replay_page){
            .counter = page->counter,
            .address = mapping_address(page_mapping(page)) - D_SPACE_BASE,
            .frame = page->frame,
            .last_use = page->last_use,
            .referenced = page_is_referenced(page),
            .modified = page_is_modified(page),
        };
}
