/* What `sim` prints. */
#pragma once

#include "paging/study.h"

/* Everything, in the study's format. */
void print_study(const struct study *study);

/* How the input was read, and the conventions in force. */
void print_conventions(const struct study *study);
/* The lectures' table of a run that has kept its snapshots. */
void print_steps(const struct run *run, enum format format);
void print_comparison(const struct study *study);
void print_json(const struct study *study);
void print_plot_data(const struct study *study, FILE *file);
/* A line of JSON for each policy: the `policies` command. */
void print_policies(char **words);

/* a, b, ... z, aa, ab... */
const char *frame_name(uint32_t frame);
