/* phases [fresh] [PAGES:MS...]: has a new working set in each phase. */
#include "user/common/cycle.h"

struct phase {
    struct cycle cycle;
    uint32_t ms;
};

/* Takes an argument PAGES:MS. */
static struct phase take_phase(struct arguments *arguments)
{
    char *text = *arguments->next++, *colon = strchr(text, ':');
    struct phase phase = {.cycle.pid = getpid()};

    if (!colon)
        arguments_refuse(arguments, text, "is not PAGES:MS, such as 100:500");
    *colon = '\0';
    struct arguments parts = {(char *[]){text, colon + 1, NULL}, arguments->usage};

    phase.cycle.count = arguments_number(&parts, 0, 1, MOST_PAGES);
    phase.ms = arguments_number(&parts, 0, 0, MOST_MS);
    return phase;
}

/* Finds the stamp that PAGE has after the first COUNT phases. False if none of them used it. */
static bool find_stamp(const struct phase *phases, uint32_t count, const struct page *page,
                       uint32_t *stamp)
{
    while (count-- > 0) {
        const struct cycle *cycle = &phases[count].cycle;

        if (page >= cycle->pages && page < cycle->pages + cycle->count) {
            *stamp = cycle_stamp(cycle, page - cycle->pages);
            return true;
        }
    }
    return false;
}

/* A first pass takes the pages over from earlier phases. */
static void run_phase(struct phase *phases, uint32_t number)
{
    struct cycle *cycle = &phases[number].cycle;
    uint64_t spent = 0;
    uint32_t old_stamp;

    if (number > 0)
        cycle->round = phases[number - 1].cycle.round + 2; /* past every stamp used so far */
    for (uint32_t index = 0; index < cycle->count; index++) {
        struct page *page = &cycle->pages[index];

        if (find_stamp(phases, number, page, &old_stamp)) {
            page_visit(page, old_stamp, cycle_stamp(cycle, index));
            spent += VISIT_COST;
        } else {
            page_fill(page, cycle_stamp(cycle, index));
            spent += FILL_COST;
        }
    }
    cycle_visit(cycle, steps_in(phases[number].ms, spent, VISIT_COST));
}

static void run_phases(struct phase *phases, uint32_t count, bool fresh)
{
    uint32_t total = 0, stamp;

    for (uint32_t number = 0; number < count; number++)
        total = fresh ? total + phases[number].cycle.count : MAX(total, phases[number].cycle.count);
    struct page *pages = pages_allocate(total), *first = pages;

    for (uint32_t number = 0; number < count; number++) {
        phases[number].cycle.pages = first;
        run_phase(phases, number);
        if (fresh)
            first += phases[number].cycle.count;
    }
    for (uint32_t index = 0; index < total; index++)
        if (find_stamp(phases, count, &pages[index], &stamp))
            page_check(&pages[index], stamp);
    printf("phases: %u phase%s over %u page%s, data intact\n", count, plural(count), total,
           plural(total));
}

int main(int argc, char **argv)
{
    enum { MOST_PHASES = 1000 };
    struct arguments arguments =
        arguments_start(argc, argv, "phases [fresh] [PAGES:MS...=120:400 20:400 80:400]");
    bool fresh = arguments_take(&arguments, "fresh");
    char *usual[] = {(char[]){"120:400"}, (char[]){"20:400"}, (char[]){"80:400"}, NULL};
    struct phase phases[MIN(argc, MOST_PHASES) + ARRAY_SIZE(usual)];
    uint32_t count = 0;

    if (!*arguments.next)
        arguments.next = usual;
    while (*arguments.next && count < MOST_PHASES)
        phases[count++] = take_phase(&arguments);
    if (*arguments.next)
        arguments_refuse(&arguments, NULL, "there can be 1000 phases at most");
    run_phases(phases, count, fresh);
    return 0;
}
