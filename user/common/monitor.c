/* What ps, vmstat and top share. */
#include "user/common/monitor.h"

#include "user/common/terminal.h"

struct schedule monitor_schedule(struct arguments *arguments, uint32_t fallback)
{
    const char *seconds = *arguments->next;
    struct schedule schedule = {.interval = arguments_seconds(arguments, 1)};

    if (schedule.interval.seconds == 0 && schedule.interval.nanoseconds == 0)
        arguments_refuse(arguments, seconds, "leaves no time between reports");
    schedule.reports_left = arguments_number(arguments, fallback, 1, UINT32_MAX);
    arguments_end(arguments);
    return schedule;
}

bool monitor_wait(struct schedule *schedule)
{
    if (schedule->reports_left != UNTIL_STOPPED && --schedule->reports_left == 0)
        return false;
    if (schedule->ends_at_q)
        return !terminal_wait_for_key('q', schedule->interval);
    return nanosleep(&schedule->interval, NULL) == 0;
}

static void require_answer(int result)
{
    if (result < 0)
        fail(1, "this kernel does not report on its paging: %s\n", strerror(result));
}

void monitor_system(struct system_info *system)
{
    require_answer(system_info(system));
}

bool monitor_next_process(struct process_info *process)
{
    int result = process_info(process->pid + 1, process);

    if (result == -ESRCH)
        return false;
    require_answer(result);
    for (char *next = process->command; *next; next++)
        if ((unsigned char)*next < ' ')
            *next = '?';
    return true;
}

void monitor_print_row(const char *figures, char *command, bool must_fit)
{
    const char *dots = "";

    if (must_fit && strlen(figures) + strlen(command) > SCREEN_COLUMNS) {
        dots = "...";
        size_t kept = SCREEN_COLUMNS - MIN(strlen(figures) + strlen(dots), SCREEN_COLUMNS);

        while (kept > 0 && (command[kept] & 0xc0) == 0x80) /* within a character of UTF-8 */
            kept--;
        command[kept] = '\0';
    }
    printf("%s%s%s\n", figures, command, dots);
}

const char *monitor_activity(const struct process_info *process)
{
    static const char *const names[] = {
        [ACTIVITY_RUNNABLE] = "runnable", [ACTIVITY_PAGING] = "paging",
        [ACTIVITY_SLEEPING] = "sleeping", [ACTIVITY_SUSPENDED] = "suspended",
        [ACTIVITY_ENDED] = "ended",
    };

    return process->activity < ARRAY_SIZE(names) ? names[process->activity] : "unknown";
}

unsigned monitor_ratio(uint64_t part, uint64_t whole, uint32_t scale)
{
    return whole ? (part * scale + whole / 2) / whole : 0;
}
