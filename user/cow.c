/* cow [PAGES [WRITTEN]]: forks; the child writes some shared pages. */
#include "user/common/workload.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "cow [PAGES=64 [WRITTEN=PAGES/4]]");
    uint32_t count = arguments_number(&arguments, 64, 1, MOST_PAGES);
    uint32_t written = arguments_number(&arguments, count / 4, 0, count);

    arguments_end(&arguments);
    struct page *pages = pages_allocate(count);
    uint32_t parent_stamp = stamp_of(getpid(), 0);

    for (uint32_t index = 0; index < count; index++)
        page_fill(&pages[index], parent_stamp);
    int child = child_start();

    if (child == 0) {
        uint32_t child_stamp = stamp_of(getpid(), 0);

        for (uint32_t index = 0; index < written; index++)
            page_visit(&pages[index], parent_stamp, child_stamp);
        for (uint32_t index = 0; index < count; index++)
            page_check(&pages[index], index < written ? child_stamp : parent_stamp);
        return 0;
    }
    child_finish(child);
    for (uint32_t index = 0; index < count; index++)
        page_check(&pages[index], parent_stamp);
    printf("cow: the child wrote %u of %u page%s, data intact in both\n", written, count,
           plural(count));
    return 0;
}
