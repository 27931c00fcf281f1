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

int main(void)
{
    struct termios modes, taken;

    EXPECT(tcgetattr(STDIN_FILENO, &modes), 0);
    EXPECT(syscall(SYS_ioctl, STDIN_FILENO, TCSETS, UNMAPPED), -EFAULT);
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
