/* What `sim` prints. */
#pragma once

#include "paging/study.h"

/* How the input was read, and the conventions in force. */
void print_conventions(const struct study *study);
/* The lectures' table of a run that has kept its snapshots. */
void print_steps(const struct run *run, enum format format);
void print_totals(const struct run *run, enum format format);
void print_comparison(const struct study *study);
void print_json(const struct study *study);
void print_plot_data(const struct study *study, FILE *file);
