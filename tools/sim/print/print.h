/* What `sim` prints. */
#pragma once

#include "paging/study.h"

/* How the input was read, and the conventions in force. */
void print_conventions(const struct study *study);
/* The lectures' table of a run that has kept its snapshots. */
void print_steps(const struct run *run, enum format format);
/* What a table calls FRAME: a, b, ... z, aa, ab... */
const char *frame_name(uint32_t frame);
/* The lowest COUNT bits of VALUE, as binary digits. */
const char *bits_text(uint64_t value, unsigned count);
/* The first victim after a starting state, and why. NAME tells the run from others, or is NULL. */
void print_victim(const struct run *run, const char *name, enum format format);
void print_dirty(const struct run *run, enum format format);
void print_processes(const struct run *run, enum format format);
void print_totals(const struct run *run, enum format format);
void print_comparison(const struct study *study);
void print_json(const struct study *study);
void print_plot_data(const struct study *study, FILE *file);
