/* The working set's size w(k, t) for windows k of every scale, in one pass. */
#pragma once

#include "common/json.h"
#include "paging/stream.h"

struct working_set_curve *working_set_curve_new(void);
void working_set_curve_add_batch(struct working_set_curve *curve, const struct stream *stream);
/* Writes a point for each k: w(k, t) at the last reference, and its mean over all t. */
void working_set_curve_write(const struct working_set_curve *curve, struct json *json);
