/* Scripts. A file that starts with #! names the program that is to read it, its interpreter. */
#pragma once

#include "kernel/process/start_stack.h"

/* The line that starts with #! may have this many bytes, counting its newline. */
enum { SCRIPT_LINE_SIZE = 256 };

/*
 * If the file at PATH is a script, changes PATH to that of its interpreter, and puts the
 * interpreter's words and the script's path in the place of the first of the ARGUMENTS. Their
 * strings lie in BUFFER, which has MAX_ARGUMENT_BYTES. PATH has room for SCRIPT_LINE_SIZE bytes.
 * Returns 0 or a negated error. Does not sleep.
 */
int32_t script_find_interpreter(char *path, char *buffer, struct arguments *arguments);
