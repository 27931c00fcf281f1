/* terminal: changes the terminal's modes, says when to type, and shows what each read gives. */
#include <sys/ioctl.h>
#include <termios.h>
#include <time.h>

#include "tests/glibc/report.h"

static void show_read(const char *request)
{
    char keys[16];

    printf("%s?\n", request);
    ssize_t count = read(STDIN_FILENO, keys, sizeof(keys));

    printf("%s:", request);
    for (ssize_t i = 0; i < count; i++)
        printf(" %d", keys[i]);
    printf(".\n");
}

static long now_ms(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

/* Newer versions of glibc use these requests, and older ones have no names for them. */
static void test_requests_with_speeds(const struct termios *modes)
{
    const unsigned get = 0x802c542a, set = 0x402c542b;
    struct {
        unsigned flags[4];
        unsigned char characters[20];
        unsigned speeds[2], after;
    } line = {.after = 7};

    EXPECT(syscall(SYS_ioctl, STDIN_FILENO, get, &line), 0);
    EXPECT(line.flags[3] == modes->c_lflag && line.speeds[1] == 38400 && line.after == 7, true);
    line.flags[3] &= ~ECHO;
    EXPECT(syscall(SYS_ioctl, STDIN_FILENO, set, &line), 0);
    line.flags[3] = ECHO;
    EXPECT(syscall(SYS_ioctl, STDIN_FILENO, TCGETS, &line), 0);
    EXPECT(line.flags[3] & (ECHO | ICANON), ICANON);
}

int main(void)
{
    struct termios modes, taken;

    EXPECT(tcgetattr(STDIN_FILENO, &modes), 0);
    EXPECT(syscall(SYS_ioctl, STDIN_FILENO, TCSETS, UNMAPPED), -EFAULT);
    test_requests_with_speeds(&modes);
    modes.c_lflag &= ~ECHO;
    EXPECT(tcsetattr(STDIN_FILENO, TCSADRAIN, &modes), 0);
    show_read("line");

    cfmakeraw(&modes);
    EXPECT(tcsetattr(STDIN_FILENO, TCSAFLUSH, &modes), 0);
    EXPECT(tcgetattr(STDIN_FILENO, &taken), 0);
    EXPECT(taken.c_lflag & (ICANON | ECHO | ISIG), 0);
    show_read("key");
    show_read("key");

    modes.c_cc[VMIN] = 0;
    modes.c_cc[VTIME] = 2;
    EXPECT(tcsetattr(STDIN_FILENO, TCSANOW, &modes), 0);
    long start = now_ms();

    show_read("nothing");
    EXPECT(now_ms() - start >= 200, true);
    return 0; /* with the modes left as they are, for the shell to put back */
}
