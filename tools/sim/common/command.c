/* How a command ends: by itself or by a refusal, and with all that it took given back. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include "common/guard.h"
#include "common/support.h"

static jmp_buf refusal;

int run_command(void (*command)(char **arguments), char **arguments)
{
    volatile int status = EXIT_REFUSED;

    if (setjmp(refusal) == 0) {
        command(arguments);
        status = files_flush_all() ? EXIT_SUCCESS : EXIT_BROKEN;
    }
    guard_leave();
    files_close_all();
    memory_release_since(0);
    return status;
}

/* Prints one line on standard error. */
static void say(const char *prefix, const char *pattern, va_list arguments)
{
    fputs(prefix, stderr);
    vfprintf(stderr, pattern, arguments);
    fputc('\n', stderr);
}

void refuse(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    say("clockhand: ", pattern, arguments);
    va_end(arguments);
    longjmp(refusal, 1);
}

void doubt(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    say("clockhand: note: ", pattern, arguments);
    va_end(arguments);
}
