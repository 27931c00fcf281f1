/* ps: lists the processes, with their sizes in pages. */
#include "user/common/monitor.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "ps");
    struct process_info process = {0};

    arguments_end(&arguments);
    printf("  PID  PPID STATE      CPU-MS  SIZE   RES    WS TEXT  FAULTS SWAP-IN COMMAND\n");
    while (monitor_next_process(&process))
        printf("%5u %5u %-9s %7llu %5u %5u %5u %4u %7llu %7llu %s\n", process.pid, process.parent,
               monitor_activity(&process), process.user_us / US_PER_MS, process.size,
               process.resident, process.working_set, process.text_resident, process.counts.faults,
               process.counts.swap_ins, process.command);
    return 0;
}
