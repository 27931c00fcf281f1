/* The policies where the simulator does not take them: on sets as the kernel has them. */
#include "check.h"
#include "lib/random.h"
#include "mm/policy/policy.h"

enum { FRAMES = 24 };

static struct held {
    struct page page;
    struct resident_set *set;
    bool referenced, modified, is_other_page;
} held[FRAMES];

/* A page comes back to its set under one of two identities, so that it may or may not be known. */
static page_identity_t identity_of(const struct resident_set *set, uint32_t frame)
{
    return (uintptr_t)set * 2 * FRAMES + 2 * frame + held[frame].is_other_page;
}

page_identity_t page_identity(const struct page *page)
{
    return identity_of(held[page->frame].set, page->frame);
}

bool page_is_referenced(const struct page *page)
{
    return held[page->frame].referenced;
}

void page_clear_referenced(struct page *page)
{
    held[page->frame].referenced = false;
}

bool page_is_modified(const struct page *page)
{
    return held[page->frame].modified;
}

/* The write never ends, as far as a policy can see. */
void page_start_write(struct page *page)
{
    CHECK(page_is_modified(page));
}

struct page *page_ahead_of_hand(const struct resident_set *set, uint32_t steps)
{
    struct page *page = set->hand;

    CHECK(steps < set->size);
    for (; steps > 0; steps--)
        page = page->next;
    return page;
}

void page_note_passed(const struct resident_set *set, const struct page *page)
{
    CHECK(held[page->frame].set == set);
}

static struct page *add(struct resident_set *set, uint32_t frame)
{
    held[frame] = (struct held){.page.frame = frame, .set = set, .is_other_page = set->now % 2};
    set_add(set, &held[frame].page);
    return &held[frame].page;
}

static void take_out(struct resident_set *set, struct page *page)
{
    CHECK(held[page->frame].set == set);
    set_remove(set, page);
    held[page->frame].set = NULL;
}

static void check_ring(const struct resident_set *set)
{
    const struct page *on_ring = set->hand;
    uint32_t count = 0;

    set_for_each (page, set) {
        CHECK(held[page->frame].set == set && on_ring->next->previous == on_ring);
        on_ring = on_ring->next;
        count++;
    }
    CHECK(count == set->size && on_ring == set->hand);
}

/* As when a process ends, and the memory of its set goes to another. */
static void end_and_start_again(struct resident_set *set)
{
    set_for_each (page, set)
        take_out(set, page);
    set_finish(set);
    set_init(set, set->settings);
}

static void act_at_random(struct resident_set *set, uint32_t *seed)
{
    const struct policy *policy = set->settings->policy;
    uint32_t frame = random_below(seed, FRAMES), action = random_below(seed, 8);

    set->now += random_below(seed, 2);
    if (random_below(seed, 4) == 0)
        set_note_miss(set, identity_of(set, frame));
    if (random_below(seed, 500) == 0) {
        end_and_start_again(set);
    } else if (!held[frame].set) {
        add(set, frame);
    } else if (action < 3 && set->size) {
        take_out(set, set_choose_victim(set));
        CHECK(set->reason && *set->reason);
    } else if (action == 3 && policy->tick) {
        policy->tick(set);
    } else if (action == 4 && held[frame].set == set) {
        take_out(set, &held[frame].page);
    } else if (held[frame].set == set) {
        held[frame].referenced = true;
        held[frame].modified |= action == 5;
        set_note_use(set, &held[frame].page);
    }
}

/* Three sets share the frames, grow, shrink and end, and see their time wrap round. */
static void test_changing_sets(const struct policy *policy, uint32_t seed)
{
    struct policy_settings settings = {policy,
                                       FRAMES,
                                       .tau = seed % 7,
                                       .scan = 1 + seed % 5,
                                       .spread = seed % 9,
                                       .age_bits = 1 + seed * 31 % 32,
                                       .fallback = seed % 3,
                                       .ties = seed % 4};
    struct resident_set sets[3];

    if (policy->workspace_size)
        settings.workspace = calloc(policy->workspace_size(FRAMES), 1);
    for (size_t i = 0; i < ARRAY_SIZE(sets); i++) {
        set_init(&sets[i], &settings);
        sets[i].now = UINT32_MAX - 100;
    }
    for (int round = 0; round < 3000; round++) {
        struct resident_set *set = &sets[random_below(&seed, ARRAY_SIZE(sets))];

        act_at_random(set, &seed);
        check_ring(set);
    }
    for (size_t frame = 0; frame < FRAMES; frame++)
        held[frame].set = NULL;
    free(settings.workspace);
}

/* The figure of WSClock in Tanenbaum's Modern Operating Systems. */
static void test_textbook_wsclock(void)
{
    static const vtime_t last_uses[] = {2014, 1213, 1980, 2003, 2084, 1620, 2032, 2020};
    struct policy_settings settings = {policy_find("wsclock"), FRAMES, .tau = 400, .scan = 32};
    struct resident_set set;

    set_init(&set, &settings);
    for (uint32_t frame = 0; frame < ARRAY_SIZE(last_uses); frame++) {
        add(&set, frame)->last_use = last_uses[frame];
        held[frame].referenced = frame != 1 && frame != 5;
    }
    set.now = 2204;
    CHECK(set_choose_victim(&set)->last_use == 1213);
    CHECK(!held[0].referenced && held[0].page.last_use == 2204 && held[2].referenced);
}

static void test_ties_are_drawn_evenly(const char *name)
{
    struct policy_settings settings = {policy_find(name), FRAMES, .tau = 9, .scan = 32,
                                       .ties = TIES_RANDOM};
    struct resident_set set;
    int counts[4] = {0};

    set_init(&set, &settings);
    for (uint32_t frame = 0; frame < ARRAY_SIZE(counts); frame++)
        add(&set, frame);
    for (int draw = 0; draw < 4000; draw++) {
        set.hand = &held[0].page;
        counts[set_choose_victim(&set)->frame]++;
    }
    for (size_t frame = 0; frame < ARRAY_SIZE(counts); frame++)
        CHECK(abs(counts[frame] - 1000) < 120);
}

static void test_a_users_policy_keeps_its_name(void)
{
    static struct policy mine = {"LIFO"}, shipped = {"Lifo", .gives_way = true};

    policy_register(&mine);
    policy_register(&shipped);
    CHECK(policy_find("LIFO") == &mine && !policy_find("lifo") && !policy_find("Lifo"));
}

int main(void)
{
    for (const struct policy *policy = policy_list; policy; policy = policy->next) {
        CHECK(policy->summary && !policy->choose != !policy->drop);
        for (uint32_t seed = 0; seed < 12 && policy->choose && !policy->needs_future; seed++)
            test_changing_sets(policy, seed);
    }
    test_textbook_wsclock();
    test_ties_are_drawn_evenly("nru");
    test_ties_are_drawn_evenly("wsclock");
    test_ties_are_drawn_evenly("random");
    test_a_users_policy_keeps_its_name();
    return 0;
}
