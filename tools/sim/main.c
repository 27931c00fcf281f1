/* clockhand-sim: the program behind `clockhand sim` and `clockhand translate`. */
#include <string.h>

#include "common/guard.h"
#include "paging/policies.h"
#include "paging/study.h"
#include "translate/translate.h"

int main(int count, char **words)
{
    static const struct {
        const char *name;
        void (*run)(char **arguments);
    } commands[] = {
        {"sim", sim_command}, {"translate", translate_command}, {"policies", policies_command}};

    guard_start();
    for (size_t i = 0; count > 1 && i < ARRAY_SIZE(commands); i++)
        if (strcmp(words[1], commands[i].name) == 0)
            return run_command(commands[i].run, words + 2);
    fputs("usage: clockhand-sim sim|translate|policies [ARGUMENTS]\n", stderr);
    return EXIT_REFUSED;
}
