/* pager [PAGES [KEPT [ROUNDS]]]: pages for itself, with a signal handler. */
#include "user/common/workload.h"
#include "user/libc/signals.h"

/*
 * The program reads a large table whose pages can be computed. At first it may touch none of them,
 * so each first read brings a SIGSEGV. The handler does what the kernel does at a page fault: it
 * evicts a page if it must, fills the missing one, and returns to restart the instruction.
 */
enum { STAMP = 1, ANONYMOUS = MAP_PRIVATE | MAP_ANONYMOUS };

static struct page *table;
static uint32_t table_pages, most_kept;
/* The pages that are there, in a ring. The oldest is replaced next, so the policy is FIFO. */
static struct page **kept;
static volatile uint32_t faults;

static void require(int result, const char *call)
{
    if (result < 0)
        fail(STATUS_REFUSED, "pager: %s: %s\n", call, strerror(result));
}

/* A new mapping takes the place of the old, so the kernel frees the frame and writes nothing. */
static void evict(struct page *page)
{
    require(mmap_error(mmap(page, PAGE_SIZE, PROT_NONE, ANONYMOUS | MAP_FIXED, -1, 0)), "mmap");
}

static void on_fault(int signal, struct signal_info *info, struct signal_context *context)
{
    uint32_t index = (info->cause.address - (uintptr_t)table) / PAGE_SIZE;
    struct page **oldest = &kept[faults++ % most_kept];

    if (index >= table_pages)
        fail(128 + signal, "pager: a fault outside the table, at 0x%08x\n", context->registers.eip);
    if (*oldest)
        evict(*oldest);
    *oldest = &table[index];
    require(mprotect(&table[index], PAGE_SIZE, PROT_READ | PROT_WRITE), "mprotect");
    page_fill(&table[index], STAMP);
}

int main(int argc, char **argv)
{
    struct arguments arguments =
        arguments_start(argc, argv, "pager [PAGES=200 [KEPT=8 [ROUNDS=3]]]");

    table_pages = arguments_number(&arguments, 200, 1, MOST_PAGES);
    most_kept = arguments_number(&arguments, 8, 1, MOST_PAGES);
    uint32_t rounds = arguments_number(&arguments, 3, 1, 1000);

    arguments_end(&arguments);
    kept = mmap(NULL, most_kept * sizeof(struct page *), PROT_READ | PROT_WRITE, ANONYMOUS, -1, 0);
    require(mmap_error(kept), "mmap");
    table = mmap(NULL, table_pages * PAGE_SIZE, PROT_NONE, ANONYMOUS, -1, 0);
    require(mmap_error(table), "mmap");
    require(signal_catch(SIGSEGV, on_fault, 0), "sigaction");

    for (uint32_t round = 0; round < rounds; round++)
        for (uint32_t index = 0; index < table_pages; index++)
            page_check(&table[index], STAMP);
    printf("pager: handled %u fault%s of its own, data intact\n", faults, plural(faults));
    return 0;
}
