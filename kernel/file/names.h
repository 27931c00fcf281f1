/* The names of files. Nothing here sleeps. */
#pragma once

#include "kernel/file/file.h"

/* Finds the file at PATH, without adding a user to it. Returns 0 or a negated error. */
int32_t names_find_file(const char *path, struct file **file);
