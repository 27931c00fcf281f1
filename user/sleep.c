/* sleep SECONDS: waits; 0.25 is a quarter of a second. */
#include "user/common/arguments.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "sleep SECONDS");

    arguments_require(&arguments);
    struct timespec duration = arguments_seconds(&arguments, 0);

    arguments_end(&arguments);
    return nanosleep(&duration, NULL) < 0;
}
