/* Signal handlers. A program that wants them includes this as well as libc.h. */
#pragma once

#include "lib/abi/signals.h"

typedef void signal_handler_t(int signal, struct signal_info *info, struct signal_context *context);

/* Makes HANDLER catch SIGNAL. FLAGS are those of sigaction. Returns 0 or a negated error. */
int signal_catch(int signal, signal_handler_t *handler, uint32_t flags);
