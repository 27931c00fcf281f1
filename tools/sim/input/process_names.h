/* The names that an input gives its processes, as in A0 or p1:0. */
#pragma once

#include "common/index.h"

#define MAX_NAME_LENGTH     12
#define MAX_NAMED_PROCESSES 65536

struct process_name {
    const char *typed; /* as it was first typed; case does not tell two names apart */
    uint64_t pid;      /* the number that ends the name, for --pid; UINT64_MAX if none does */
};

/* Named processes are numbered from 0, in the order in which they first come. */
struct process_names {
    struct index index; /* its count is 0 if the input names no process */
    struct process_name *names;
    size_t capacity;
};

/* The length of the name at AT: a letter, then letters, digits and underscores. 0 if none fits. */
size_t process_name_length(const char *at);
/* The number of the process that has the name of LENGTH bytes at NAME. A new name is added. */
uint32_t process_named(struct process_names *names, const char *name, size_t length);
