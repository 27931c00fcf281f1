/*
 * Process 1 of the guest that run-linux boots:
 *
 *	init FRAMES [ARGS...] [; ARGS...]...
 *
 * Runs /program once for each group of arguments, stopping at the first
 * failure, with its memory limited to FRAMES pages unless FRAMES is 0.  The
 * program's stdout is ttyS1 and its stderr is ttyS2; its exit status goes to
 * the console, ttyS0.
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/swap.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define PROGRAM     "/program"
#define SWAP_DEVICE "/dev/ram0"
#define CGROUP_ROOT "/cgroup"
#define CGROUP      CGROUP_ROOT "/program"

enum { PAGE_SIZE = 4096, SWAP_PAGES = 16384, SETUP_FAILED = 125 };

/* The first page of a swap area, as mkswap writes it. */
struct swap_header {
    char boot_block[1024];
    uint32_t version;
    uint32_t last_page;
    char unused[PAGE_SIZE - 1024 - 8 - 10];
    char magic[10];
};

/* If process 1 exits, the kernel panics and run-linux shows the console. */
static int must(int result, const char *what)
{
    if (result < 0) {
        perror(what);
        tcdrain(STDERR_FILENO);
        _exit(SETUP_FAILED);
    }
    return result;
}

static void write_setting(const char *path, const char *value)
{
    int fd = must(open(path, O_WRONLY), path);

    must(write(fd, value, strlen(value)), path);
    close(fd);
}

/* Opens a serial port that passes output through unchanged. */
static int open_port(const char *path)
{
    int fd = must(open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC), path);
    struct termios mode;

    must(tcgetattr(fd, &mode), path);
    cfmakeraw(&mode);
    must(tcsetattr(fd, TCSANOW, &mode), path);
    return fd;
}

static void start_swap(void)
{
    static const struct swap_header header = {
        .version = 1,
        .last_page = SWAP_PAGES - 1,
        .magic = "SWAPSPACE2",
    };
    char options[64];

    /* The second disk is left for the program to use. */
    snprintf(options, sizeof(options), "rd_nr=2 rd_size=%d", SWAP_PAGES * (PAGE_SIZE / 1024));
    int module = must(open("/brd.ko", O_RDONLY), "/brd.ko");
    must(syscall(SYS_finit_module, module, options, 0), "load brd");
    close(module);

    /*
     * brd allocates each page on its first write.  Writing the header over
     * the whole disk keeps that cost out of the measurements.
     */
    int disk = must(open(SWAP_DEVICE, O_WRONLY), SWAP_DEVICE);
    for (int page = 0; page < SWAP_PAGES; page++)
        must(write(disk, &header, sizeof(header)), SWAP_DEVICE);
    must(fsync(disk), SWAP_DEVICE);
    close(disk);
    must(swapon(SWAP_DEVICE, 0), "swapon");
}

static void create_cgroup(unsigned long long frames)
{
    char bytes[32];

    must(mkdir(CGROUP_ROOT, 0755), CGROUP_ROOT);
    must(mount("none", CGROUP_ROOT, "cgroup2", 0, NULL), CGROUP_ROOT);
    write_setting(CGROUP_ROOT "/cgroup.subtree_control", "+memory");
    must(mkdir(CGROUP, 0755), CGROUP);
    snprintf(bytes, sizeof(bytes), "%llu", frames * PAGE_SIZE);
    write_setting(CGROUP "/memory.max", bytes);
}

/* Returns the program's exit status as a shell would report it. */
static int run_program(char **argv, int out, int err, int limited)
{
    int pid = must(fork(), "fork");
    int status;

    if (pid == 0) {
        must(dup2(out, STDOUT_FILENO), "dup2");
        must(dup2(err, STDERR_FILENO), "dup2");
        if (limited)
            write_setting(CGROUP "/cgroup.procs", "0");
        must(execv(PROGRAM, argv), "exec");
    }
    must(waitpid(pid, &status, 0), "waitpid");
    tcdrain(out);
    tcdrain(err);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int main(int argc, char **argv)
{
    unsigned long long frames = strtoull(argv[1], NULL, 10);
    int status = 0;

    must(mount("none", "/dev", "devtmpfs", 0, NULL), "/dev");
    int out = open_port("/dev/ttyS1");
    int err = open_port("/dev/ttyS2");

    if (frames) {
        start_swap();
        create_cgroup(frames);
    }

    /* The word before each group, FRAMES or ";", becomes the group's argv[0]. */
    for (int first = 1, end; first < argc && status == 0; first = end) {
        for (end = first + 1; end < argc; end++)
            if (strcmp(argv[end], ";") == 0)
                break;
        argv[first] = PROGRAM;
        argv[end] = NULL;
        status = run_program(&argv[first], out, err, frames != 0);
    }

    dprintf(STDOUT_FILENO, "linux-init: exit %d\n", status);
    tcdrain(STDOUT_FILENO);
    return reboot(RB_AUTOBOOT); /* QEMU runs with -no-reboot, so it exits */
}
