/* ps [-w]: lists the processes, with their sizes in pages. */
#include "lib/format.h"
#include "user/common/monitor.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "ps [-w]");
    bool is_wide = arguments_take(&arguments, "-w");
    struct process_info process = {0};
    char figures[2 * SCREEN_COLUMNS];

    arguments_end(&arguments);
    printf(" PID PPID STATE     CPU-MS  SIZE  RES   WS TEXT FAULTS SWAP-IN COMMAND\n");
    while (monitor_next_process(&process)) {
        format(figures, sizeof(figures), "%4u %4u %-9s %6llu %5u %4u %4u %4u %6llu %7llu ",
               process.pid, process.parent, monitor_activity(&process), process.user_us / US_PER_MS,
               process.size, process.resident, process.working_set, process.text_resident,
               process.counts.faults, process.counts.swap_ins);
        monitor_print_row(figures, process.command, !is_wide);
    }
    return 0;
}
