/* hog: fills what malloc gives, until it returns NULL. */
#include "user/common/workload.h"

struct piece {
    struct piece *previous;
    struct page page;
};

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "hog");
    struct piece *last = NULL;
    uint32_t stamp = stamp_of(getpid(), 0), count = 0, checked = 0;

    arguments_end(&arguments);
    for (struct piece *piece; (piece = malloc(sizeof(*piece))); last = piece, count++) {
        piece->previous = last;
        page_fill(&piece->page, stamp);
    }
    for (const struct piece *piece = last; piece; piece = piece->previous, checked++)
        page_check(&piece->page, stamp);
    if (checked != count)
        fail(STATUS_WRONG_DATA, "pid %d: wrong data: %u of %u pieces are left\n", getpid(), checked,
             count);
    printf("hog: %u KiB before malloc returned NULL, data intact\n", count * (PAGE_SIZE / 1024));
    return 0;
}
