/* The defaults that depend on the input or on other options. */
#include <string.h>

#include "common/bits.h"
#include "paging/policies.h"
#include "paging/quotas.h"
#include "paging/study.h"

static void preset(struct study *study, enum sim_option option, uint64_t value)
{
    if (!study_gave(study, option))
        study->settings[option].values[0] = value;
}

/* The least of 32, 48 and 64 bits that holds the addresses seen so far. */
static unsigned guess_address_bits(const struct study *study)
{
    const struct input *input = &study->input;
    uint64_t all = 0;

    for (size_t i = 0; i < input->count; i++)
        all |= input->batch[i].address;

    unsigned bits = bit_width(all);

    if (!input_has_addresses(input))
        bits += bit_width(study->settings[OPTION_PAGE_SIZE].values[0] - 1);
    return bits <= 32 ? 32 : bits <= 48 ? 48 : 64;
}

/* Whether there is a plot to draw, and nothing to compare in it but replacement. */
static bool plot_lacks_axis(const struct study *study)
{
    for (enum sim_option option = 0; option < RUN_OPTIONS; option++)
        if (study->settings[option].count > 1 &&
            (sim_options[option].kind != TAKES_WORD || option >= OPTION_TABLE))
            return false;
    return study_gave(study, OPTION_PLOT_DATA) && !study_gave(study, OPTION_FRAMES) &&
           !study_gave(study, OPTION_MEMORY) && !study_gave(study, OPTION_STEPS) && !study->start &&
           !study->quotas && !study_gave(study, OPTION_ALLOC);
}

/* Every number up to a short string's pages; for a trace, powers of two and the steps between. */
static void sweep_frames(struct study *study)
{
    enum { MOST = 4096 };
    struct setting *frames = &study->settings[OPTION_FRAMES];
    uint64_t last = study->is_short ? MIN(study->streams[0].pages.count, MOST) : MOST;

    frames->values = allocate(MOST, sizeof(uint64_t));
    frames->count = 0;
    for (uint64_t value = 1; value <= last;) {
        frames->values[frames->count++] = value;
        value += study->is_short ? 1 : 1ULL << bit_width(value >> 2);
    }
}

/* If all of START's counters are bits of one length, returns that length. Otherwise returns 0. */
static size_t counter_bits(const struct start *start)
{
    size_t bits = start->gives_counters ? strlen(start->pages->counter) : 0;

    for (uint32_t i = 0; bits && i < start->count; i++)
        if (strspn(start->pages[i].counter, "01") != bits || start->pages[i].counter[bits])
            return 0;
    return bits <= sim_options[OPTION_AGE_BITS].most ? bits : 0;
}

static void settle_question(struct study *study)
{
    if (study->start) {
        preset(study, OPTION_FRAMES, study->start->frames);
        if (counter_bits(study->start) > 1)
            preset(study, OPTION_AGE_BITS, counter_bits(study->start));
    }
    if (study->r_bits.count > 0) {
        preset(study, OPTION_POLICY, policies_place("aging"));
        preset(study, OPTION_AGE_START, AGE_START_ZEROS);
    }
    if (study->quotas) {
        preset(study, OPTION_ALLOC, ALLOC_FIXED);
        preset(study, OPTION_FRAMES,
               MAX(study->quotas->total, study->start ? study->start->frames : 0));
    }
}

/* A line such as "Frames: 4" in the input counts unless an option says how large memory is. */
static void take_frames_of_input(struct study *study)
{
    const struct reader *reader = &study->input.readers[0];
    const struct setting *frames = &study->settings[OPTION_FRAMES];

    if (reader->frames > MAX_FRAMES)
        refuse("%s asks for %" PRIu64 " frames, and there are at most %d", reader->source.name,
               reader->frames, MAX_FRAMES);
    preset(study, OPTION_FRAMES, reader->frames);
    if (frames->count == 1 && frames->values[0] != reader->frames)
        reader_doubt(reader, text("it asks for %s, but the option counts; to follow it, give "
                                  "--frames %" PRIu64,
                                  text_count(reader->frames, "frame"), reader->frames));
}

void study_settle_defaults(struct study *study)
{
    preset(study, OPTION_POLICY, policies_place("clock"));
    preset(study, OPTION_FRAMES, study->is_short ? 3 : 256);
    if (study->input.readers[0].frames)
        take_frames_of_input(study);
    preset(study, OPTION_TAU, study->is_short ? 4 : 10000);
    preset(study, OPTION_ADDRESS_BITS, guess_address_bits(study));
    settle_question(study);
    if (study_gave(study, OPTION_SPLIT)) {
        preset(study, OPTION_TABLE, TABLE_MULTI_LEVEL);
        preset(study, OPTION_ADDRESS_BITS, study->split.address_bits);
    }
    if (study_weighs_page_size(study))
        preset(study, OPTION_DISK_RATE, 100 << 20);
    if (plot_lacks_axis(study))
        sweep_frames(study);
}
