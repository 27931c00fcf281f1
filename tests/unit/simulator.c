/* The simulator's building blocks. */
#include <string.h>

#include "check.h"
#include "common/quantity.h"
#include "models/cache.h"
#include "models/pool.h"

static void test_quantities(void)
{
    static const char *const four_k[] = {
        "4096", "0x1000", "1000h", "0b1000000000000", "2^12",       "4K",   "4k",
        "4KB",  "4kb",    "4 KiB", "4_096",           "4096 bytes", "04096"};
    static const char *const unreadable[] = {
        "",    "K", "-1", "4Q", "1.5", "0x", "0b2", "2^64", "16E", "3 4", "18446744073709551616",
        "101b"};
    uint64_t value;
    double share;

    for (size_t i = 0; i < ARRAY_SIZE(four_k); i++)
        CHECK(quantity_read(four_k[i], &value) && value == 4096);
    for (size_t i = 0; i < ARRAY_SIZE(unreadable); i++)
        CHECK(!quantity_read(unreadable[i], &value));
    CHECK(quantity_read("1.5M", &value) && value == 3 << 19);
    CHECK(quantity_read("18446744073709551615", &value) && value == UINT64_MAX);
    CHECK(quantity_read_time("0.5 us", 1, &value) && value == 500 * NANOSECOND);
    CHECK(quantity_read_time("8", MILLISECOND, &value) && value == 8 * MILLISECOND);
    CHECK(!quantity_read_time("nan", 1, &value) && !quantity_read_time("-1ns", 1, &value));
    CHECK(quantity_read_share("1/4", &share) && share == 0.25);
    CHECK(!quantity_read_share("80", &share) && !quantity_read_share("1/0", &share));
}

static void test_shown_text(void)
{
    CHECK(strcmp(text_shown("é\033[2J\xff", 7), "é\\x1b[2J\\xff") == 0);
    CHECK(strcmp(text_shown("é", 1), "\\xc3") == 0);
}

static void test_index(void)
{
    struct index index;

    index_init(&index);
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t i = 0; i < 5000; i++)
            CHECK(index_add(&index, (struct key){(uint64_t)(i / 2) << 40, i % 2}) == i);
    CHECK(index_find(&index, (struct key){UINT64_MAX, UINT32_MAX})->id == NO_ID);
}

static bool holds(struct cache *cache, uint64_t number)
{
    return cache_look_up(cache, (struct key){number});
}

static void test_cache(enum cache_policy policy, uint64_t victim)
{
    struct cache *cache = cache_new(4, 2, policy, 0);

    for (uint64_t number = 0; number < 4; number++)
        cache_insert(cache, (struct key){number}, number)->is_global = number == 1;
    CHECK(holds(cache, 0));
    cache_insert(cache, (struct key){4}, 4);
    CHECK(!holds(cache, victim) && holds(cache, 2 - victim) && holds(cache, 1) && holds(cache, 3));

    cache_remove(cache, (struct key){3});
    cache_insert(cache, (struct key){5}, 5);
    CHECK(holds(cache, 1)); /* the empty entry was used */
    cache_flush(cache);
    CHECK(holds(cache, 1) && !holds(cache, 4) && !holds(cache, 5));
}

static void test_pool(void)
{
    struct pool *pool = pool_new(7, 3, 1);
    unsigned taken = 0;

    for (uint32_t frame = 0; frame < 7; frame++) {
        pool_take(pool, frame, 1);
        CHECK((pool->physical[frame] % 3 == 1) == (frame < 2));
        taken |= 1 << pool->physical[frame];
    }
    CHECK(taken == 0x7f && pool->misplaced == 5);
}

static void run_tests(char **unused)
{
    (void)unused;
    test_quantities();
    test_shown_text();
    test_index();
    test_cache(CACHE_LRU, 2);
    test_cache(CACHE_FIFO, 0);
    test_pool();
}

static void outgrow_memory(char **unused)
{
    (void)unused;
    allocate(memory_limit / 2 + 1, 1);
    allocate(memory_limit / 2, 1);
}

int main(void)
{
    CHECK(run_command(run_tests, NULL) == 0);
    memory_limit = 1 << 20;
    CHECK(run_command(outgrow_memory, NULL) == EXIT_REFUSED);
    return 0;
}
