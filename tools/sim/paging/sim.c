/* The `sim` command, from its arguments to its output. */
#include <sys/stat.h>

#include "in_kernel/runs.h"
#include "paging/study.h"
#include "print/print.h"

static enum format choose_format(const struct study *study)
{
    static const enum sim_option flags[] = {[FORMAT_MARKDOWN] = OPTION_MARKDOWN,
                                            [FORMAT_CSV] = OPTION_CSV,
                                            [FORMAT_LATEX] = OPTION_LATEX,
                                            [FORMAT_JSON] = OPTION_JSON};
    enum format format = study->settings[OPTION_FORMAT].values[0];

    for (enum format flagged = FORMAT_MARKDOWN; flagged <= FORMAT_JSON; flagged++) {
        if (!study_gave(study, flags[flagged]))
            continue;
        if (format != FORMAT_TEXT && format != flagged)
            refuse("both %s and %s were asked for; choose one format",
                   sim_options[OPTION_FORMAT].words[format], sim_options[flags[flagged]].name);
        format = flagged;
    }
    return format;
}

static void check_options(const struct study *study)
{
    const struct setting *settings = study->settings;

    if (study_gave(study, OPTION_PLOT))
        refuse("the simulator alone cannot draw; run `clockhand sim --plot`, or use --plot-data");
    if (study_gave(study, OPTION_REPORT_FAULTS))
        refuse("--report-faults needs --report FILE");
    if (study_gave(study, OPTION_REPORT) && !study_gave(study, OPTION_STEPS))
        refuse("the simulator alone cannot write a report; run `clockhand sim --report`");
    if (study_gave(study, OPTION_MEMORY) && study_gave(study, OPTION_FRAMES))
        refuse("--memory and --frames both say how large memory is; give one of them");
    if (settings[OPTION_PAGE_SIZE].count > MAX_PAGE_SIZES)
        refuse("--page-size takes at most %d sizes", MAX_PAGE_SIZES);
}

/* A split settles the page size. */
static void read_split(struct study *study)
{
    struct setting *settings = study->settings;

    study->split = split_read(settings[OPTION_SPLIT].text, &settings[OPTION_ADDRESS_BITS],
                              &settings[OPTION_PAGE_SIZE]);
    settings[OPTION_PAGE_SIZE].values[0] = 1ULL << study->split.offset_bits;
    if (settings[OPTION_PAGE_SIZE].values[0] > sim_options[OPTION_PAGE_SIZE].most)
        refuse("--split: the offset has at most 30 bits, for pages of 1 GiB");
}

static void check_page_sizes(const struct study *study)
{
    const struct setting *sizes = &study->settings[OPTION_PAGE_SIZE];
    const struct input *input = &study->input;

    if (sizes->count > 1 && !input_has_addresses(input))
        refuse("to compare page sizes the input must hold addresses, but it is %s",
               reader_describe(&input->readers[0]));
    for (size_t i = 0; i < sizes->count && input_is_record(input); i++)
        if (sizes->values[i] % RECORD_PAGE_SIZE != 0)
            refuse("a record knows only pages of 4 KiB, so --page-size must be a multiple of that");
}

/* Opens the input and reads its first batch, which is all of a short string. */
static void start_reading(struct study *study)
{
    static const unsigned radixes[] = {0, 10, 16, 2};
    const struct setting *settings = study->settings, *sizes = &settings[OPTION_PAGE_SIZE];
    struct input *input = &study->input;

    input->reading = (struct reading){
        settings[OPTION_INPUT].values[0], radixes[settings[OPTION_RADIX].values[0]],
        sizes->given ? sizes->values[0] : 0, settings[OPTION_COLUMNS].text,
        settings[OPTION_SKIP].values[0]};
    input->quantum = settings[OPTION_QUANTUM].values[0];
    input->pid = study_gave(study, OPTION_PID) ? settings[OPTION_PID].values[0] : ANY_PID;
    input->shares_pages = study_gave(study, OPTION_THREADS);
    if (study->lacks_string) {
        start_open_names(study->start, input);
    } else {
        input_open(input, study->arguments.operands, study->arguments.operand_count);
        input_next(input);
    }
    check_page_sizes(study);

    study->streams = allocate(sizes->count, sizeof(struct stream));
    for (size_t i = 0; i < sizes->count; i++) {
        stream_init(&study->streams[i], input, sizes->values[i]);
        if (study->start)
            start_enter_pages(study->start, input, &study->streams[i]);
        if (!study->lacks_string)
            stream_add_batch(&study->streams[i]);
    }
    if (study->r_bits.count > 0)
        r_bits_fill(&study->r_bits, study->start, study->streams);
    if (study->quotas && (!input_has_processes(input) || input->shares_pages))
        refuse("--quota needs processes with pages of their own, as in 'A0 B0 A1'; for one "
               "memory, give --frames");
    study->is_short = input->count < BATCH_SIZE && study->streams[0].total <= SHORT_LENGTH;
}

static bool is_same_file(const char *path, const char *other)
{
    struct stat one, two;

    return other && stat(path, &one) == 0 && stat(other, &two) == 0 && S_ISREG(one.st_mode) &&
           one.st_dev == two.st_dev && one.st_ino == two.st_ino;
}

/* The file that OPTION names, or NULL. */
static FILE *open_output(const struct study *study, enum sim_option option)
{
    const char *path = study->settings[option].text;

    if (path && (input_reads(&study->input, path) ||
                 is_same_file(path, study->settings[OPTION_START].text)))
        refuse("--%s %s would overwrite the input; name another file", sim_options[option].name,
               shown(path));
    return path ? file_open(path, "w") : NULL;
}

static void print_study(const struct study *study)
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
    print_victim(run, NULL, study->format);
    if (!run->asks_for_victim)
        print_totals(run, study->format);
}

void sim_command(char **words)
{
    struct study *study = allocate(1, sizeof(*study));

    if (!options_read(&study->arguments, words))
        return;
    study->settings = study->arguments.settings;
    study->format = choose_format(study);
    kernel_check_options(study);
    check_options(study);
    if (study_gave(study, OPTION_SPLIT))
        read_split(study);

    study_read_question(study);
    start_reading(study);
    study_settle_defaults(study);
    study_plan(study);
    if (study_gave(study, OPTION_STEPS) && study->run_count > 1)
        refuse("--%s follows one run, and these lists make %zu; give each option one value",
               study_gave(study, OPTION_REPORT) ? "report" : "steps", study->asked_count);
    study->runs[0].steps = open_output(study, OPTION_STEPS);

    FILE *plot_data = open_output(study, OPTION_PLOT_DATA);

    study_carry_out(study);
    study_conclude(study);
    if (plot_data)
        print_plot_data(study, plot_data);
    print_study(study);
}
