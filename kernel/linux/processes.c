/* The system calls that start, end and describe processes. */
#include "kernel/base/clock.h"
#include "kernel/diagnose/audit.h"
#include "kernel/linux/paths.h"
#include "kernel/process/exec.h"
#include "kernel/process/info.h"
#include "kernel/process/lifecycle.h"
#include "kernel/process/resume.h"
#include "kernel/process/script.h"
#include "kernel/schedule/scheduler.h"
#include "lib/string.h"
#include "mm/paging/pin.h"

int32_t sys_exit(uint32_t status)
{
    process_exit((status & 0xff) << 8);
}

static int32_t fork_and_audit(void (*start)(void))
{
    int32_t result = process_fork(start);

    audit_fork();
    return result;
}

int32_t sys_fork(void)
{
    return fork_and_audit(prepare_for_user_mode);
}

/* A child of clone begins here, and stores its pid at the address that was passed in EDI. */
static void store_own_pid(void)
{
    copy_to_user(process_trap_frame(current)->edi, &current->pid, sizeof(current->pid));
    prepare_for_user_mode();
}

/* There are no threads, so clone works only in the ways that fork and posix_spawn use it. */
int32_t sys_clone(uint32_t flags, user_t stack)
{
    enum { CLONE_VM = 0x100, CLONE_VFORK = 0x4000 };
    enum { CLONE_CHILD_CLEARTID = 0x200000, CLONE_CHILD_SETTID = 0x1000000 };

    if (flags == (CLONE_VM | CLONE_VFORK | SIGCHLD))
        return process_lend_space(prepare_for_user_mode, stack);
    if ((flags & ~(CLONE_CHILD_CLEARTID | CLONE_CHILD_SETTID)) != SIGCHLD || stack)
        return linux_unknown_call(SYS_CLONE);
    return fork_and_audit(flags & CLONE_CHILD_SETTID ? store_own_pid : prepare_for_user_mode);
}

/*
 * Copies the strings that ARRAY points to, up to its null pointer, to BUFFER after the *SIZE bytes
 * that are there. Adds their bytes to *SIZE. Returns how many strings there were, or a negated
 * error.
 */
static int32_t gather_strings(char *buffer, uint32_t *size, user_t array)
{
    for (int32_t count = 0;; count++) {
        user_t string = 0;

        if (array && copy_from_user(&string, array + count * sizeof(string), sizeof(string)) < 0)
            return -EFAULT;
        if (!string)
            return count;
        int32_t length = copy_string_from_user(buffer + *size, string, MAX_ARGUMENT_BYTES - *size);

        if (length < 0)
            return length;
        if (*size + length == MAX_ARGUMENT_BYTES)
            return -E2BIG;
        *size += length + 1;
    }
}

static int32_t exec_with_buffer(char *buffer, char path[PATH_SIZE], user_t argv, user_t envp)
{
    uint32_t size = 0;
    int32_t argument_count = gather_strings(buffer, &size, argv);

    if (argument_count < 0)
        return argument_count;
    /* Linux gives every program a name, even if it is an empty one. */
    if (argument_count == 0) {
        buffer[size++] = '\0';
        argument_count++;
    }
    int32_t environment_count = gather_strings(buffer, &size, envp);

    if (environment_count < 0)
        return environment_count;
    struct arguments arguments = {buffer, size, argument_count, environment_count};
    int32_t error = script_find_interpreter(path, buffer, &arguments);

    _Static_assert(PATH_SIZE - SCRIPT_LINE_SIZE >= 0, "an interpreter's path must fit");
    return error ? error : exec_program(path, &arguments);
}

/* The C library's system and popen run /bin/sh. Unless a file has that name, it means our shell. */
static void find_shell(char path[PATH_SIZE])
{
    struct file *file;

    if (strcmp(path, "/bin/sh") == 0 && names_find_file(path, &file) < 0)
        memcpy(path, "/sh", sizeof("/sh"));
}

/* The arguments are too large for a kernel stack, so processes take turns with one buffer. */
int32_t sys_execve(user_t path, user_t argv, user_t envp)
{
    static char buffer[MAX_ARGUMENT_BYTES];
    static LOCK(buffer_lock);
    char name[PATH_SIZE];
    int32_t result = copy_path_from_user(name, path);

    if (result < 0)
        return result;
    find_shell(name);
    /* The process that has the buffer may be waiting for its turn to pin, so this one must stop. */
    pin_stop(current->d_space);
    lock_acquire(&buffer_lock);
    result = exec_with_buffer(buffer, name, argv, envp);
    lock_release(&buffer_lock);
    return result;
}

/* Writes USAGE to RESULT as Linux's struct rusage. Returns 0 or -EFAULT. */
static int32_t copy_usage_to_user(user_t result, struct usage usage)
{
    uint64_t user_us = cycles_to_ns(usage.user_time) / 1000;
    uint64_t system_us = cycles_to_ns(usage.cpu_time - usage.user_time) / 1000;
    struct {
        uint32_t user[2], system[2], peak_kib, unused[3], minor_faults, major_faults, rest[8];
    } rusage = {
        .user = {user_us / 1000000, user_us % 1000000},
        .system = {system_us / 1000000, system_us % 1000000},
        .peak_kib = usage.peak_resident * (PAGE_SIZE / 1024),
        .minor_faults = usage.faults - usage.major_faults,
        .major_faults = usage.major_faults,
    };

    return copy_to_user(result, &rusage, sizeof(rusage));
}

int32_t sys_getrusage(int32_t whose, user_t result)
{
    enum { CHILDREN = -1, THREAD = 1 };

    if (whose < CHILDREN || whose > THREAD)
        return -EINVAL;
    return copy_usage_to_user(result,
                              whose == CHILDREN ? current->children_usage : process_usage(current));
}

int32_t sys_wait4(int32_t whom, user_t status, uint32_t flags, user_t usage)
{
    /* Only WNOHANG has an effect. The other flags concern stopped children and threads. */
    const uint32_t known_flags = 0xe000000b;
    struct usage used;
    int wait_status;

    if (flags & ~known_flags)
        return -EINVAL;
    int32_t pid = process_wait(whom, !(flags & WNOHANG), &wait_status, &used);

    if (pid > 0 && ((status && copy_to_user(status, &wait_status, sizeof(wait_status)) < 0) ||
                    (usage && copy_usage_to_user(usage, used) < 0)))
        return -EFAULT;
    return pid;
}

int32_t sys_waitpid(int32_t whom, user_t status, uint32_t flags)
{
    return sys_wait4(whom, status, flags, 0);
}

/* No child ever stops, so only its end can be waited for. WNOWAIT is refused. */
int32_t sys_waitid(uint32_t kind, int32_t id, user_t result, uint32_t flags, user_t usage)
{
    enum { ANY, ONE_PID, ONE_GROUP };
    enum { WSTOPPED = 2, WEXITED = 4, WCONTINUED = 8 };
    struct signal_info info = {0};
    struct usage used;
    int wait_status;

    /* To process_wait, -1 names every child, so it cannot name the shell's group. */
    if (kind == ONE_GROUP && (uint32_t)id == current->group)
        id = 0;
    if ((flags & ~(WNOHANG | WSTOPPED | WCONTINUED)) != WEXITED || kind > ONE_GROUP ||
        (kind == ONE_PID && id <= 0) || (kind == ONE_GROUP && (id < 0 || id == SHELL_PID)))
        return -EINVAL;
    int32_t whom = kind == ANY ? -1 : kind == ONE_PID ? id : -id;
    int32_t pid = process_wait(whom, !(flags & WNOHANG), &wait_status, &used);

    if (pid < 0)
        return pid;
    if (pid > 0) {
        info.signal = SIGCHLD;
        info.cause = process_describe_end(pid, wait_status);
        if (usage && copy_usage_to_user(usage, used) < 0)
            return -EFAULT;
    }
    return result ? copy_to_user(result, &info, offsetof(struct signal_info, unused)) : 0;
}

int32_t sys_getpid(void)
{
    return current->pid;
}

int32_t sys_getppid(void)
{
    return current->parent ? current->parent->pid : current->pid != SHELL_PID;
}

int32_t sys_getpgrp(void)
{
    return current->group;
}

int32_t sys_getpgid(uint32_t pid)
{
    const struct process *process = pid ? process_find(pid) : current;

    return process ? (int32_t)process->group : -ESRCH;
}

/* A process can only start a group of its own. That puts it out of the reach of Ctrl-C. */
int32_t sys_setpgid(int32_t pid, int32_t group)
{
    if ((pid != 0 && pid != sys_getpid()) || (group != 0 && group != sys_getpid()))
        return group < 0 ? -EINVAL : -EPERM;
    current->group = current->pid;
    return 0;
}

int32_t sys_sched_yield(void)
{
    scheduler_yield();
    return 0;
}

/* A process has one thread segment, which is always writable 32-bit data. Only its base varies. */
int32_t sys_set_thread_area(user_t description)
{
    const int32_t entry = USER_THREAD / sizeof(uint64_t), any_entry = -1;
    struct {
        int32_t entry;
        user_t base;
        uint32_t limit, flags;
    } wanted;

    if (copy_from_user(&wanted, description, sizeof(wanted)) < 0)
        return -EFAULT;
    if (wanted.entry != entry && wanted.entry != any_entry)
        return -EINVAL;
    if (wanted.entry == any_entry && copy_to_user(description, &entry, sizeof(entry)) < 0)
        return -EFAULT;
    current->segments.thread_base = wanted.base;
    segments_save(&current->segments);
    segments_restore(&current->segments);
    return 0;
}

/* The only request that works is the one for the process's name. */
int32_t sys_prctl(uint32_t request, user_t name)
{
    enum { PR_GET_NAME = 16 };
    char word[16] = {0};

    if (request != PR_GET_NAME)
        return -EINVAL;
    process_name(current, word, sizeof(word));
    return copy_to_user(name, word, sizeof(word));
}
