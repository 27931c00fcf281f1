/* heap KIND: tests malloc and free. Exits with 0, or says which expectation failed. */
#include "lib/random.h"
#include "user/common/arguments.h"

#define EXPECT(condition) ((condition) ? (void)0 : fail(1, "line %d: %s\n", __LINE__, #condition))

enum { BLOCKS = 64, STEPS = 4000, MOST_SIZE = 3000, LARGE_PAGES = 64 };

static const char *own_path;

/* Blocks keep their bytes through a random mix of calls, and at last the heap is all given back. */
static void test_random(void)
{
    uint8_t *blocks[BLOCKS] = {0};
    uint32_t sizes[BLOCKS] = {0}, state = 1;
    void *start = heap_grow(0, sizeof(uint64_t));

    for (int step = 0; step < STEPS; step++) {
        uint32_t index = random_below(&state, BLOCKS), size = random_below(&state, MOST_SIZE);

        if (random_below(&state, 2)) {
            free(blocks[index]);
            blocks[index] = NULL;
            sizes[index] = 0;
        }
        uint8_t *block = realloc(blocks[index], size);

        EXPECT(block && (uintptr_t)block % sizeof(uint64_t) == 0);
        for (uint32_t byte = 0; byte < MIN(size, sizes[index]); byte++)
            EXPECT(block[byte] == index);
        blocks[index] = memset(block, index, size);
        sizes[index] = size;
        EXPECT((char *)brk(NULL) - (char *)start < 2 * BLOCKS * MOST_SIZE);
    }
    for (int index = 0; index < BLOCKS; index++)
        free(blocks[index]);
    EXPECT(brk(NULL) == start);
}

static void test_refusal(void)
{
    char *block = calloc(1, PAGE_SIZE);
    void *end = brk(NULL);

    EXPECT(block);
    EXPECT(!malloc(SIZE_MAX) && !malloc(PTRDIFF_MAX) && !calloc(1 << 16, 1 << 16));
    EXPECT(!realloc(block, PTRDIFF_MAX) && block[PAGE_SIZE - 1] == 0);
    EXPECT(brk(NULL) == end);
    free(block);
}

static void test_untouched(void)
{
    char *block = malloc((LARGE_PAGES + 1) * PAGE_SIZE);
    unsigned char resident[LARGE_PAGES];

    EXPECT(block);
    EXPECT(mincore((void *)ROUND_UP((uintptr_t)block, PAGE_SIZE), LARGE_PAGES * PAGE_SIZE,
                   resident) == 0);
    for (int page = 0; page < LARGE_PAGES; page++)
        EXPECT(!(resident[page] & 1));
    free(block);
}

/* All six arguments of a system call arrive: here the last picks a page of this program's file. */
static void test_sixth_argument(void)
{
    int file = open(own_path, O_RDONLY);
    char expected[16];
    const char *mapped = mmap(NULL, PAGE_SIZE, PROT_READ, MAP_PRIVATE, file, PAGE_SIZE);

    EXPECT(mmap_error(mapped) == 0);
    EXPECT(pread(file, expected, sizeof(expected), PAGE_SIZE) == sizeof(expected));
    EXPECT(memcmp(mapped, expected, sizeof(expected)) == 0);
    EXPECT(mmap_error(mmap(NULL, PAGE_SIZE, PROT_READ, MAP_PRIVATE, -1, 0)) == -EBADF);
}

static const struct kind kinds[] = {
    {"random", test_random},
    {"refusal", test_refusal},
    {"untouched", test_untouched},
    {"mmap", test_sixth_argument},
};

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "heap random|refusal|untouched|mmap");

    own_path = argv[0];
    arguments_kind(&arguments, kinds, ARRAY_SIZE(kinds), "is not a kind")->run();
    return 0;
}
