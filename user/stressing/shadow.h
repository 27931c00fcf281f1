/* The pages that `stress` works on, and their shadows: what each should hold and allow. */
#pragma once

#include "user/common/workload.h"

enum { MOST_ARENA_PAGES = 512, HEAP_PAGES = 16, LONGEST_RUN = 12 };

/* Word I is the file's if it lies in the patch, and otherwise base + I * step. Word 0 is apart. */
struct contents {
    uint32_t first_word, base, step;
    uint16_t patch_start, patch_end; /* in words; a patch never holds word 0 */
    uint32_t file_page;              /* where the patch is from */
};

/* The contents of a shared page are themselves shared. Whoever has the lock may use both. */
struct shared_contents {
    uint32_t locked;
    struct contents contents;
};

enum page_kind { PAGE_ABSENT, PAGE_ZEROS, PAGE_FILE, PAGE_SHARED };

struct shadow {
    uint8_t kind, protection;
    struct shared_contents *shared; /* or NULL, and then: */
    struct contents own;
};

/* First the arena, which mmap and its kin change, then the heap. */
extern struct shadow shadows[MOST_ARENA_PAGES + HEAP_PAGES];
extern uint32_t arena_pages, random_state;
/* Any file will do, so it is the shell. */
extern int data_file;
extern uint32_t data_file_pages;

/* Exits with STATUS_REFUSED if there is no memory to start with. */
void shadows_init(uint32_t seed, uint32_t pages);
/* A number from 0 to LIMIT - 1. */
uint32_t pick(uint32_t limit);
struct page *shadow_page(uint32_t number);
/* COUNT records of zeros, or NULL if they have run out. */
struct shared_contents *shadow_take_shared(uint32_t count);

/* NULL if another process has the page, or was killed with it. */
struct contents *shadow_lock(uint32_t number);
void shadow_unlock(uint32_t number);

struct contents contents_of_file(uint32_t file_page);
/* Gives PAGE new contents. */
void contents_write(struct contents *contents, struct page *page);
/* Exits unless PAGE is right from word START to END. */
void contents_check(const struct contents *contents, const struct page *page, uint32_t start,
                    uint32_t end);

/* Exits unless a system call's RESULT is as it should be. */
void expect(bool holds, const char *call, int result);
/* Says whether ERROR is 0. Exits unless it is that, or a refusal for want of memory. */
bool has_succeeded(const char *call, int error);
