/* The booted kernel, by way of `clockhand run`. */
#include "in_kernel/guest.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { OTHER_PAGES = 128 }; /* for the shell, and the program's text and own data */

static pid_t launcher;
static FILE *output, *errors;

void guest_fail(const char *problem)
{
    fprintf(stderr, "clockhand: --kernel: %s\n", problem);
    exit(EXIT_BROKEN);
}

static void fail_unless(bool worked, const char *what)
{
    if (!worked)
        guest_fail(text("cannot %s: %s", what, strerror(errno)));
}

/*
 * The timer never ticks, the disk takes no time, and frames are never short, so only the replayed
 * policy touches R bits and evicts. Fifo is for the pages that are not the string's.
 */
static char **command_line(const struct study *study, uint32_t frames, uint32_t pages)
{
    static const enum sim_option passed_on[] = {OPTION_QEMU, OPTION_TIMEOUT, OPTION_CHECK};
    size_t count;
    char **words = arguments_split(
        text("clockhand run --replay --policy=fifo --alloc=fixed --tick=3600000 --disk-ms=0 "
             "--load-control=off --free-low=1 --frames=%" PRIu32 " --swap=%" PRIu32
             "K --add=/dev/stdin",
             frames + OTHER_PAGES, 4 * (pages + 2 * OTHER_PAGES)),
        " ", &count);

    words = reallocate(words, count + ARRAY_SIZE(passed_on) + 2, sizeof(char *));
    for (size_t i = 0; i < ARRAY_SIZE(passed_on); i++) {
        const char *value = study->settings[passed_on[i]].text;

        if (study_gave(study, passed_on[i]))
            words[count++] = text("--%s%s%s", sim_options[passed_on[i]].name, value ? "=" : "",
                                  value ? value : "");
    }
    words[count++] = text("replay stdin");
    words[count] = NULL;
    return words;
}

void guest_start(const struct study *study, FILE *script, uint32_t frames, uint32_t pages)
{
    const char *path = getenv("CLOCKHAND_LAUNCHER");
    char **words = command_line(study, frames, pages);
    int ends[2];

    if (!path)
        refuse("the simulator alone cannot boot the kernel; run `clockhand sim --kernel`");
    errors = tmpfile();
    fail_unless(errors && fflush(script) == 0 && !ferror(script), "write a temporary file");
    fail_unless(pipe(ends) == 0 && (launcher = fork()) >= 0, "start the launcher");
    if (launcher == 0) {
#ifdef __linux__
        prctl(PR_SET_PDEATHSIG, SIGTERM); /* so that no emulator outlives the command */
#endif
        dup2(fileno(script), STDIN_FILENO);
        dup2(ends[1], STDOUT_FILENO);
        dup2(fileno(errors), STDERR_FILENO);
        close(ends[0]);
        execv(path, words);
        perror(path);
        _exit(EXIT_BROKEN);
    }
    close(ends[1]);
    output = fdopen(ends[0], "r");
    fail_unless(output, "read from the launcher");
}

/* The launcher's summary is of the whole machine, so it is shown only if something went wrong. */
void guest_finish(void)
{
    int status;

    fail_unless(waitpid(launcher, &status, 0) == launcher, "wait for the launcher");
    status = WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_BROKEN;
    if (status != EXIT_SUCCESS) {
        fail_unless(fseek(errors, 0, SEEK_SET) == 0, "read a temporary file");
        for (int byte; (byte = getc(errors)) != EOF;)
            putc(byte, stderr);
        exit(status == EXIT_REFUSED || status == EXIT_TIMEOUT ? status : EXIT_BROKEN);
    }
    fclose(output);
    fclose(errors);
}

void guest_read(void *bytes, size_t size)
{
    if (fread(bytes, 1, size, output) == size)
        return;
    guest_finish();
    guest_fail("the replay ended early");
}
