/* clear: empties the screen. */
#include "user/common/arguments.h"
#include "user/common/terminal.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "clear");

    arguments_end(&arguments);
    return printf(CLEAR_SCREEN) < 0;
}
