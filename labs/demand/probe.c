/* probe KIND: tries the fault handler, for `make grade`. */
#include "labs/probe.h"

enum { PAGES = 100, STACK_TOP = 0x60000000, STACK_LIMIT = 8 << 20 };

/* Lets a child touch ADDRESS. Returns the signal that killed it, or 0. */
static int signal_for(volatile void *address, bool writes)
{
    int child = child_start(), status = 0;

    if (child == 0) {
        if (writes)
            *(volatile char *)address = 1;
        else
            (void)*(volatile char *)address;
        exit(0);
    }
    waitpid(child, &status, 0);
    return status & 0x7f;
}

/* The frames that these pages get have just held something else. */
static void zeros_of(int sharing)
{
    munmap(fill_pages(map_pages(PAGES, MAP_PRIVATE), PAGES, 1), PAGES * PAGE_SIZE);
    struct page *pages = map_pages(PAGES, sharing);
    struct paging_counts before = machine_now().counts;

    for (uint32_t i = 0; i < PAGES; i += 2)
        for (uint32_t word = 0; word < PAGE_WORDS; word++)
            word_check(&pages[i].words[word], 0);
    uint32_t fills = machine_now().counts.zero_fills - before.zero_fills;

    EXPECT(fills >= PAGES / 2 && fills < PAGES / 2 + 5,
           "one zero fill for each of the %u pages touched, but %u were counted", PAGES / 2, fills);
}

static void zeros(void)
{
    zeros_of(MAP_PRIVATE);
    zeros_of(MAP_SHARED);
}

static void rights(void)
{
    struct page *page = map_pages(1, MAP_PRIVATE);

    mprotect(page, PAGE_SIZE, PROT_READ);
    EXPECT(signal_for(page, false) == 0, "a read of a read-only page to work");
    EXPECT(signal_for(page, true) == SIGSEGV, "SIGSEGV for a write to a read-only page");
    EXPECT(syscall(SYS_UNAME, page) == -EFAULT, "EFAULT for a call that writes there");
    mprotect(page, PAGE_SIZE, PROT_NONE);
    EXPECT(signal_for(page, false) == SIGSEGV, "SIGSEGV for a read of a page with no access");
}

static void holes(void)
{
    struct page *pages = map_pages(3, MAP_PRIVATE);

    munmap(&pages[1], PAGE_SIZE);
    EXPECT(signal_for((char *)8, false) == SIGSEGV, "SIGSEGV just above a null pointer");
    EXPECT(signal_for(&pages[1], true) == SIGSEGV, "SIGSEGV just below a region that is no stack");
}

static void past_the_end(void)
{
    struct page *pages = mmap(NULL, PAGES * PAGE_SIZE, PROT_READ, MAP_PRIVATE, open("true", 0), 0);

    EXPECT(!mmap_error(pages) && memcmp(pages, "\177ELF", 4) == 0, "the file's first bytes");
    EXPECT(signal_for(&pages[PAGES - 1], false) == SIGBUS, "SIGBUS past the end of the file");
}

/* The stack grows by many pages at once, and the pages between are touched later. */
static void stack(void)
{
    struct page *far_below = (struct page *)STACK_TOP - 3 * PAGES;

    far_below->words[5] = 1;
    check_pages(fill_pages(far_below, PAGES, 2), PAGES, 2);
    EXPECT(syscall(SYS_UNAME, far_below - PAGES) == 0, "a system call to grow the stack too");
}

static void limit(void)
{
    char *lowest = (char *)STACK_TOP - STACK_LIMIT;

    EXPECT(signal_for(lowest, true) == 0, "the stack to grow to exactly its limit");
    EXPECT(signal_for(lowest - 1, true) == SIGSEGV, "SIGSEGV one byte below the stack's limit");
}

static const struct kind kinds[] = {{"zeros", zeros}, {"rights", rights},
                                    {"holes", holes}, {"past-the-end", past_the_end},
                                    {"stack", stack}, {"limit", limit}};

int main(int argc, char **argv)
{
    return probe(argc, argv, kinds, ARRAY_SIZE(kinds));
}
