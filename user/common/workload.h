/* What the workloads share: pages that check themselves, and work counted in instructions. */
#pragma once

#include "user/common/arguments.h"

enum { STATUS_WRONG_DATA = 1, STATUS_REFUSED = 3 };
enum { MOST_PAGES = 1 << 18, MOST_MS = 3600000, DEFAULT_MS = 1000 };

/* An instruction takes 8 ns under the default --icount. */
enum { INSTRUCTIONS_PER_MS = 125000 };

enum { PAGE_WORDS = PAGE_SIZE / sizeof(uint32_t) };

/* Instructions for one page, counted in gcc's code. test_user_programs.py checks them. */
enum { FILL_COST = 4 * PAGE_WORDS, CHECK_COST = 7 * PAGE_WORDS, VISIT_COST = 8 * PAGE_WORDS };

/* Each word holds the page's address plus a stamp, so a word from elsewhere or before shows. */
struct page {
    volatile uint32_t words[PAGE_WORDS];
};

/* The stamp of what process PID writes in the given ROUND. */
uint32_t stamp_of(int pid, uint32_t round);

/* Takes COUNT untouched pages from the heap, or exits. */
struct page *pages_allocate(uint32_t count);

void page_fill(struct page *page, uint32_t stamp);
/* Exits unless PAGE has STAMP in every word. */
void page_check(const struct page *page, uint32_t stamp);
/* Checks each word for OLD_STAMP and gives it NEW_STAMP. */
void page_visit(struct page *page, uint32_t old_stamp, uint32_t new_stamp);

/* Says that WORD should have held EXPECTED, and exits. */
noreturn void wrong_word(const volatile uint32_t *word, uint32_t found, uint32_t expected);

/* Exits unless WORD holds EXPECTED. Inlined by any compiler, to keep the costs above true. */
__attribute__((always_inline)) static inline void word_check(const volatile uint32_t *word,
                                                             uint32_t expected)
{
    uint32_t found = *word;

    if (found != expected)
        wrong_word(word, found, expected);
}

/* Likewise, and if it WRITES, leaves VALUE there. That is one reference: an exchange. */
void word_touch(volatile uint32_t *word, bool writes, uint32_t expected, uint32_t value);

/* How many steps of STEP_COST instructions fill MS, when SPENT instructions go elsewhere. */
uint32_t steps_in(uint32_t ms, uint64_t spent, uint32_t step_cost);

/* Forks, or exits. */
int child_start(void);
/* Waits for child PID. If it failed, exits with its status. */
void child_finish(int pid);
