/* The fast path for long strings: decimal numbers, perhaps with a w, between plain separators. */
#pragma once

#include "input/reader.h"

/* Reads as many such references from AT as there are, and returns where it stopped. */
const char *plain_parse(struct reader *reader, const char *at);
