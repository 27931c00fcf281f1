/* vmstat [SECONDS [COUNT]]: counts paging since boot, then by interval. */
#include "user/common/monitor.h"

static void print_change(const struct system_info *before, const struct system_info *now)
{
    const struct paging_counts *old = &before->counts, *new = &now->counts;
    uint64_t elapsed_us = now->elapsed_us - before->elapsed_us;

    printf("%8llu %5u %5u %7u %7llu %7llu %8llu %5llu %5llu %4llu %4u %4u\n",
           now->elapsed_us / US_PER_MS, now->processes, now->free_frames,
           now->slots - now->free_slots, new->faults - old->faults, new->swap_ins - old->swap_ins,
           new->swap_outs - old->swap_outs, new->text_loads - old->text_loads,
           new->cow_copies - old->cow_copies, new->suspensions - old->suspensions,
           monitor_ratio(now->user_us - before->user_us, elapsed_us, 100),
           monitor_ratio(now->idle_us - before->idle_us, elapsed_us, 100));
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "vmstat [SECONDS [COUNT]]");
    struct schedule schedule = monitor_schedule(&arguments, argc > 1 ? UNTIL_STOPPED : 1);
    struct system_info before = {0}, now;

    printf(" TIME-MS PROCS  FREE IN-SWAP  FAULTS SWAP-IN SWAP-OUT  TEXT   COW SUSP USR%% IDL%%\n");
    do {
        monitor_system(&now);
        print_change(&before, &now);
        before = now;
    } while (monitor_wait(&schedule));
    return 0;
}
