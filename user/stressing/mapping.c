/* The steps that map, unmap, protect, move, lock and drop pages. */
#include "lib/abi/memory_calls.h"
#include "user/stressing/steps.h"

enum { READ_WRITE = PROT_READ | PROT_WRITE };

/* Neighbouring pages of the arena. */
struct run {
    uint32_t first, count;
};

static struct run pick_run(void)
{
    uint32_t first = pick(arena_pages);

    return (struct run){first, 1 + pick(MIN(arena_pages - first, (uint32_t)LONGEST_RUN))};
}

/* It may be empty. */
static struct run pick_mapped_run(void)
{
    struct run run = pick_run();

    for (uint32_t i = 0; i < run.count; i++)
        if (shadows[run.first + i].kind == PAGE_ABSENT)
            run.count = i;
    return run;
}

static int pick_protection(void)
{
    return pick(6) ? READ_WRITE : pick(3) ? PROT_READ : PROT_NONE;
}

static void set_shadows(struct run run, struct shadow shadow)
{
    for (uint32_t i = 0; i < run.count; i++)
        shadows[run.first + i] = shadow;
}

static bool unmap(struct run run)
{
    if (!has_succeeded("munmap", munmap(shadow_page(run.first), run.count * PAGE_SIZE)))
        return false;
    set_shadows(run, (struct shadow){.kind = PAGE_ABSENT});
    return true;
}

void step_unmap(void)
{
    unmap(pick_run());
}

void step_map(void)
{
    struct run run = pick_run();
    struct shared_contents *shared = pick(5) ? NULL : shadow_take_shared(run.count);
    bool from_file = !shared && pick(4) == 0;
    uint32_t file_page = from_file ? pick(data_file_pages) : 0;
    int protection = pick_protection();
    int flags = MAP_FIXED | (shared ? MAP_SHARED : MAP_PRIVATE) | (from_file ? 0 : MAP_ANONYMOUS);

    if (from_file)
        run.count = MIN(run.count, data_file_pages - file_page);
    if (!unmap(run) ||
        !has_succeeded("mmap",
                       mmap_error(mmap(shadow_page(run.first), run.count * PAGE_SIZE, protection,
                                       flags, data_file, file_page * PAGE_SIZE))))
        return;
    for (uint32_t i = 0; i < run.count; i++) {
        struct shadow *shadow = &shadows[run.first + i];

        shadow->kind = shared ? PAGE_SHARED : from_file ? PAGE_FILE : PAGE_ZEROS;
        shadow->protection = protection;
        shadow->shared = shared ? &shared[i] : NULL;
        if (from_file)
            shadow->own = contents_of_file(file_page + i);
    }
}

void step_protect(void)
{
    struct run run = pick_mapped_run();
    int protection = pick_protection();

    if (run.count > 0 && has_succeeded("mprotect", mprotect(shadow_page(run.first),
                                                            run.count * PAGE_SIZE, protection)))
        for (uint32_t i = 0; i < run.count; i++)
            shadows[run.first + i].protection = protection;
}

/* Only anonymous private memory grows: past the end of the others there may be nothing. */
void step_remap(void)
{
    struct run from = pick_mapped_run(), to = pick_run();

    from.count = MIN(from.count, to.count);
    if (from.count == 0 || (from.first < to.first + to.count && to.first < from.first + from.count))
        return;
    struct shadow last = shadows[from.first + from.count - 1];

    if (last.kind != PAGE_ZEROS)
        to.count = from.count;
    if (!unmap(to))
        return;
    int error =
        mmap_error(mremap(shadow_page(from.first), from.count * PAGE_SIZE, to.count * PAGE_SIZE,
                          MREMAP_MAYMOVE | MREMAP_FIXED, shadow_page(to.first)));

    if (error == -EFAULT) /* it lay across two regions */
        return;
    if (!has_succeeded("mremap", error)) {
        while (!unmap(to)) /* the new part may have been left there */
            continue;
        return;
    }
    set_shadows(to, (struct shadow){.kind = PAGE_ZEROS, .protection = last.protection});
    memcpy(&shadows[to.first], &shadows[from.first], from.count * sizeof(*shadows));
    set_shadows(from, (struct shadow){.kind = PAGE_ABSENT});
}

/* The pages stay locked while others are used. Linux may lock some and then refuse the rest. */
void step_lock(void)
{
    struct run run = pick_mapped_run();

    has_succeeded("mlock", syscall(SYS_MLOCK, shadow_page(run.first), run.count * PAGE_SIZE));
    for (uint32_t steps = pick(LONGEST_RUN); steps > 0; steps--)
        step_write_word();
    while (!has_succeeded("munlock", syscall(SYS_MUNLOCKALL)))
        continue;
}

/* A private page of zeros is zeros again after it is dropped. A shared page loses nothing. */
void step_drop(void)
{
    uint32_t number = pick(arena_pages);

    if (shadows[number].kind != PAGE_ZEROS && shadows[number].kind != PAGE_SHARED)
        return;
    int error = syscall(SYS_MADVISE, shadow_page(number), PAGE_SIZE, MADV_DONTNEED);

    expect(error == 0, "madvise", error);
    shadows[number].own = (struct contents){0};
}

void step_move_break(void)
{
    uint32_t end = arena_pages + pick(HEAP_PAGES + 1);

    if (brk(shadow_page(end)) != shadow_page(end))
        return;
    for (uint32_t number = arena_pages; number < arena_pages + HEAP_PAGES; number++) {
        if (number >= end)
            shadows[number] = (struct shadow){.kind = PAGE_ABSENT};
        else if (shadows[number].kind == PAGE_ABSENT)
            shadows[number] = (struct shadow){.kind = PAGE_ZEROS, .protection = READ_WRITE};
    }
}
