/*
 * Compressed inputs. The first bytes have been read already, and a pipe cannot give them again. So
 * one child process feeds them and the rest of the file to the tool, which is a second child.
 */
#include "input/unpack.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_NO_TOOL = 127 };

static const struct packing {
    const char *magic, *package;
    const char *command[4];
} packings[] = {
    {"\x1f\x8b", "gzip", {"gzip", "-dc"}},
    {"\x1f\x9d", "gzip", {"gzip", "-dc"}}, /* the .Z of compress */
    {"\xfd\x37\x7a\x58", "xz-utils", {"xz", "-dc", "--memlimit=2GiB"}},
    {"BZh", "bzip2", {"bzip2", "-dc"}},
    {"\x28\xb5\x2f\xfd", "zstd", {"zstd", "-dc", "--memory=2048MB"}},
    {"\x50\x2a\x4d\x18", "zstd", {"zstd", "-dc", "--memory=2048MB"}}, /* as pzstd starts a file */
};

struct unpacker {
    const struct packing *packing;
    const char *name;
    pid_t feeder, tool; /* 0 once it has been waited for */
};

static const struct packing *find_packing(const unsigned char magic[MAGIC_SIZE])
{
    for (const struct packing *at = packings; at < packings + ARRAY_SIZE(packings); at++)
        if (memcmp(magic, at->magic, strlen(at->magic)) == 0)
            /* A string of letters may start with BZh too, but does not go on with a digit. */
            return *magic != 'B' || (magic[3] >= '1' && magic[3] <= '9') ? at : NULL;
    return NULL;
}

static _Noreturn void feed(FILE *file, const unsigned char magic[MAGIC_SIZE], int to_tool)
{
    FILE *out = fdopen(to_tool, "w");
    char buffer[BUFSIZ];
    size_t count = MAGIC_SIZE;

    memcpy(buffer, magic, count);
    while (out && count && fwrite(buffer, 1, count, out) == count)
        count = fread(buffer, 1, sizeof(buffer), file);
    _exit(!out || count || ferror(file) || fflush(out) != 0);
}

static _Noreturn void become_tool(const struct packing *packing, int from_feeder, int to_reader)
{
    int nowhere = open("/dev/null", O_WRONLY);

    dup2(from_feeder, STDIN_FILENO);
    dup2(to_reader, STDOUT_FILENO);
    if (nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);
    execvp(packing->command[0], (char *const *)packing->command);
    _exit(EXIT_NO_TOOL);
}

/* Waits for *CHILD, and returns its exit status, or -1 if a signal ended it. */
static int reap(pid_t *child)
{
    int status = -1;

    while (waitpid(*child, &status, 0) < 0 && errno == EINTR)
        continue;
    *child = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void end_children(void *argument)
{
    struct unpacker *unpacker = argument;
    pid_t *children[] = {&unpacker->feeder, &unpacker->tool};

    for (size_t i = 0; i < ARRAY_SIZE(children); i++) {
        if (*children[i] > 0) {
            kill(*children[i], SIGKILL);
            reap(children[i]);
        }
    }
}

static int checked(int result, const char *name)
{
    if (result < 0)
        refuse("cannot unpack %s: %s", name, strerror(errno));
    return result;
}

struct unpacker *unpack_start(FILE **file, const unsigned char magic[MAGIC_SIZE], const char *name)
{
    const struct packing *packing = find_packing(magic);
    int packed[2], unpacked[2];

    if (!packing)
        return NULL;

    struct unpacker *unpacker = allocate(1, sizeof(*unpacker));

    *unpacker = (struct unpacker){packing, name};
    signal(SIGCHLD, SIG_DFL); /* if the caller ignored it, the children's statuses would be lost */
    checked(pipe(packed), name);
    unpacker->feeder = checked(fork(), name);
    if (unpacker->feeder == 0) {
        close(packed[0]);
        feed(*file, magic, packed[1]);
    }
    close(packed[1]);

    checked(pipe(unpacked), name);
    unpacker->tool = checked(fork(), name);
    if (unpacker->tool == 0) {
        close(unpacked[0]);
        become_tool(packing, packed[0], unpacked[1]);
    }
    close(packed[0]);
    close(unpacked[1]);
    *file = file_of_pipe(unpacked[0], end_children, unpacker);
    return unpacker;
}

void unpack_finish(struct unpacker *unpacker)
{
    const char *tool = unpacker->packing->command[0];
    int status = reap(&unpacker->tool);

    if (status == EXIT_NO_TOOL)
        refuse("%s is compressed, and there is no %s here to unpack it; install the package %s",
               unpacker->name, tool, unpacker->packing->package);
    if (status != 0 || reap(&unpacker->feeder) != 0)
        refuse("%s is compressed, and %s cannot unpack all of it; it is damaged or cut short, so "
               "copy it again",
               unpacker->name, tool);
}
