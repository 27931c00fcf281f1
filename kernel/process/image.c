/* Turns the ELF segments of a program and of its loader into regions. */
#include "kernel/process/image.h"

#include "kernel/base/host.h"
#include "kernel/base/options.h"
#include "kernel/file/names.h"
#include "kernel/schedule/process.h"
#include "kernel/schedule/user_access.h"
#include "lib/linux.h"
#include "mm/fork.h"
#include "mm/i_space.h"
#include "mm/mmap.h"

/* Segments must end below the room that the stack may grow into. */
#define SEGMENT_CEILING (REGION_CEILING - D_SPACE_BASE)

/* Reads the headers of EXECUTABLE. In a file that lives in swap, they must be in the first page. */
static const char *read_headers(struct executable *executable, user_t shift)
{
    static char first_page[PAGE_SIZE];
    const struct file *file = executable->file;
    struct elf_file known = {file->archive_bytes, file->size, file->size};

    if (!known.bytes)
        known =
            (struct elf_file){first_page, file_read(file, 0, first_page, PAGE_SIZE), file->size};
    return elf_read(known, shift, SEGMENT_CEILING, &executable->elf);
}

/* The loader goes as high as it can, so it is read twice: the first time to learn its size. */
static const char *read_loader(struct image *image)
{
    const struct elf_program *elf = &image->loader.elf;
    const char *problem = read_headers(&image->loader, ELF_ANYWHERE);

    if (!problem)
        problem = read_headers(&image->loader, ELF_ANYWHERE + SEGMENT_CEILING - elf->end);
    if (!problem && (elf->loader[0] || elf->shift < image->program.elf.end))
        problem = "a loader must be position-independent and static, and fit above the program";
    return problem;
}

int32_t image_read(const char *path, struct image *image)
{
    const char *loader = image->program.elf.loader;
    int32_t error = names_find_file(path, &image->program.file);

    if (error)
        return error;
    const char *problem = read_headers(&image->program, ELF_ANYWHERE);

    if (problem) {
        log_line("pid %u: cannot run %s: %s", current->pid, path, problem);
        return -ENOEXEC;
    }
    if (!loader[0]) {
        image->loader.file = NULL;
        return 0;
    }
    if (names_find_file(loader, &image->loader.file) < 0)
        problem = "it is not there; --add brings a program's loader and libraries along";
    else
        problem = read_loader(image);
    if (problem)
        log_line("pid %u: cannot run %s: it is dynamically linked, and needs the loader %s: %s",
                 current->pid, path, loader, problem);
    return problem ? -ENOEXEC : 0;
}

/* Returns how many bytes at the end of the file's part of SEGMENT must be cleared. */
static uint32_t bytes_to_clear(const struct elf_segment *segment)
{
    return segment->has_zeros && !segment->executable ? -segment->file_size % PAGE_SIZE : 0;
}

/* Maps SEGMENT in SPACE: the pages from the file like MODEL, and zeros for the rest. */
static bool map_segment(struct space *space, const struct elf_segment *segment, struct region model)
{
    linear_t start = space_base(space) + segment->start, end = space_base(space) + segment->end;
    linear_t middle = start + ROUND_UP(segment->file_size, PAGE_SIZE);
    struct region zeros = {
        .start = middle, .end = end, .kind = REGION_ZEROS, .access = model.access};

    model.start = start;
    model.end = middle;
    model.kind = REGION_FILE;
    model.first_page = segment->first_page;
    if (bytes_to_clear(segment) > 0)
        model.access = ACCESS_WRITE;
    return (start == middle || region_map(space, &model)) &&
           (middle == end || region_map(space, &zeros));
}

/* Maps either the executable segments of EXECUTABLE in SPACE, or all the others. */
static bool map_segments(struct space *space, const struct executable *executable, bool code)
{
    for (uint32_t i = 0; i < executable->elf.segment_count; i++) {
        const struct elf_segment *segment = &executable->elf.segments[i];
        struct region model = {.slots = executable->file->slots,
                               .access = segment->writable ? ACCESS_WRITE : ACCESS_READ};

        if (segment->executable == code && !map_segment(space, segment, model))
            return false;
    }
    return true;
}

/*
 * Maps the code of EXECUTABLE in D_SPACE too, like MODEL, wherever it has no data at that offset.
 */
static bool map_code_in_d_space(struct space *d_space, const struct executable *executable,
                                struct region model)
{
    model.slots = executable->file->slots;
    for (uint32_t i = 0; i < executable->elf.segment_count; i++) {
        const struct elf_segment *segment = &executable->elf.segments[i];

        if (segment->executable &&
            regions_are_absent(d_space, D_SPACE_BASE + segment->start,
                               D_SPACE_BASE + segment->end) &&
            !map_segment(d_space, segment, model))
            return false;
    }
    return true;
}

/* The loader's code is mapped just as it will map that of each library. */
static bool map_loader(struct space *d_space, const struct executable *loader)
{
    struct region code = {.access = options.readable_code ? ACCESS_READ : ACCESS_NONE,
                          .runs_as_code = true};

    return map_segments(d_space, loader, false) && map_code_in_d_space(d_space, loader, code) &&
           i_space_follow(d_space, D_SPACE_BASE, KERNEL_BASE);
}

static bool fill_d_space(struct space *d_space, const struct image *image, uint32_t stack_size)
{
    struct region stack = {.start = STACK_TOP - stack_size,
                           .end = STACK_TOP,
                           .kind = REGION_STACK,
                           .access = ACCESS_WRITE,
                           .lowest = STACK_TOP - STACK_LIMIT};
    struct region readable = {.access = ACCESS_READ};

    return map_segments(d_space, &image->program, false) && region_map(d_space, &stack) &&
           (!options.readable_code || map_code_in_d_space(d_space, &image->program, readable)) &&
           (!image->loader.file || map_loader(d_space, &image->loader));
}

struct space *image_create_spaces(const struct image *image, uint32_t stack_size)
{
    /* A file in swap may have changed since it was last run, so it gets a new I-space each time. */
    struct space *i_space = space_for_program(image->program.file->archive_bytes), *d_space = NULL;

    if (!i_space)
        return NULL;
    if (i_space->users > 1 || map_segments(i_space, &image->program, true))
        d_space = space_create(i_space, &current->counts);
    space_release(i_space);
    if (d_space && !fill_d_space(d_space, image, stack_size)) {
        space_release(d_space);
        return NULL;
    }
    return d_space;
}

static void clear_zeros(const struct elf_program *elf)
{
    static const char zeros[PAGE_SIZE];

    for (const struct elf_segment *segment = elf->segments;
         segment < elf->segments + elf->segment_count; segment++) {
        if (bytes_to_clear(segment) == 0)
            continue;
        copy_to_user(segment->start + segment->file_size, zeros, bytes_to_clear(segment));
        if (!segment->writable)
            regions_protect(current->d_space, D_SPACE_BASE + segment->start,
                            D_SPACE_BASE + segment->end, ACCESS_READ, false);
    }
}

void image_clear_zeros(const struct image *image)
{
    clear_zeros(&image->program.elf);
    if (image->loader.file)
        clear_zeros(&image->loader.elf);
}
