/* What `stress` can do to its memory. Each step picks its own pages, and keeps their shadows. */
#pragma once

#include "user/stressing/shadow.h"

/* These use pages. */
void step_read_word(void);
void step_write_word(void);
void step_read_page(void);
void step_write_page(void);
void step_kernel_reads(void);
void step_kernel_writes(void);
void step_straddle(void);
void step_use_stack(void);
void step_pipe(void);
void check_all_pages(void);

/* These change what is mapped. A refusal for want of memory must change nothing. */
void step_map(void);
void step_unmap(void);
void step_protect(void);
void step_remap(void);
void step_lock(void);
void step_drop(void);
void step_move_break(void);

/* These use a writable file. */
void step_resize_file(void);
void step_write_mapped_file(void);
void step_copy_within_file(void);
void step_map_file_privately(void);

/* Writes to PAGE, and exits unless a handler gets SIGNAL. */
void expect_signal(int signal, struct page *page);
void step_forbidden_write(void);
