/* Reads a line at the prompt, with cursor keys and history. docs/programs.md lists the keys. */
#pragma once

/*
 * Shows PROMPT on standard error, and lets the user edit a line. The caller has called
 * terminal_take_keys. Returns the line for the caller to free, or NULL at the end of the input.
 * Ctrl-C gives an empty line. What is typed after Enter is left for the next reader.
 */
char *line_editor_read(const char *prompt);
