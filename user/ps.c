/* ps [-w]: lists the processes, their sizes and claims. */
#include "lib/format.h"
#include "user/common/monitor.h"

static const char *const resumptions[] = {
    [LOAD_FITS] = "fitted beside the others",
    [LOAD_TURN] = "did not fit, but its turn had come",
    [LOAD_ALL_SLEEP] = "did not fit, but all others slept",
    [LOAD_SHORT] = "was small, so it cut in as a short command",
};

/* A process that has just been waited for claims nothing. */
static struct claim_info claim_of(uint32_t pid)
{
    struct claim_info info = {0};

    claim_info(pid, &info);
    return info;
}

/* Says why load control last suspended or resumed each process. */
static void print_decisions(void)
{
    struct process_info process = {0};

    while (monitor_next_process(&process)) {
        struct load_decision last = claim_of(process.pid).last_decision;

        if (last.reason == LOAD_LARGEST)
            printf("Suspended pid %u: its claim of %u was the largest, and all came to %u.\n",
                   process.pid, last.claim, last.all_claims);
        else if (last.reason != LOAD_UNTOUCHED)
            printf("Resumed pid %u: its claim of %u %s.\n", process.pid, last.claim,
                   resumptions[last.reason]);
    }
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "ps [-w]");
    bool is_wide = arguments_take(&arguments, "-w");
    struct process_info process = {0};
    char figures[2 * SCREEN_COLUMNS];

    arguments_end(&arguments);
    printf("PID PPID STATE   CPU-MS SIZE RES  WS TEXT FAULTS SWAP-IN CLAIM COMMAND\n");
    while (monitor_next_process(&process)) {
        format(figures, sizeof(figures), "%3u %3u %-9s %5llu %4u %3u %3u %4u %6llu %7llu %5u ",
               process.pid, process.parent, monitor_activity(&process), process.user_us / US_PER_MS,
               process.size, process.resident, process.working_set, process.text_resident,
               process.counts.faults, process.counts.swap_ins, claim_of(process.pid).claim);
        monitor_print_row(figures, process.command, !is_wide);
    }
    print_decisions();
    return 0;
}
