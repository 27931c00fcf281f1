/* Pages that check themselves, and the rest that the workloads share. */
#include "user/common/workload.h"

#include "lib/random.h"

uint32_t stamp_of(int pid, uint32_t round)
{
    uint32_t state = pid;

    state = random_next(&state) + round;
    return random_next(&state);
}

struct page *pages_allocate(uint32_t count)
{
    struct page *pages = count <= MOST_PAGES ? heap_grow(count * PAGE_SIZE, PAGE_SIZE) : NULL;

    if (!pages)
        fail(STATUS_REFUSED, "pid %d: no memory for %u pages; ask for fewer, or raise --swap\n",
             getpid(), count);
    return pages;
}

noreturn void wrong_word(const volatile uint32_t *word, uint32_t found, uint32_t expected)
{
    fail(STATUS_WRONG_DATA, "pid %d: wrong data at 0x%08x: found 0x%08x, expected 0x%08x\n",
         getpid(), (unsigned)word, found, expected);
}

void word_touch(volatile uint32_t *word, bool writes, uint32_t expected, uint32_t value)
{
    uint32_t found = writes ? __atomic_exchange_n(word, value, __ATOMIC_RELAXED) : *word;

    if (found != expected)
        wrong_word(word, found, expected);
}

void page_fill(struct page *page, uint32_t stamp)
{
    volatile uint32_t *word = page->words, *end = word + PAGE_WORDS;
    uint32_t value = (uintptr_t)page + stamp;

    for (; word < end; word++)
        *word = value;
}

void page_check(const struct page *page, uint32_t stamp)
{
    const volatile uint32_t *word = page->words, *end = word + PAGE_WORDS;
    uint32_t expected = (uintptr_t)page + stamp;

    for (; word < end; word++)
        word_check(word, expected);
}

void page_visit(struct page *page, uint32_t old_stamp, uint32_t new_stamp)
{
    volatile uint32_t *word = page->words, *end = word + PAGE_WORDS;
    uint32_t expected = (uintptr_t)page + old_stamp, value = (uintptr_t)page + new_stamp;

    for (; word < end; word++) {
        word_check(word, expected);
        *word = value;
    }
}

uint32_t steps_in(uint32_t ms, uint64_t spent, uint32_t step_cost)
{
    uint64_t budget = (uint64_t)ms * INSTRUCTIONS_PER_MS;

    return budget > spent ? (budget - spent) / step_cost : 0;
}

int child_start(void)
{
    int pid = fork();

    if (pid < 0)
        fail(STATUS_REFUSED, "pid %d: cannot fork: %s\n", getpid(), strerror(pid));
    return pid;
}

void child_finish(int pid)
{
    int status;
    int result = waitpid(pid, &status, 0);

    if (result < 0)
        fail(STATUS_REFUSED, "pid %d: cannot wait for %d: %s\n", getpid(), pid, strerror(result));
    if (status != 0)
        exit(shell_status(status));
}
