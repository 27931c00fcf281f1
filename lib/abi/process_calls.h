/* The numbers of more of Linux's calls on processes. See more_errors.h for why they are apart. */
#pragma once

enum {
    SYS_GETPGRP = 65,
    SYS_GETPGID = 132,
    SYS_GETGROUPS32 = 205,
    SYS_GETRESUID32 = 209,
    SYS_GETRESGID32 = 211,
    SYS_WAITID = 284,
    SYS_PRLIMIT64 = 340,
};
