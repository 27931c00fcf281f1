/* The steps that read and write pages, directly or through the kernel. */
#include "lib/abi/file_calls.h"
#include "user/stressing/steps.h"

enum { STACK_PAGES = 6 };

typedef void use_t(struct contents *contents, struct page *page);

static bool allows(uint32_t number, int protection)
{
    return shadows[number].protection & protection;
}

/* Half of the time it is one of a few, so that there is a working set to find. */
static uint32_t pick_page(void)
{
    return pick(2) ? pick(arena_pages + HEAP_PAGES) : pick(MAX(arena_pages / 4, 1U));
}

static void use_page(uint32_t number, int protection, use_t *use)
{
    struct contents *contents = allows(number, protection) ? shadow_lock(number) : NULL;

    if (contents) {
        use(contents, shadow_page(number));
        shadow_unlock(number);
    }
}

static void read_word(struct contents *contents, struct page *page)
{
    uint32_t word = pick(2) ? pick(PAGE_WORDS) : 0;

    contents_check(contents, page, word, word + 1);
}

/* One instruction, so that a write is the first that the kernel hears of it. */
static void write_word(struct contents *contents, struct page *page)
{
    uint32_t word = pick(UINT32_MAX);
    uint32_t old = __atomic_exchange_n(&page->words[0], word, __ATOMIC_SEQ_CST);

    if (old != contents->first_word)
        wrong_word(&page->words[0], old, contents->first_word);
    contents->first_word = word;
}

static void read_page(struct contents *contents, struct page *page)
{
    contents_check(contents, page, 0, PAGE_WORDS);
}

static void write_page(struct contents *contents, struct page *page)
{
    read_page(contents, page);
    contents_write(contents, page);
}

/* A new patch covers the old one, so that there is only ever one to remember. */
static void patch_from_file(struct contents *contents, struct page *page)
{
    if (contents->patch_start == contents->patch_end) {
        contents->patch_start = 1 + pick(PAGE_WORDS - 1);
        contents->patch_end = MIN(contents->patch_start + 40, PAGE_WORDS);
    }
    contents->file_page = pick(data_file_pages);
    int size = (contents->patch_end - contents->patch_start) * sizeof(uint32_t);
    int result = pread(data_file, (void *)&page->words[contents->patch_start], size,
                       contents->file_page * PAGE_SIZE + contents->patch_start * sizeof(uint32_t));

    expect(result == size, "pread into a writable page", result);
}

static void send_through_pipe(struct contents *contents, struct page *page)
{
    static struct page received;
    int ends[2];

    if (!has_succeeded("pipe", syscall(SYS_PIPE, ends)))
        return;
    int result = write(ends[1], page, PAGE_SIZE);

    if (result != -ENOMEM) {
        expect(result == PAGE_SIZE, "write to a pipe", result);
        result = read(ends[0], &received, PAGE_SIZE);
        expect(result == PAGE_SIZE, "read from a pipe", result);
        contents_check(contents, &received, 0, PAGE_WORDS);
    }
    close(ends[0]);
    close(ends[1]);
}

void step_pipe(void)
{
    use_page(pick_page(), PROT_READ, send_through_pipe);
}

void step_read_word(void)
{
    use_page(pick_page(), PROT_READ, read_word);
}

void step_write_word(void)
{
    use_page(pick_page(), PROT_WRITE, write_word);
}

void step_read_page(void)
{
    use_page(pick_page(), PROT_READ, read_page);
}

void step_write_page(void)
{
    use_page(pick_page(), PROT_WRITE, write_page);
}

/* Whatever the page holds is taken for a file's name. */
void step_kernel_reads(void)
{
    uint32_t number = pick(arena_pages);
    int result = access((const char *)shadow_page(number), 0);

    expect((result != -EFAULT) == allows(number, PROT_READ), "access", result);
}

void step_kernel_writes(void)
{
    uint32_t number = pick(arena_pages);

    use_page(number, PROT_WRITE, patch_from_file);
    if (!allows(number, PROT_WRITE)) {
        int result = pread(data_file, shadow_page(number), 1, 0);

        expect(result == -EFAULT, "pread into a page that is not writable", result);
    }
}

/* One instruction that needs four pages of data at once. */
void step_straddle(void)
{
    uint32_t one = pick(arena_pages - 1), other = pick(arena_pages - 1);
    const char *source = (char *)shadow_page(one + 1) - 2;
    const char *target = (char *)shadow_page(other + 1) - 2;

    if (allows(one, PROT_READ) && allows(one + 1, PROT_READ) && allows(other, PROT_READ) &&
        allows(other + 1, PROT_READ))
        __asm__ volatile("cmpsl" : "+S"(source), "+D"(target) : : "cc", "memory");
}

void step_use_stack(void)
{
    struct page pages[STACK_PAGES];
    struct contents contents[STACK_PAGES];

    for (uint32_t i = 0; i < STACK_PAGES; i++)
        contents_write(&contents[i], &pages[i]);
    for (uint32_t i = 0; i < 4 * STACK_PAGES; i++)
        step_write_word();
    for (uint32_t i = 0; i < STACK_PAGES; i++)
        read_page(&contents[i], &pages[i]);
}

void check_all_pages(void)
{
    for (uint32_t number = 0; number < arena_pages + HEAP_PAGES; number++)
        use_page(number, PROT_READ, read_page);
}
