/* Points the standard descriptors of a command at files. */
#pragma once

#include "user/shell/parse.h"

/* Carries out the redirections of COMMAND in order. If one fails, says why and returns false. */
bool redirect(const struct command *command);
