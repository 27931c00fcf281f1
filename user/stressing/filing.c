/* The steps that use a writable file, which each process makes for itself and keeps mapped. */
#include "lib/abi/file_calls.h"
#include "lib/abi/memory_calls.h"
#include "lib/abi/more_errors.h"
#include "user/stressing/steps.h"

enum { MOST_FILE_PAGES = 10, READ_WRITE = PROT_READ | PROT_WRITE };

/* The whole of the largest file is mapped here, shared. */
#define WINDOW ((struct page *)0x38000000)

static int file = -1, owner_pid;
static uint32_t file_pages;
static struct contents file_shadows[MOST_FILE_PAGES];
static struct page buffer;

/* A child first lets go of its parent's file. Returns false if there is no memory for a file. */
static bool has_own_file(void)
{
    if (owner_pid == getpid())
        return true;
    close(file);
    file = syscall(SYS_MEMFD_CREATE, "stress", 0);
    if (!has_succeeded("memfd_create", MIN(file, 0)) ||
        !has_succeeded("mmap of a file",
                       mmap_error(mmap(WINDOW, MOST_FILE_PAGES * PAGE_SIZE, READ_WRITE,
                                       MAP_SHARED | MAP_FIXED, file, 0))))
        return false;
    owner_pid = getpid();
    file_pages = 0;
    return true;
}

static bool has_pages(void)
{
    return has_own_file() && file_pages > 0;
}

static void check_by_reading(uint32_t number)
{
    int result = pread(file, &buffer, PAGE_SIZE, number * PAGE_SIZE);

    expect(result == PAGE_SIZE, "pread of a written file", result);
    contents_check(&file_shadows[number], &buffer, 0, PAGE_WORDS);
}

/* The file grows or shrinks under its mapping. */
void step_resize_file(void)
{
    uint32_t pages = pick(MOST_FILE_PAGES + 1);

    if (!has_own_file())
        return;
    int error = syscall(SYS_FTRUNCATE, file, pages * PAGE_SIZE);

    expect(error == 0 || error == -ENOSPC, "ftruncate", error);
    if (error)
        return;
    for (; file_pages < pages; file_pages++)
        file_shadows[file_pages] = (struct contents){0};
    file_pages = pages;
    if (file_pages < MOST_FILE_PAGES)
        expect_signal(SIGBUS, &WINDOW[file_pages + pick(MOST_FILE_PAGES - file_pages)]);
}

/* What is written through the mapping is read with a call. */
void step_write_mapped_file(void)
{
    if (!has_pages())
        return;
    uint32_t number = pick(file_pages);

    contents_check(&file_shadows[number], &WINDOW[number], 0, PAGE_WORDS);
    contents_write(&file_shadows[number], &WINDOW[number]);
    if (pick(4) == 0)
        has_succeeded("msync", syscall(SYS_MSYNC, WINDOW, file_pages * PAGE_SIZE,
                                       pick(2) ? MS_SYNC : MS_ASYNC));
    check_by_reading(pick(file_pages));
}

/* The kernel writes one page of the file from the mapping of another. */
void step_copy_within_file(void)
{
    if (!has_pages())
        return;
    uint32_t from = pick(file_pages), to = pick(file_pages);
    int result = syscall(SYS_PWRITE64, file, &WINDOW[from], PAGE_SIZE, to * PAGE_SIZE, 0);

    expect(result == PAGE_SIZE, "pwrite from a mapping of the same file", result);
    file_shadows[to] = file_shadows[from];
}

/* A write to a private mapping must not reach the file. */
void step_map_file_privately(void)
{
    if (!has_pages())
        return;
    uint32_t number = pick(file_pages);
    struct contents contents = file_shadows[number];
    struct page *page = mmap(NULL, PAGE_SIZE, READ_WRITE, MAP_PRIVATE, file, number * PAGE_SIZE);

    if (!has_succeeded("private mmap of a file", mmap_error(page)))
        return;
    contents_check(&contents, page, 0, pick(PAGE_WORDS) + 1);
    contents_write(&contents, page);
    step_write_page();
    check_by_reading(number);
    contents_check(&contents, page, 0, PAGE_WORDS);
    has_succeeded("munmap", munmap(page, PAGE_SIZE));
}
