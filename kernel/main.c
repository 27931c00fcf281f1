/*
 * Runs the kernel from start to end. It sets up the machine and memory, starts the shell, waits
 * until all processes have ended, and reports the counts.
 */
#include "arch/boot_info.h"
#include "arch/pc.h"
#include "kernel/base/clock.h"
#include "kernel/base/host.h"
#include "kernel/base/options.h"
#include "kernel/diagnose/audit.h"
#include "kernel/diagnose/watchdog.h"
#include "kernel/file/console.h"
#include "kernel/file/first_names.h"
#include "kernel/file/names.h"
#include "kernel/process/exec.h"
#include "kernel/process/info.h"
#include "kernel/process/lifecycle.h"
#include "kernel/process/resume.h"
#include "kernel/timer.h"
#include "lib/format.h"
#include "lib/linux.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/check.h"
#include "mm/store/frame_io.h"
#include "mm/tables/kernel_stack.h"
#include "mm/tables/mapping.h"

/* The heap must have this much left, after the frames and swap have been set aside. */
#define LEAST_HEAP (2U << 20)
/* The launcher puts the command line for the shell into the archive, under this name. */
#define COMMAND_FILE ".command"

/* Each policy has a constructor that registers it. linker.ld gathers them into this array. */
extern void (*const constructors_start[])(void), (*const constructors_end[])(void);

/* Prints PROBLEM and stops the machine, unless PROBLEM is NULL. */
static void refuse_if(const char *problem)
{
    if (problem) {
        log_line("clockhand: %s", problem);
        host_end(EXIT_REFUSED);
    }
}

/* The policies register first, because an option may name one of them. */
static void read_options(struct boot_info *boot)
{
    for (void (*const *each)(void) = constructors_start; each != constructors_end; each++)
        (*each)();
    refuse_if(strlen(boot->options) > MAX_OPTIONS_LENGTH ? "the options are too long" : NULL);
    const char *problem = options_read(boot->options);

    if (options.greet)
        host_greet();
    refuse_if(boot->problem ? boot->problem : problem);
}

/* Divides the machine's free memory among swap, the frames and the kernel's heap. */
static void set_up_memory(struct boot_info *boot)
{
    uint32_t archive_pages = archive_count_pages();
    char problem[200];

    heap_init(boot->free, boot->free_count);
    format(problem, sizeof(problem),
           "too little memory: frames=%u and swap=%uK need %u MiB, most of it in one piece, and "
           "%u MiB are free; lower them, or add memory",
           settings.replacement.frames, settings.swap_bytes >> 10,
           ((settings.replacement.frames * PAGE_SIZE + settings.swap_bytes + LEAST_HEAP) >> 20) + 1,
           heap_bytes_untouched() >> 20);
    if (!swap_init(archive_pages) || !frames_init() || !spaces_init() ||
        !check_init(archive_pages) || heap_bytes_untouched() < LEAST_HEAP)
        refuse_if(problem);
    soft_bits_init();
    kernel_stacks_init();
    refuse_if(first_names_load(LEAST_HEAP));
}

/*
 * Pid 1 begins here, in the kernel. It opens the three standard descriptors and runs sh, with the
 * launcher's command line if there is one. When this returns, sh starts in user mode.
 */
static void start_shell(void)
{
    static char strings[MAX_ARGUMENT_BYTES];
    struct arguments arguments = {"sh", sizeof("sh"), 1, 0};
    struct file *command;

    file_context_start(&current->file_context);
    if (names_find_file(COMMAND_FILE, &command) == 0) {
        uint32_t size =
            format(strings, sizeof(strings), "sh%c-n%c%u%c-c%c", 0, 0, options.copies, 0, 0);

        refuse_if(command->size >= sizeof(strings) - size ? "the command line is too long" : NULL);
        file_read(command, 0, strings + size, command->size);
        arguments = (struct arguments){strings, size + command->size + 1, 5, 0};
    }
    bool started = true;

    for (enum stream stream = STREAM_INPUT; stream <= STREAM_ERRORS; stream++)
        started &= descriptor_open(&(struct open_file){.stream = stream},
                                   stream == STREAM_INPUT ? O_RDONLY : O_WRONLY) >= 0;
    if (!started || exec_program("sh", &arguments) < 0) {
        log_line("the shell cannot start: the archive has no sh, or memory has run out");
        process_exit(EXIT_CANNOT_RUN << 8);
    }
    prepare_for_user_mode();
}

noreturn void kernel_main(struct boot_info *boot)
{
    struct system_info at_the_end;

    segments_init();
    trap_init();
    irq_init();
    fpu_init();
    screen_init(&boot->frame_buffer);
    host_init();

    read_options(boot);
    watchdog_feed();
    refuse_if(archive_init(physical_to_kernel(boot->archive.start),
                           boot->archive.end - boot->archive.start));
    set_up_memory(boot);

    refuse_if(clock_start(options.cycles_per_ms));
    event(EVENT_BOOT, cycles_per_ms, swap.total,
          (uintptr_t)physical_to_kernel(boot->archive.start));
    frame_io_init();
    console_init();
    refuse_if(process_create_shell(start_shell) ? NULL : "no memory for the shell");
    int status = run_idle_loop();

    audit_finish();
    first_names_unload(); /* Whatever is still in use after this has leaked. */
    info_describe_system(&at_the_end);
    host_send(MESSAGE_SYSTEM, &at_the_end, sizeof(at_the_end));
    host_end(status);
}
