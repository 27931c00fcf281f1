/* pipes PART: pipes, and waiting for them with poll and select. */
#include <poll.h>
#include <signal.h>
#include <sys/select.h>
#include <sys/stat.h>

#include "tests/glibc/report.h"

static char buffer[25 * PAGE];
static int ends[2];

static int state_of(int file)
{
    struct pollfd watch = {file, POLLIN | POLLOUT, 0};

    poll(&watch, 1, 0);
    return watch.revents;
}

static void basics(void)
{
    struct stat status;

    SHOW(pipe2(ends, O_APPEND));
    SHOW(pipe2(ends, O_NONBLOCK | O_CLOEXEC) + fcntl(ends[1], F_GETFD));
    SHOW(fstat(ends[0], &status) + S_ISFIFO(status.st_mode));
    SHOW(read(ends[0], buffer, 1));
    SHOW(read(ends[1], buffer, 1));
    SHOW(read(ends[0], buffer, 0));
    SHOW(lseek(ends[0], 0, SEEK_SET));
    SHOW(pwrite(ends[1], "x", 1, 0));
    SHOW(state_of(ends[0]) + 256 * state_of(ends[1]));
    SHOW(write(ends[1], buffer, sizeof(buffer)));
    SHOW(write(ends[1], "x", 1));
    SHOW(state_of(ends[0]) + 256 * state_of(ends[1]));
    CALL(read, ends[0], UNMAPPED, 10);
    SHOW(read(ends[0], buffer, 100));
    SHOW(write(ends[1], buffer, PAGE));
    sprintf(buffer, "/dev/fd/%d", ends[0]);
    int again = open(buffer, O_RDONLY);

    SHOW(close(ends[1]) + close(ends[0]) + state_of(again));
    SHOW(read(again, buffer, sizeof(buffer)));
    SHOW(read(again, buffer, 1) + state_of(again));
    SHOW(state_of(40));
}

static void broken(void)
{
    SHOW(pipe(ends) + close(ends[0]) + state_of(ends[1]));
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(write(ends[1], "x", 1));
    SHOW(wait_for(child));
    signal(SIGPIPE, SIG_IGN);
    SHOW(write(ends[1], "x", 1));
}

/* Three writers race with records that cross pages and do not divide the pipe's size. */
static void records(void)
{
    enum { SIZE = 4001, RECORDS = 60 };
    int whole = 0;

    EXPECT(pipe(ends), 0);
    for (int child = 0; child < 3; child++) {
        if (flush_and_fork() != 0)
            continue;
        memset(buffer, child, sizeof(buffer));
        for (int i = 0; i < RECORDS; i++)
            EXPECT(write(ends[1], buffer + i % 24 * SIZE, SIZE), SIZE);
        _exit(0);
    }
    close(ends[1]);
    for (FILE *input = fdopen(ends[0], "r"); fread(buffer, SIZE, 1, input) == 1;)
        whole += memcmp(buffer, buffer + 1, SIZE - 1) == 0;
    SHOW(whole);
}

static void take_signal(int signal)
{
    (void)signal;
}

static void waiting(void)
{
    struct timeval short_time = {0, 1000};
    sigset_t none, mask;
    fd_set set;

    EXPECT(pipe(ends), 0);
    FD_ZERO(&set);
    FD_SET(ends[0], &set);
    SHOW(select(ends[0] + 1, &set, NULL, NULL, &short_time) + FD_ISSET(ends[0], &set));
    SHOW(short_time.tv_usec);
    SHOW(poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, 1));
    if (flush_and_fork() == 0)
        _exit(usleep(50000) + write(ends[1], "x", 1));
    FD_SET(ends[0], &set);
    SHOW(select(FD_SETSIZE, &set, NULL, NULL, NULL) + FD_ISSET(ends[0], &set));
    FD_SET(40, &set);
    SHOW(select(41, &set, NULL, NULL, NULL));

    sigemptyset(&none);
    sigemptyset(&mask);
    sigaddset(&mask, SIGUSR1);
    signal(SIGUSR1, take_signal);
    sigprocmask(SIG_BLOCK, &mask, NULL);
    raise(SIGUSR1);
    SHOW(pselect(0, NULL, NULL, NULL, NULL, &none));
    SHOW(sigprocmask(SIG_BLOCK, NULL, &mask) + sigismember(&mask, SIGUSR1));
}

/* For Clockhand only: its shell finds its programs from any folder. */
static void command(void)
{
    EXPECT(chdir("/tmp"), 0);
    FILE *output = popen("echo one >f; ls | cat", "r"); // NOLINT(cert-env33-c)

    fputs(fgets(buffer, PAGE, output), stdout);
    EXPECT(pclose(output), 0);
}

/* The parent keeps the end that it should have closed. */
static void deadlock(void)
{
    EXPECT(pipe(ends), 0);
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(close(ends[1]) + read(ends[0], buffer, 1));
    wait_for(child);
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {{"basics", basics},
                                        {"broken", broken},
                                        {"records", records},
                                        {"waiting", waiting},
                                        {"command", command},
                                        {"deadlock", deadlock},
                                        {0}};

    return run_part(parts, argv[argc - 1]);
}
