/* Moves the current process into the spaces of a new program. */
#include "kernel/process/exec.h"

#include "kernel/file/names.h"
#include "kernel/process/info.h"
#include "kernel/process/lifecycle.h"
#include "kernel/schedule/signal.h"
#include "lib/linux.h"

#define BACKED_STACK (64U << 10) /* Swap is promised for this much stack from the start. */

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
    struct image image;
    int32_t error = image_read(path, &image);

    if (error)
        return error;
    uint32_t stack_size = start_stack_size(arguments);
    struct space *d_space =
        image_create_spaces(&image, ROUND_UP(stack_size, PAGE_SIZE) + BACKED_STACK);

    if (!d_space)
        return -ENOMEM;

    /* From here on there is no old program to go back to. */
    names_note_program(path);
    current->is_the_shell = !current->d_space;
    process_change_space(d_space);
    trap_start_user(process_trap_frame(current),
                    image.loader.file ? image.loader.elf.entry : image.program.elf.entry,
                    SPACE_SIZE - stack_size);
    name_process(arguments);
    info_report_exec(current);
    descriptors_close_all(current->descriptors, true);
    current->heap_start = current->heap_end = image.program.elf.end;
    current->future_locking = LOCKING_NONE;
    signals_forget_program();
    current->segments = (struct user_segments){0};
    segments_restore(&current->segments);
    fpu_restore(&fpu_initial_state);
    start_stack_write(&image, arguments);
    image_clear_zeros(&image);
    return 0;
}
