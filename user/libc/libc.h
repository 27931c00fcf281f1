/* The C library of Clockhand's programs: the one header that a program needs. */
#pragma once

#include "lib/format.h"
#include "lib/macros.h"
#include "lib/string.h"
#include "user/libc/heap.h"
#include "user/libc/print.h"
#include "user/libc/syscalls.h"
