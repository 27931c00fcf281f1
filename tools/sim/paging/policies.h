/* The policies of mm/policy/, as the command line knows them: by their places in a list. */
#pragma once

#include "mm/policy/policy.h"

/* Ends with NULL. */
extern const char *policy_names[];

/* Fills policy_names. Refuses a policy that lacks a part, or has another's name. */
void policies_init(void);
const struct policy *policies_at(uint64_t place);
uint64_t policies_place(const char *name);
void policies_print_help(void);

/* The `policies` command: a line of JSON for each, for the launcher. */
void policies_command(char **words);
