/* ls [-a] [-l] [PATH...]: lists folders; -l adds sizes in bytes. */
#include "lib/abi/file_calls.h"
#include "user/common/arguments.h"

enum { LONGEST_PATH = 1024 };

/* The names of a folder are kept in order, and printed when all have been read. */
struct listed {
    struct listed *next;
    char text[];
};

static bool shows_hidden, shows_sizes;

/* Returns a list with the names of both, which are in order. */
static struct listed *merge(struct listed *one, struct listed *other)
{
    struct listed *first = NULL, **end = &first;

    while (one && other) {
        struct listed **lower = strcmp(one->text, other->text) < 0 ? &one : &other;

        *end = *lower;
        end = &(*lower)->next;
        *lower = *end;
    }
    *end = one ? one : other;
    return first;
}

/* Takes COUNT names, at least one, off the front of *NAMES, and returns them in order. */
static struct listed *sort(struct listed **names, size_t count)
{
    struct listed *first = *names;

    if (count > 1) {
        first = sort(names, count / 2);
        return merge(first, sort(names, count - count / 2));
    }
    *names = first->next;
    first->next = NULL;
    return first;
}

/* Prints the name TEXT, which is in FOLDER. Returns a negated error if it fails. */
static int print_name(int folder, const char *text)
{
    struct file_status status;
    char target[LONGEST_PATH] = "";

    if (!shows_sizes)
        return printf("%s\n", text);
    int error = syscall(SYS_FSTATAT64, folder, text, &status, AT_SYMLINK_NOFOLLOW);

    if (error)
        return error;
    uint32_t type = status.mode & MODE_TYPE;

    if (type == MODE_LINK)
        syscall(SYS_READLINKAT, folder, text, target, sizeof(target) - 1);
    return printf("%10u %s%s%s\n", (uint32_t)status.size, text,
                  type == MODE_FOLDER ? "/"
                  : type == MODE_LINK ? " -> "
                                      : "",
                  target);
}

/* Adds the names in FOLDER to *NAMES. Returns how many it has added, or a negated error. */
static int read_names(int folder, struct listed **names)
{
    _Alignas(struct folder_entry) char entries[1024];
    int count = 0, size;

    while ((size = syscall(SYS_GETDENTS64, folder, entries, sizeof(entries))) > 0) {
        for (int at = 0; at < size;) {
            const struct folder_entry *entry = (const void *)&entries[at];

            at += entry->size;
            if (entry->text[0] == '.' && !shows_hidden)
                continue;
            struct listed *name = malloc(sizeof(*name) + strlen(entry->text) + 1);

            if (!name)
                return -ENOMEM;
            memcpy(name->text, entry->text, strlen(entry->text) + 1);
            name->next = *names;
            *names = name;
            count++;
        }
    }
    return size < 0 ? size : count;
}

static int print_folder(int folder)
{
    struct listed *names = NULL;
    int result = read_names(folder, &names);

    if (result > 0)
        names = sort(&names, result);
    for (struct listed *next; names; names = next) {
        if (result >= 0)
            result = print_name(folder, names->text);
        next = names->next;
        free(names);
    }
    return result;
}

static bool list(const char *path, bool with_heading)
{
    int folder = open(path, O_RDONLY | O_DIRECTORY), result = folder;
    struct file_status status;

    if (folder >= 0) {
        if (with_heading)
            printf("%s:\n", path);
        result = print_folder(folder);
        close(folder);
    } else if (syscall(SYS_LSTAT64, path, &status) == 0) {
        result = print_name(AT_FDCWD, path);
    }
    if (result < 0)
        dprintf(STDERR_FILENO, "ls: %s: %s\n", path, strerror(result));
    return result >= 0;
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "ls [-a] [-l] [PATH...]");

    for (; *arguments.next && **arguments.next == '-'; arguments.next++) {
        for (const char *letter = *arguments.next + 1; *letter; letter++) {
            if (*letter != 'a' && *letter != 'l')
                arguments_refuse(&arguments, *arguments.next, "is not an option");
            shows_hidden |= *letter == 'a';
            shows_sizes |= *letter == 'l';
        }
    }
    bool listed = *arguments.next || list(".", false);

    for (char **path = arguments.next; *path; path++)
        listed &= list(*path, arguments.next[1]);
    return !listed;
}
