/* Puts a starting state into a machine: each page is loaded, then used, then given its bits. */
#include "paging/preload.h"

#include "common/guard.h"
#include "common/quantity.h"
#include "models/models.h"

static struct page *page_in(struct machine *machine, const struct start_page *given)
{
    return &frames_at(&machine->frames, given->frame)->page;
}

static struct resident_set *set_for(struct machine *machine, const struct start_page *given)
{
    return &machine_share(machine, given->process)->set;
}

static uint64_t counter_of(const struct run *run, const struct start_page *given)
{
    bool is_binary = run->policy->shows & (SHOWS_COUNTER_BITS | SHOWS_MATRIX);
    unsigned bits = run->policy->shows & SHOWS_COUNTER_BITS ? run->value[OPTION_AGE_BITS] : 32;
    const char *at = given->counter;
    uint64_t counter;

    if (!quantity_read_digits(&at, is_binary ? 2 : 10, &counter) || *at || counter >> bits)
        refuse("--start: page %s has the counter %s, but one of %s is %s", shown(given->name),
               shown(given->counter), run->policy->name,
               is_binary ? text("at most %u binary digits", bits) : "below 2^32");
    return counter;
}

static vtime_t time_of_use(const struct start *start, const struct start_page *given)
{
    return start->gives_last_use  ? given->last_use
           : start->gives_loading ? given->loaded
                                  : start->now;
}

/* A row of the matrix is lower the longer ago its page was used, so it can stand for that time. */
static uint64_t rank_of_use(const struct run *run, const struct start_page *given)
{
    return run->policy->shows & SHOWS_MATRIX && given->counter ? counter_of(run, given)
                                                               : time_of_use(run->start, given);
}

static void load_all(struct machine *machine)
{
    const struct start *start = machine->run->start;

    for (uint32_t frame = 0; frame < start->frames; frame++)
        frames_take_lowest(&machine->frames);
    for (uint32_t frame = 0; frame < start->frames; frame++) {
        bool is_empty = true;

        for (uint32_t i = 0; i < start->count; i++)
            is_empty = is_empty && start->pages[i].frame != frame;
        if (is_empty)
            frames_give_back(&machine->frames, frame);
    }
    for (const struct start_page *given = start->pages; given < start->pages + start->count;
         given++) {
        struct resident_set *set = set_for(machine, given);

        machine_map(machine, frame_of(page_in(machine, given)), given->id, 0);
        set->now = start->gives_loading ? given->loaded : time_of_use(start, given);
        set_add(set, page_in(machine, given));
        preload_keep_ring_in_order(machine, set, page_in(machine, given));
        if (machine->models)
            models_preload(machine->models, given->id, given->frame);
    }
}

/* The pages in the order of their last use, and those of one time in the order of loading. */
static const struct start_page **sort_by_use(const struct run *run)
{
    const struct start_page **sorted = allocate(run->start->count, sizeof(void *));

    for (uint32_t i = 0; i < run->start->count; i++) {
        const struct start_page *given = &run->start->pages[i];
        uint32_t place = i;

        for (; place > 0 && rank_of_use(run, sorted[place - 1]) > rank_of_use(run, given); place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = given;
    }
    return sorted;
}

static void restore_counter(struct machine *machine, const struct start_page *given)
{
    const struct policy *policy = machine->run->policy;
    uint64_t counter = counter_of(machine->run, given);

    if (!policy->restore)
        page_in(machine, given)->counter = counter;
    else if (!policy->restore(set_for(machine, given), page_in(machine, given), counter))
        refuse("--start: page %s has the counter %s, which no page has under %s",
               shown(given->name), shown(given->counter), policy->name);
}

static void use_all(struct machine *machine)
{
    struct run *run = machine->run;
    const struct start_page **sorted = sort_by_use(run);

    for (uint32_t i = 0; i < run->start->count; i++) {
        const struct start_page *given = sorted[i];
        struct resident_set *set = set_for(machine, given);

        set->now = time_of_use(run->start, given);
        set->next_use = run->stream->first_uses[given->id];
        set_note_use(set, page_in(machine, given));
        run_note_in_matrix(run, given->frame);
        page_in(machine, given)->last_use = set->now;
        machine->ptes[given->id] |=
            (given->referenced ? PTE_REFERENCED : 0) | (given->modified ? PTE_MODIFIED : 0);
        if (given->counter && run->policy->shows & (SHOWS_COUNTER | SHOWS_COUNTER_BITS))
            restore_counter(machine, given);
    }
}

/* Orders frames as a hand meets them from FIRST. Those below FIRST wrap round, and come last. */
static uint32_t frames_from(uint32_t first, uint32_t frame)
{
    return frame - first;
}

/* Each set's hand goes to its first page at or after the frame that the state gives. */
static void place_hands(struct machine *machine)
{
    uint32_t hand = machine->run->start->hand;

    for (size_t i = 0; i < machine->share_count; i++) {
        struct resident_set *set = &machine->shares[i].set;

        set_for_each (page, set)
            if (frames_from(hand, page->frame) < frames_from(hand, set->hand->frame))
                set->hand = page;
    }
}

/* Times of loading with no hand say that the ring is in the order of loading instead. */
static bool ring_follows_frames(const struct start *start)
{
    return start->gives_hand || !start->gives_loading;
}

void preload_keep_ring_in_order(struct machine *machine, struct resident_set *set,
                                struct page *page)
{
    struct page *before = page->previous;

    if (!ring_follows_frames(machine->run->start) || !machine->run->policy->choose)
        return;
    /* The search starts at the frame below if it can, since that is nearly always the place. */
    if (page->frame > 0 && machine->share_count == 1 &&
        frames_at(&machine->frames, page->frame - 1)->pte)
        before = &frames_at(&machine->frames, page->frame - 1)->page;
    else
        set_for_each (other, set)
            if (other != page &&
                frames_from(other->frame, page->frame) < frames_from(before->frame, page->frame))
                before = other;
    if (before == page->previous)
        return;
    page->previous->next = page->next;
    page->next->previous = page->previous;
    page->previous = before;
    page->next = before->next;
    page->previous->next = page->next->previous = page;
}

void preload(struct machine *machine)
{
    guard_enter(&machine->share->set);
    load_all(machine);
    use_all(machine);
    guard_leave();
    if (ring_follows_frames(machine->run->start))
        place_hands(machine);
    for (size_t i = 0; i < machine->share_count; i++)
        machine->shares[i].set.now = machine->run->start->now;
}
