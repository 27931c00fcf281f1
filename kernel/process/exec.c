/* Builds a program's two spaces from its ELF segments, and moves the process into them. */
#include "kernel/process/exec.h"

#include "kernel/base/host.h"
#include "kernel/process/info.h"
#include "kernel/process/lifecycle.h"
#include "lib/linux.h"
#include "lib/string.h"
#include "mm/fork.h"
#include "mm/mmap.h"
#include "mm/tables/region.h"

#define BACKED_STACK (64U << 10) /* Swap is promised for this much stack from the start. */
/* A program's segments must end below the room that its stack may grow into. */
#define SEGMENT_CEILING (SPACE_SIZE - STACK_LIMIT - STACK_GAP)

/*
 * Makes a region in SPACE for each segment that belongs there. Executable segments belong in
 * I-space, and all others in D-space. Returns false if memory or swap has run out.
 */
static bool map_segments(struct space *space, const struct elf_program *program)
{
    for (uint32_t i = 0; i < program->segment_count; i++) {
        const struct elf_segment *segment = &program->segments[i];
        struct region region = {
            .start = space_base(space) + segment->start,
            .end = space_base(space) + segment->end,
            .kind = REGION_PROGRAM,
            .access = segment->writable ? ACCESS_WRITE : ACCESS_READ,
            .file_bytes = segment->contents.bytes,
            .file_size = segment->contents.size,
        };

        if (segment->executable == space_is_text(space) && !region_map(space, &region))
            return false;
    }
    return true;
}

/*
 * Returns a new D-space for PROGRAM, or NULL if memory or swap has run out. All processes that run
 * the same file share one I-space, so only the first of them maps the code.
 */
static struct space *create_spaces(struct file file, const struct elf_program *program,
                                   uint32_t stack_size)
{
    struct region stack = {.start = STACK_TOP - stack_size,
                           .end = STACK_TOP,
                           .kind = REGION_STACK,
                           .access = ACCESS_WRITE};
    struct space *i_space = space_for_program(file.bytes), *d_space = NULL;

    if (!i_space)
        return NULL;
    if (i_space->users > 1 || map_segments(i_space, program))
        d_space = space_create(i_space, &current->counts);
    space_release(i_space);
    if (d_space && !(map_segments(d_space, program) && region_map(d_space, &stack))) {
        space_release(d_space);
        return NULL;
    }
    return d_space;
}

static user_t end_of_segments(const struct elf_program *program)
{
    user_t end = 0;

    for (uint32_t i = 0; i < program->segment_count; i++)
        end = MAX(end, program->segments[i].end);
    return end;
}

/*
 * Sets the current process's command to its arguments, with spaces between them. Control characters
 * become spaces too, so that the command cannot steer a terminal that shows it.
 */
static void name_process(const struct arguments *arguments)
{
    uint32_t length = 0, ended = 0;

    for (; length < MIN(arguments->size, COMMAND_SIZE - 1U); length++) {
        uint8_t character = arguments->strings[length];

        if (character == '\0' && ++ended >= arguments->argument_count)
            break;
        current->command[length] = character < ' ' || character == 0x7f ? ' ' : character;
    }
    current->command[length] = '\0';
}

int32_t exec_program(const char *path, const struct arguments *arguments)
{
    struct elf_program program;
    struct file file;

    if (!archive_find(path, &file))
        return -ENOENT;
    const char *problem = elf_read(file, SEGMENT_CEILING, &program);

    if (problem) {
        log_line("pid %u: cannot run %s: %s", current->pid, path, problem);
        return -ENOEXEC;
    }
    uint32_t stack_size = start_stack_size(arguments);
    struct space *d_space =
        create_spaces(file, &program, ROUND_UP(stack_size, PAGE_SIZE) + BACKED_STACK);

    if (!d_space)
        return -ENOMEM;

    /* From here on there is no old program to go back to. */
    current->is_the_shell = !current->d_space;
    process_change_space(d_space);
    trap_start_user(process_trap_frame(current), program.entry, SPACE_SIZE - stack_size);
    name_process(arguments);
    info_report_exec(current);
    descriptors_close_all(current->descriptors, true);
    current->heap_start = current->heap_end = end_of_segments(&program);
    current->segments = (struct user_segments){0};
    segments_restore(&current->segments);
    fpu_restore(&fpu_initial_state);
    start_stack_write(&program, arguments);
    return 0;
}
