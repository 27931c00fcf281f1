/* A function that fills 40 pages, for the programs that show how code is shared. */
#pragma once

#include "user/libc/libc.h"

/* Adding a constant to EAX takes 5 bytes, unless the constant fits in one. */
enum { TEXT_PAGES = 40, ADDITIONS = TEXT_PAGES * PAGE_SIZE / 5, FIRST_TERM = 1000 };
enum { SUM_OF_TERMS = ADDITIONS * FIRST_TERM + ADDITIONS * (ADDITIONS - 1) / 2 };

/* Adds up consecutive numbers, with an instruction for each, so no two pages are alike. */
static inline uint32_t add_terms(void)
{
    uint32_t sum = 0;

    __asm__ volatile(".set .Lterm, %c1\n"
                     ".rept %c2\n"
                     "    addl $(.Lterm), %0\n"
                     "    .set .Lterm, .Lterm + 1\n"
                     ".endr"
                     : "+a"(sum)
                     : "i"(FIRST_TERM), "i"(ADDITIONS));
    return sum;
}
