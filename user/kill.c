/* kill [-SIGNAL] PID...: sends a signal, by default TERM. */
#include "user/common/arguments.h"

static int take_signal(struct arguments *arguments)
{
    static const struct {
        const char *option;
        int signal;
    } names[] = {{"-INT", SIGINT}, {"-KILL", SIGKILL}, {"-TERM", SIGTERM}};
    const char *option = *arguments->next;
    uint32_t signal;

    if (!option || option[0] != '-')
        return SIGTERM;
    for (size_t index = 0; index < ARRAY_SIZE(names); index++)
        if (arguments_take(arguments, names[index].option))
            return names[index].signal;
    if (!string_to_number(option + 1, &signal) || signal > SIGNAL_LAST)
        arguments_refuse(arguments, option, "is not -INT, -KILL, -TERM or a signal from -0 to -64");
    arguments->next++;
    return signal;
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "kill [-SIGNAL] PID...");
    int signal = take_signal(&arguments), status = 0;

    arguments_require(&arguments);
    while (*arguments.next) {
        int pid = arguments_number(&arguments, 0, 1, INT32_MAX);
        int result = kill(pid, signal);

        if (result < 0) {
            dprintf(STDERR_FILENO, "kill: %d: %s\n", pid, strerror(result));
            status = 1;
        }
    }
    return status;
}
