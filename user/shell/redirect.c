/* Carries out <, >, >> and >&. */
#include "user/shell/redirect.h"

#include "lib/abi/file_calls.h"
#include "user/libc/libc.h"

static int open_target(const struct redirection *redirection)
{
    static const int flags[] = {
        [REDIRECT_READ] = O_RDONLY,
        [REDIRECT_WRITE] = O_WRONLY | O_CREAT | O_TRUNC,
        [REDIRECT_APPEND] = O_WRONLY | O_CREAT | O_APPEND,
    };

    if (redirection->kind == REDIRECT_COPY)
        return dup(redirection->target[0] - '0');
    return open(redirection->target, flags[redirection->kind]);
}

bool redirect(const struct command *command)
{
    for (size_t index = 0; index < command->redirection_count; index++) {
        const struct redirection *redirection = &command->redirections[index];
        int file = open_target(redirection);

        if (file < 0) {
            dprintf(STDERR_FILENO, "sh: %s: %s\n", redirection->target, strerror(file));
            return false;
        }
        if (file != redirection->descriptor) {
            dup2(file, redirection->descriptor);
            close(file);
        }
    }
    return true;
}
