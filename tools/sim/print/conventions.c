/* What stands above a table: how the input was read, and the conventions in force. */
#include "models/models.h"
#include "paging/other_cpu.h"
#include "paging/policies.h"
#include "print/print.h"

static void print_input(const struct study *study)
{
    const struct input *input = &study->input;
    const struct stream *stream = &study->streams[0];
    char *note = text("Read %s to %s", text_count(stream->total, "reference"),
                      text_count(stream_pages_referenced(stream), "distinct page"));

    if (input_has_addresses(input))
        text_append(&note, " ", "of %s bytes",
                    option_value_text(&sim_options[OPTION_PAGE_SIZE], stream->page_size));
    if (stream->ticks)
        text_append(&note, ", ", "and %s", text_count(stream->ticks, "tick"));
    for (size_t i = 0; i < input->reader_count; i++) {
        const struct reader *reader = &input->readers[i];

        if (input->reader_count > 1)
            text_append(&note, "; ", "p%zu is %s", i + 1, reader->source.name);
        text_append(&note, ", ", "as %s", reader_describe(reader));
    }
    note_print(text("%s.", note), study->format);
    if (input->reader_count > 1)
        note_print(text("They take turns of %s (--quantum), as %s.",
                        text_count(input->quantum, "reference"),
                        input->shares_pages ? "threads of one process" : "processes"),
                   study->format);
}

/* Says what the state is, and what was assumed where it is silent. */
static void print_start(const struct study *study)
{
    const struct start *start = study->start;
    const char *from = start->gives_hand ? "the hand" : "frame a";

    if (study->r_bits.count > 0)
        note_print(text("Read the R bits of %s, from frame a on, at %s.",
                        text_count(start->count, "page"), text_count(study->r_bits.count, "tick")),
                   study->format);
    else if (study->lacks_string)
        note_print("No string was given; for one on standard input, give -.", study->format);
    note_print(text("Memory starts with %s, at time %" PRIu32 " (--now). They are no faults.",
                    text_count(start->count, "page"), start->now),
               study->format);
    if (!start->gives_loading)
        note_print(text("They were loaded in order from %s%s.", from,
                        start->gives_last_use ? "" : ", and last used in that order"),
                   study->format);
    else if (!start->gives_last_use)
        note_print("Each was last used when it was loaded.", study->format);
    if (start->gives_loading && !start->gives_hand)
        note_print("A hand starts at the page loaded first, and follows the order of loading.",
                   study->format);
}

/* A mark that a policy does not read could be taken for a part of the answer. */
static void warn_of_ignored_marks(const struct study *study)
{
    const struct policy *policy = study->runs->policy;

    if (study->settings[OPTION_POLICY].count > 1)
        return;
    if (study->start->gives_r && !(policy->shows & SHOWS_R))
        note_print(text("%s does not read R.", policy->name), study->format);
    if (study->start->gives_counters &&
        !(policy->shows & (SHOWS_COUNTER | SHOWS_COUNTER_BITS | SHOWS_MATRIX)))
        note_print(text("%s does not read the counters.", policy->name), study->format);
}

static void print_policy_rules(const struct study *study)
{
    const struct setting *policies = &study->settings[OPTION_POLICY];
    bool has_hand = false;

    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy = policies_at(policies->values[i]);

        note_print(text("%s: %s.", policy->name, policy->summary), study->format);
        has_hand |= policy->shows & SHOWS_HAND;
    }
    if (study->lacks_string)
        return;
    note_print("Cold misses count as faults. Empty frames fill from the lowest.", study->format);
    if (has_hand)
        note_print(text("The hand stays %s while they fill, then rests one past each victim.",
                        study->start ? "where it is" : "at the first frame"),
                   study->format);
}

static void print_options(const struct study *study)
{
    char *ignored = NULL;

    for (enum sim_option option = OPTION_POLICY + 1; option < RUN_OPTIONS; option++) {
        const struct run *run = study_first_to_heed(study, option);
        const struct option *about = &sim_options[option];

        if (!run && study_gave(study, option))
            text_append(&ignored, ", ", "--%s", about->name);
        if (study->lacks_string && (option == OPTION_TICK || option == OPTION_LOAD_R))
            continue;
        if (run && !study_varies(study, option))
            note_print(
                text("  %-23s %s",
                     text("--%s %s", about->name, option_value_text(about, run->value[option])),
                     text("(%s)", about->meaning)),
                study->format);
    }
    if (ignored)
        note_print(text("No effect here: %s.", ignored), study->format);
}

static void warn_of_no_ticks(const struct study *study)
{
    for (const struct run *run = study->runs; run < study->runs + study->asked_count; run++) {
        if (run_heeds(run, OPTION_TICK) && !(run->policy->shows & SHOWS_HAND) &&
            !run->stream->ticks && !run->value[OPTION_TICK]) {
            note_print(text("There are no ticks, so %s never clears R: put | in the string, or "
                            "give --tick N.",
                            run->policy->name),
                       study->format);
            return;
        }
    }
}

static void warn_of_ignored_frames(const struct study *study)
{
    const struct setting *policies = &study->settings[OPTION_POLICY];

    if (!study_first_to_heed(study, OPTION_FRAMES) || models_need_frames(study->runs))
        return;
    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy = policies_at(policies->values[i]);

        if (!policy->choose)
            note_print(
                text("%s ignores --frames: it takes as many as it wants, so weigh its faults "
                     "against its resident set.",
                     policy->name),
                study->format);
    }
}

void print_conventions(const struct study *study)
{
    if (!study->lacks_string)
        print_input(study);
    if (study->start) {
        print_start(study);
        warn_of_ignored_marks(study);
    }
    if (study->runs->is_from_kernel)
        note_print(
            "From the kernel: a program touched these pages, and its fault handler did this.",
            study->format);
    print_policy_rules(study);
    print_options(study);
    warn_of_ignored_frames(study);
    if (!study->lacks_string)
        warn_of_no_ticks(study);
    if (study_first_to_heed(study, OPTION_OTHER_CPU))
        note_print(
            text("The other CPU reads resident pages that are drawn by lot. It is stopped if "
                 "the hand makes %d turns in one search.",
                 OTHER_CPU_MOST_TURNS),
            study->format);
}
