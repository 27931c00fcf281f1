/* matrix [rows|columns] [N]: fills and checks N by N words in that order. */
#include "user/common/workload.h"

enum { MOST_SIDE = 16384 };

/* As in C, each row lies in one piece. So the next word of a column is a whole row away. */
struct matrix {
    volatile uint32_t *words;
    uint32_t side;
    bool by_columns;
};

static volatile uint32_t *element(const struct matrix *matrix, uint32_t outer, uint32_t inner)
{
    uint32_t row = matrix->by_columns ? inner : outer;
    uint32_t column = matrix->by_columns ? outer : inner;

    return &matrix->words[row * matrix->side + column];
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "matrix [rows|columns] [N=512]");
    bool by_columns = !arguments_take(&arguments, "rows") && arguments_take(&arguments, "columns");
    uint32_t side = arguments_number(&arguments, 512, 1, MOST_SIDE);

    arguments_end(&arguments);
    uint32_t pages = ROUND_UP(side * side, PAGE_WORDS) / PAGE_WORDS, stamp = stamp_of(getpid(), 0);
    struct matrix matrix = {pages_allocate(pages)->words, side, by_columns};

    for (uint32_t outer = 0; outer < side; outer++)
        for (uint32_t inner = 0; inner < side; inner++)
            *element(&matrix, outer, inner) = stamp + outer * side + inner;
    for (uint32_t outer = 0; outer < side; outer++)
        for (uint32_t inner = 0; inner < side; inner++)
            word_check(element(&matrix, outer, inner), stamp + outer * side + inner);
    printf("matrix: %u by %u in %u page%s, by %s, data intact\n", side, side, pages, plural(pages),
           by_columns ? "columns" : "rows");
    return 0;
}
