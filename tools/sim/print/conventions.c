/* What stands above a table, and the totals of a single run below it. */
#include <math.h>

#include "models/models.h"
#include "models/page_table.h"
#include "print/print.h"

static void print_input(const struct study *study)
{
    const struct input *input = &study->input;
    const struct stream *stream = &study->streams[0];
    char *note = text("Read %s to %s", text_count(stream->total, "reference"),
                      text_count(stream->pages.count, "distinct page"));

    if (input->readers[0].unit == UNIT_ADDRESSES)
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

static const struct run *first_to_heed(const struct study *study, enum sim_option option)
{
    for (size_t i = 0; i < study->asked_count; i++)
        if (run_heeds(&study->runs[i], option))
            return &study->runs[i];
    return NULL;
}

static void print_policy_rules(const struct study *study)
{
    const struct setting *policies = &study->settings[OPTION_POLICY];
    bool has_hand = false;

    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy =
            policy_find(sim_options[OPTION_POLICY].words[policies->values[i]]);

        note_print(text("%s: %s.", policy->name, policy->summary), study->format);
        has_hand |= policy->shows & SHOWS_HAND;
    }
    note_print("Cold misses count as faults. Empty frames fill from the lowest.", study->format);
    if (has_hand)
        note_print("The hand stays at the first frame while they fill, then rests one past each "
                   "victim.",
                   study->format);
}

static void print_options(const struct study *study)
{
    char *ignored = NULL;

    for (enum sim_option option = OPTION_POLICY + 1; option < RUN_OPTIONS; option++) {
        const struct run *run = first_to_heed(study, option);
        const struct option *about = &sim_options[option];

        if (!run && study_gave(study, option))
            text_append(&ignored, ", ", "--%s", about->name);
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

static void print_cautions(const struct study *study)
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

static void print_unfixed(const struct study *study)
{
    const struct setting *policies = &study->settings[OPTION_POLICY];

    if (!first_to_heed(study, OPTION_FRAMES) || models_need_frames(study->runs))
        return;
    for (size_t i = 0; i < policies->count; i++) {
        const struct policy *policy =
            policy_find(sim_options[OPTION_POLICY].words[policies->values[i]]);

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
    print_input(study);
    if (study->runs->is_from_kernel)
        note_print(
            "From the kernel: a program touched these pages, and its fault handler did this.",
            study->format);
    print_policy_rules(study);
    print_options(study);
    print_unfixed(study);
    print_cautions(study);
}

static void print_totals(const struct run *run, enum format format)
{
    const double *figures = run->figures;

    note_print(text("%s in %s (%s), %s, %s.", text_count(figures[FIGURE_FAULTS], "fault"),
                    text_count(run->stream->total, "reference"),
                    figure_text(FIGURE_FAULT_RATE, figures[FIGURE_FAULT_RATE]),
                    text_count(run->stream->total - figures[FIGURE_FAULTS], "hit"),
                    text_count(figures[FIGURE_WRITES], "write")),
               format);
    if (run_heeds(run, OPTION_TABLE) && run->value[OPTION_TABLE] != TABLE_INVERTED) {
        struct split split = page_table_split(run);

        note_print(text("  %-18s %s bits", "address:", split_text(&split)), format);
    }
    for (enum figure figure = FIGURE_WRITES + 1; figure < FIGURES; figure++)
        if (!isnan(figures[figure]))
            note_print(text("  %-18s %s", text("%s:", figure_kinds[figure].label),
                            figure_text(figure, figures[figure])),
                       format);
}

void print_study(const struct study *study)
{
    const struct run *run = &study->runs[0];

    if (study->format == FORMAT_JSON) {
        print_json(study);
        return;
    }
    print_conventions(study);
    if (study->run_count > 1 || (study->format == FORMAT_CSV && !run->rows)) {
        print_comparison(study);
        return;
    }
    if (run->rows)
        print_steps(run, study->format);
    else if (study->format == FORMAT_TEXT)
        putchar('\n');
    print_totals(run, study->format);
}
