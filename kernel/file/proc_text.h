/*
 * The text of /proc/PID/maps and /proc/PID/statm. It is made a line at a time while it is read, so
 * it needs no swap, and a line stays whole even if the regions change. Nothing here sleeps.
 */
#pragma once

#include "kernel/file/descriptor.h"

/* Returns the state for one open file, or NULL if the kernel is out of memory. */
struct proc_text *proc_text_create(void);
void proc_text_destroy(struct proc_text *text);
/*
 * Copies up to SIZE bytes of the text of OPEN from POSITION on to the kernel's BUFFER, and returns
 * how many. A read at position 0 starts afresh. A process that has ended has no text.
 */
uint32_t proc_text_read(const struct open_file *open, uint64_t position, char *buffer,
                        uint32_t size);
