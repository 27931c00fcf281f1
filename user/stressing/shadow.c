/* Keeps the shadows, and holds pages against them. */
#include "user/stressing/shadow.h"

#include "lib/random.h"

/* The arena lies across this address, where one page table ends and the next begins. */
#define ARENA_MIDDLE 0x30000000U

enum { SHARED_RECORDS = 1000 };

struct shadow shadows[MOST_ARENA_PAGES + HEAP_PAGES];
uint32_t arena_pages, random_state, data_file_pages;
int data_file;

struct common {
    uint32_t taken;
    struct shared_contents records[SHARED_RECORDS];
};

static struct page *heap;
static struct common *common;

void shadows_init(uint32_t seed, uint32_t pages)
{
    random_state = seed;
    random_state = random_next(&random_state);
    arena_pages = pages;
    heap = (struct page *)ROUND_UP((uintptr_t)brk(NULL), PAGE_SIZE);
    common = mmap(NULL, sizeof(*common), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    data_file = open("sh", O_RDONLY | O_CLOEXEC);
    if (mmap_error(common) == -ENOMEM || data_file == -ENOMEM)
        exit(STATUS_REFUSED);
    expect(!mmap_error(common), "mmap", mmap_error(common));
    expect(data_file >= 0, "open of sh", data_file);
    data_file_pages = lseek(data_file, 0, SEEK_END) / PAGE_SIZE;
}

uint32_t pick(uint32_t limit)
{
    return random_below(&random_state, limit);
}

struct page *shadow_page(uint32_t number)
{
    if (number >= arena_pages)
        return &heap[number - arena_pages];
    return (struct page *)ARENA_MIDDLE - arena_pages / 2 + number;
}

struct shared_contents *shadow_take_shared(uint32_t count)
{
    uint32_t first = __atomic_fetch_add(&common->taken, count, __ATOMIC_SEQ_CST);

    return first + count <= SHARED_RECORDS ? &common->records[first] : NULL;
}

struct contents *shadow_lock(uint32_t number)
{
    struct shared_contents *shared = shadows[number].shared;

    if (!shared)
        return &shadows[number].own;
    return __atomic_exchange_n(&shared->locked, 1, __ATOMIC_SEQ_CST) ? NULL : &shared->contents;
}

void shadow_unlock(uint32_t number)
{
    if (shadows[number].shared)
        __atomic_store_n(&shadows[number].shared->locked, 0, __ATOMIC_SEQ_CST);
}

static void read_words(uint32_t *words, uint32_t file_page, uint32_t start, uint32_t end)
{
    int size = (end - start) * sizeof(*words);
    int result = pread(data_file, words, size, file_page * PAGE_SIZE + start * sizeof(*words));

    expect(result == size, "pread", result);
}

struct contents contents_of_file(uint32_t file_page)
{
    struct contents contents = {.patch_start = 1, .patch_end = PAGE_WORDS, .file_page = file_page};

    read_words(&contents.first_word, file_page, 0, 1);
    return contents;
}

void contents_write(struct contents *contents, struct page *page)
{
    uint32_t word = random_next(&random_state), step = random_next(&random_state) | 1;

    *contents = (struct contents){.first_word = word, .base = word, .step = step};
    for (volatile uint32_t *each = page->words; each < page->words + PAGE_WORDS; word += step)
        *each++ = word;
}

static void check_series(const struct contents *contents, const struct page *page, uint32_t start,
                         uint32_t end)
{
    uint32_t step = contents->step, word = contents->base + start * step;

    for (; start < end; start++, word += step)
        word_check(&page->words[start], word);
}

static void check_patch(uint32_t file_page, const struct page *page, uint32_t start, uint32_t end)
{
    static uint32_t words[PAGE_WORDS];

    if (start < end)
        read_words(&words[start], file_page, start, end);
    for (; start < end; start++)
        word_check(&page->words[start], words[start]);
}

void contents_check(const struct contents *contents, const struct page *page, uint32_t start,
                    uint32_t end)
{
    if (start == 0)
        word_check(&page->words[start++], contents->first_word);
    check_series(contents, page, start, MIN(end, contents->patch_start));
    check_patch(contents->file_page, page, MAX(start, contents->patch_start),
                MIN(end, contents->patch_end));
    check_series(contents, page, MAX(start, contents->patch_end), end);
}

void expect(bool holds, const char *call, int result)
{
    if (!holds)
        fail(STATUS_WRONG_DATA, "stress: pid %d: %s gave %d\n", getpid(), call, result);
}

bool has_succeeded(const char *call, int error)
{
    expect(error == 0 || error == -ENOMEM, call, error);
    return error == 0;
}
