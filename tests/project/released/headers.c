/* headers: uses each header that a program could include in the first release. */
#include "lib/format.h"
#include "lib/info.h"
#include "lib/linux.h"
#include "lib/list.h"
#include "lib/macros.h"
#include "lib/panic.h"
#include "lib/random.h"
#include "lib/replay.h"
#include "lib/string.h"
#include "user/common/arguments.h"
#include "user/common/cycle.h"
#include "user/common/monitor.h"
#include "user/common/workload.h"
#include "user/libc/heap.h"
#include "user/libc/libc.h"
#include "user/libc/print.h"
#include "user/libc/syscalls.h"
#include "user/shell/jobs.h"
#include "user/shell/parse.h"
#include "user/shell/run.h"
#include "user/stressing/shadow.h"
#include "user/stressing/steps.h"

struct item {
    struct list link;
    uint32_t value;
};

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "headers [PAGES]");
    struct cycle cycle = cycle_create(arguments_number(&arguments, 1, 1, MOST_PAGES));
    struct item *item = malloc(sizeof(*item));
    struct system_info system;
    uint32_t seed = 1;
    char text[16];
    LIST(items);

    cycle_visit(&cycle, cycle.count);
    cycle_check(&cycle);
    monitor_system(&system);
    printf("%u frames, %s\n", system.frames, system.counts.swap_outs ? "swapped" : "in memory");

    item->value = random_below(&seed, 1000);
    list_append(&items, &item->link);
    format(text, sizeof(text), "%u", list_first(&items, struct item, link)->value);
    printf("drew %s, of %u digits\n", text, (unsigned)MIN(strlen(text), ARRAY_SIZE(text)));
    free(item);

    printf("calls %d %d %d %d\n", SYS_MPROTECT, SYS_SYSTEM_INFO, SYS_PROCESS_INFO, SYS_REPLAY);
    printf("sizes %u %u %u\n", (unsigned)sizeof(struct system_info),
           (unsigned)sizeof(struct process_info), (unsigned)sizeof(struct replay_plan));
    printf("statuses %d %d %d %d\n", STATUS_USAGE, STATUS_REFUSED, STATUS_CANNOT_RUN,
           STATUS_NOT_FOUND);
    return 0;
}
