/* What an exam question states besides its string: a starting state, R bits, and quotas. */
#include <string.h>

#include "paging/policies.h"
#include "paging/quotas.h"
#include "paging/study.h"

static void refuse_given(const struct study *study, enum sim_option first, enum sim_option last,
                         const char *why)
{
    for (enum sim_option option = first; option <= last; option++)
        if (study_gave(study, option))
            refuse("--%s %s", sim_options[option].name, why);
}

/* With no string, `all` means the policies that can name a victim from the state alone. */
static void keep_policies_without_string(struct setting *policies)
{
    size_t kept = 0;

    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy = policies_at(policies->values[i]);

        if (policy->choose && !policy->needs_future)
            policies->values[kept++] = policies->values[i];
        else if (strcmp(policies->text, "all") != 0)
            refuse("%s cannot name a victim from a state alone; give the references that follow it",
                   policy->name);
    }
    policies->count = kept;
}

static void check_without_string(struct study *study)
{
    const char *why = "needs a reference string or a trace; give one, or leave it out";

    refuse_given(study, OPTION_REPORT, OPTION_PLOT_DATA, why);
    refuse_given(study, OPTION_STEPS, OPTION_STEPS, why);
    refuse_given(study, OPTION_TABLE, OPTION_MEMORY, why);
    refuse_given(study, OPTION_SPLIT, OPTION_SPLIT, why);
    refuse_given(
        study, OPTION_ALLOC, OPTION_ALLOC,
        "needs to know which process faults; give its reference as the string, such as A9");
    refuse_given(
        study, OPTION_QUOTA, OPTION_QUOTA,
        "needs to know which process faults; give its reference as the string, such as A9");
    if (study_gave(study, OPTION_POLICY))
        keep_policies_without_string(&study->settings[OPTION_POLICY]);
}

void study_read_question(struct study *study)
{
    const struct setting *settings = study->settings;

    if (study_gave(study, OPTION_QUOTA))
        study->quotas = quotas_read(settings[OPTION_QUOTA].text);
    if (study_gave(study, OPTION_START))
        study->start = start_read(settings[OPTION_START].text);
    if (study_gave(study, OPTION_R_BITS)) {
        refuse_given(study, OPTION_TICK, OPTION_TICK,
                     "does not go with --r-bits, which has its own ticks; leave it out");
        study->r_bits = r_bits_read(study->arguments.operands, study->arguments.operand_count);
        if (!study->start)
            study->start = r_bits_start(&study->r_bits);
    }
    if (!study->start) {
        refuse_given(study, OPTION_NOW, OPTION_NOW,
                     "is the time of a state; give that with --start");
        return;
    }
    if (study_gave(study, OPTION_NOW))
        start_set_now(study->start, settings[OPTION_NOW].values[0]);
    refuse_given(study, OPTION_PLACEMENT, OPTION_NODES,
                 "does not go with --start, which has placed its pages already; leave one out");
    if (settings[OPTION_PAGE_SIZE].count > 1)
        refuse("the pages of --start have one size; give one --page-size");
    study->lacks_string = study->r_bits.count > 0 || study->arguments.operand_count == 0;
    if (study->lacks_string)
        check_without_string(study);
}
