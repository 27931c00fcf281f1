/*
 * The working set's size w(k, t) for windows k of every scale, in one pass.
 *
 * A reference keeps its page in the set for k references, or until the page's next reference if
 * that comes sooner. So the gaps between references are all that is needed. They are tallied in
 * bins that widen as they go, and the curve is exact at the end of each bin.
 */
#include "paging/working_set_curve.h"

#include "common/bits.h"

enum { BIN_BITS = 6, BINS = 32 << BIN_BITS };

struct bin {
    uint64_t count, sum;
};

struct working_set_curve {
    uint32_t *last_uses; /* by page; 0 before the first */
    size_t capacity;
    uint32_t now;
    struct bin gaps[BINS];
};

/* Gaps are binned by their BIN_BITS highest bits. */
static unsigned ignored_bits(uint64_t gap)
{
    return bit_width(gap >> BIN_BITS);
}

static size_t bin_of(uint64_t gap)
{
    return (ignored_bits(gap) << BIN_BITS) + (gap >> ignored_bits(gap));
}

static void tally(struct bin *bins, uint64_t gap)
{
    bins[bin_of(gap)].count++;
    bins[bin_of(gap)].sum += gap;
}

struct working_set_curve *working_set_curve_new(void)
{
    return allocate(1, sizeof(struct working_set_curve));
}

void working_set_curve_add_batch(struct working_set_curve *curve, const struct stream *stream)
{
    GROW(curve->last_uses, curve->capacity, stream->pages.count);
    for (size_t i = stream->batch_start; i < stream->count; i++) {
        if (is_tick(stream->references[i]))
            continue;

        uint32_t *last_use = &curve->last_uses[stream->references[i].page];

        curve->now++;
        if (*last_use)
            tally(curve->gaps, curve->now - *last_use);
        *last_use = curve->now;
    }
}

void working_set_curve_write(const struct working_set_curve *curve, struct json *json)
{
    struct bin *to_end = allocate(BINS, sizeof(*to_end));
    uint64_t longer = curve->now, sum = 0, at_end = 0;

    for (size_t page = 0; page < curve->capacity; page++)
        if (curve->last_uses[page])
            tally(to_end, curve->now + 1 - curve->last_uses[page]);
    for (uint64_t k = 0; k < curve->now;) {
        size_t bin = bin_of(k + 1);

        k = MIN(k + (1ULL << ignored_bits(k + 1)), curve->now);
        longer -= curve->gaps[bin].count + to_end[bin].count;
        sum += curve->gaps[bin].sum + to_end[bin].sum;
        at_end += to_end[bin].count;

        json_open(json, NULL, '{');
        json_integer(json, "k", k);
        json_real(json, "mean", (double)(sum + longer * k) / curve->now);
        json_integer(json, "at_end", at_end);
        json_close(json, '}');
    }
}
