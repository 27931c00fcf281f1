/* The list of free memory, against a table with a flag for each page, under random maps. */
#include "boot/free_memory.h"

#include "lib/random.h"
#include "tests/unit/check.h"

enum { PAGES = 100, MAPS = 2000, ENTRIES = 12 };

static void check_against(const struct boot_info *boot, const bool *is_free)
{
    uint32_t listed = 0, expected = 0;

    for (uint32_t i = 0; i < boot->free_count; i++) {
        CHECK(boot->free[i].start < boot->free[i].end);
        CHECK(i == 0 || boot->free[i - 1].end < boot->free[i].start);
        for (physical_t at = boot->free[i].start; at < boot->free[i].end; at += PAGE_SIZE, listed++)
            CHECK(at % PAGE_SIZE == 0 && is_free[at / PAGE_SIZE]);
    }
    for (uint32_t page = 0; page < PAGES; page++)
        expected += is_free[page];
    CHECK(listed == expected);
}

static void try_map(void)
{
    static uint32_t chance = 1;
    struct boot_info boot = {0};
    bool is_free[PAGES] = {0};

    for (int entry = 0; entry < ENTRIES; entry++) {
        uint32_t start = random_below(&chance, PAGES * 3) * (PAGE_SIZE / 4);
        uint32_t end = start + random_below(&chance, PAGES) * (PAGE_SIZE / 4);
        bool available = random_below(&chance, 3) > 0;

        (available ? free_memory_add : free_memory_remove)(&boot, start, end - start);
        for (uint32_t page = 0; page < PAGES; page++) {
            uint32_t low = page * PAGE_SIZE, high = low + PAGE_SIZE;

            if (available ? start <= low && high <= end : start < end && start < high && low < end)
                is_free[page] = available;
        }
        check_against(&boot, is_free);
    }
}

static void try_extremes(void)
{
    struct boot_info boot = {0};

    free_memory_add(&boot, 1ULL << 32, 1ULL << 30);
    CHECK(boot.free_count == 0);
    free_memory_add(&boot, PAGE_SIZE, UINT64_MAX);
    free_memory_remove(&boot, UINT64_MAX - 1, PAGE_SIZE);
    CHECK(boot.free_count == 1 && boot.free[0].end == DIRECT_MAP_SIZE);
    for (uint32_t hole = 1; hole < 3 * MAX_MEMORY_RANGES; hole++)
        free_memory_remove(&boot, 2 * hole * PAGE_SIZE, 1);
    CHECK(boot.free_count == MAX_MEMORY_RANGES);
    CHECK(boot.free[MAX_MEMORY_RANGES - 1].end == DIRECT_MAP_SIZE);
}

int main(void)
{
    for (int map = 0; map < MAPS; map++)
        try_map();
    try_extremes();
    return 0;
}
