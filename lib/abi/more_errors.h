/*
 * More of the errors that a call can return, negated. They are not in lib/linux.h, because programs
 * that include that header may have defined these names themselves.
 */
#pragma once

enum { EBUSY = 16, ENOSPC = 28, EOPNOTSUPP = 95, ETIMEDOUT = 110 };
