/* top [SECONDS [COUNT]]: shows working sets and fault rates, live. */
#include "lib/format.h"
#include "user/common/monitor.h"
#include "user/common/terminal.h"

/* Five lines stand above the processes, and below them one more and the cursor. */
enum { SCREEN_PROCESSES = SCREEN_LINES - 7 };

#define INVERSE "\033[7m"
#define NORMAL  "\033[m"

/* What a process had done at a report. */
struct sample {
    uint32_t pid;
    uint64_t elapsed_us, user_us, faults, swap_ins;
    struct sample *next;
};

struct view {
    bool live;
    struct system_info system; /* at the last report */
    struct sample *samples;
};

static void print_system(const struct system_info *before, const struct system_info *now)
{
    const struct paging_counts *old = &before->counts, *new = &now->counts;
    uint64_t elapsed_us = now->elapsed_us - before->elapsed_us;

    printf("%llu ms since boot, %u process%s, %llu suspension%s; CPU %u%% user, %u%% idle\n",
           now->elapsed_us / US_PER_MS, now->processes, now->processes == 1 ? "" : "es",
           new->suspensions, plural(new->suspensions),
           monitor_ratio(now->user_us - before->user_us, elapsed_us, 100),
           monitor_ratio(now->idle_us - before->idle_us, elapsed_us, 100));
    printf("in use: %u of %u frames, %u of %u swap slots\n", now->frames - now->free_frames,
           now->frames, now->slots - now->free_slots, now->slots);
    printf("each second: %u faults, %u swap-ins, %u swap-outs\n\n",
           monitor_ratio(new->faults - old->faults, elapsed_us, US_PER_SECOND),
           monitor_ratio(new->swap_ins - old->swap_ins, elapsed_us, US_PER_SECOND),
           monitor_ratio(new->swap_outs - old->swap_outs, elapsed_us, US_PER_SECOND));
}

static void print_process(const struct sample *before, struct process_info *now, bool must_fit)
{
    uint64_t elapsed_us = now->elapsed_us - before->elapsed_us;
    char figures[2 * SCREEN_COLUMNS];

    format(figures, sizeof(figures), "%5u %-9s %4u %5u %5u %5u %8u %6u %4llu ", now->pid,
           monitor_activity(now), monitor_ratio(now->user_us - before->user_us, elapsed_us, 100),
           now->size, now->resident, now->working_set,
           monitor_ratio(now->counts.faults - before->faults, elapsed_us, US_PER_SECOND),
           monitor_ratio(now->counts.swap_ins - before->swap_ins, elapsed_us, US_PER_SECOND),
           now->counts.suspensions);
    monitor_print_row(figures, now->command, must_fit);
}

/* Puts the sample of PID at *LINK, in a list in order of pid. A new process's is all zeros. */
static struct sample *find_sample(struct sample **link, uint32_t pid)
{
    while (*link && (*link)->pid < pid) {
        struct sample *ended = *link;

        *link = ended->next;
        free(ended);
    }
    if (!*link || (*link)->pid != pid) {
        struct sample *sample = malloc(sizeof(*sample));

        if (!sample)
            fail(1, "top: %s\n", strerror(ENOMEM));
        *sample = (struct sample){.pid = pid, .next = *link};
        *link = sample;
    }
    return *link;
}

static void print_processes(struct view *view)
{
    struct process_info process = {0};
    struct sample **link = &view->samples;
    unsigned count = 0;

    printf("%s  PID STATE     CPU%%  SIZE   RES    WS FAULTS/S   IN/S SUSP COMMAND%s\n",
           view->live ? INVERSE : "", view->live ? NORMAL : "");
    while (monitor_next_process(&process)) {
        struct sample *sample = find_sample(link, process.pid);

        if (!view->live || ++count <= SCREEN_PROCESSES)
            print_process(sample, &process, view->live);
        sample->elapsed_us = process.elapsed_us;
        sample->user_us = process.user_us;
        sample->faults = process.counts.faults;
        sample->swap_ins = process.counts.swap_ins;
        link = &sample->next;
    }
    if (count > SCREEN_PROCESSES)
        printf("and %u more, which ps lists. ", count - SCREEN_PROCESSES);
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "top [SECONDS=1 [COUNT]]");
    struct view view = {.live = isatty(STDOUT_FILENO)};
    struct schedule schedule = monitor_schedule(&arguments, view.live ? UNTIL_STOPPED : 1);
    struct system_info now;

    schedule.ends_at_q = view.live && terminal_take_keys(CTRL_C_IS_A_SIGNAL);
    do {
        monitor_system(&now);
        if (view.live)
            printf(CLEAR_SCREEN);
        print_system(&view.system, &now);
        print_processes(&view);
        printf("%s\n", schedule.ends_at_q ? "To leave, press q." : "");
        view.system = now;
    } while (monitor_wait(&schedule));
    terminal_restore();
    exit(0);
}
