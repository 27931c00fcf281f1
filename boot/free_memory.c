/* Keeps the free ranges in order of address, whatever the order in which they are given. */
#include "boot/free_memory.h"

#include "lib/macros.h"

/* Returns the part of the LENGTH bytes at START that the direct map reaches. */
static struct memory_range within_reach(uint64_t start, uint64_t length)
{
    physical_t first = MIN(start, DIRECT_MAP_SIZE);

    return (struct memory_range){first, first + MIN(length, DIRECT_MAP_SIZE - first)};
}

/* Removes the range at PLACE from the list, and returns it. */
static struct memory_range take_out(struct boot_info *boot, uint32_t place)
{
    struct memory_range range = boot->free[place];

    for (boot->free_count--; place < boot->free_count; place++)
        boot->free[place] = boot->free[place + 1];
    return range;
}

/* Inserts a range in order. If the list is full it is dropped, which wastes memory but is safe. */
static void put_in(struct boot_info *boot, physical_t start, physical_t end)
{
    if (start >= end || boot->free_count == MAX_MEMORY_RANGES)
        return;
    uint32_t place = boot->free_count++;

    for (; place > 0 && boot->free[place - 1].start > start; place--)
        boot->free[place] = boot->free[place - 1];
    boot->free[place] = (struct memory_range){start, end};
}

void free_memory_add(struct boot_info *boot, uint64_t start, uint64_t length)
{
    struct memory_range given = within_reach(start, length);
    physical_t low = ROUND_UP(given.start, PAGE_SIZE), high = ROUND_DOWN(given.end, PAGE_SIZE);

    if (low >= high)
        return;
    for (uint32_t i = boot->free_count; i-- > 0;) {
        if (boot->free[i].start <= high && low <= boot->free[i].end) {
            struct memory_range joined = take_out(boot, i);

            low = MIN(low, joined.start);
            high = MAX(high, joined.end);
        }
    }
    put_in(boot, low, high);
}

void free_memory_remove(struct boot_info *boot, uint64_t start, uint64_t length)
{
    struct memory_range given = within_reach(start, length);
    physical_t low = ROUND_DOWN(given.start, PAGE_SIZE), high = ROUND_UP(given.end, PAGE_SIZE);

    if (length == 0)
        return;
    for (uint32_t i = boot->free_count; i-- > 0;) {
        if (boot->free[i].start < high && low < boot->free[i].end) {
            struct memory_range cut = take_out(boot, i);

            put_in(boot, high, cut.end);
            put_in(boot, cut.start, low);
        }
    }
}
