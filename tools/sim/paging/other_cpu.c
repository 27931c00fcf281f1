/*
 * A second CPU. For each page that the hand passes, it reads a few resident pages that are drawn
 * by lot. It causes no fault and takes no virtual time: all that it does is set R.
 */
#include "paging/other_cpu.h"

#include "common/guard.h"
#include "lib/random.h"

struct other_cpu {
    struct machine *machine;
    uint32_t random;
    uint64_t passed; /* pages, in the search that is going on */
    uint64_t searches, all_steps, most_steps, stops;
};

struct other_cpu *other_cpu_new(struct machine *machine)
{
    struct other_cpu *cpu = allocate(1, sizeof(*cpu));

    *cpu = (struct other_cpu){machine, .random = ~machine->run->value[OPTION_SEED]};
    return cpu;
}

static bool is_stopped(const struct other_cpu *cpu)
{
    return cpu->machine->run->value[OPTION_OTHER_CPU] > 0 &&
           cpu->passed > (uint64_t)OTHER_CPU_MOST_TURNS * cpu->machine->share->set.size;
}

void other_cpu_run(struct other_cpu *cpu)
{
    struct machine *machine = cpu->machine;
    uint32_t resident = 0;

    cpu->passed++;
    if (is_stopped(cpu) || machine->run->value[OPTION_OTHER_CPU] == 0)
        return;
    guard_enter(&machine->share->set); /* a long search is not the policy's fault here */
    for (size_t i = 0; i < machine->share_count; i++)
        resident += machine->shares[i].set.size;
    if (machine->run->start)
        resident = MAX(resident, machine->run->start->frames);
    for (uint64_t left = machine->run->value[OPTION_OTHER_CPU]; left > 0; left--) {
        struct frame *frame = frames_at(&machine->frames, random_below(&cpu->random, resident));

        if (frame->pte) /* a starting state may have left it empty */
            *frame->pte |= PTE_REFERENCED;
    }
}

void other_cpu_end_search(struct other_cpu *cpu)
{
    cpu->searches++;
    cpu->stops += is_stopped(cpu);
    cpu->all_steps += cpu->passed;
    cpu->most_steps = MAX(cpu->most_steps, cpu->passed);
    cpu->passed = 0;
}

void other_cpu_report(const struct other_cpu *cpu, double *figures)
{
    figures[FIGURE_MEAN_PASSED] = cpu->searches ? (double)cpu->all_steps / cpu->searches : 0;
    figures[FIGURE_MOST_PASSED] = cpu->most_steps;
    figures[FIGURE_CPU_STOPS] = cpu->stops;
}
