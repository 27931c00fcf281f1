/* The kernel's command line: NAME=VALUE words. It is also tested on the host. */
#pragma once

#include "mm/base/settings.h"

/* Those that are not the memory manager's. */
struct options {
    uint32_t seed;
    uint32_t load_control, prepage;
    uint32_t terminal;       /* someone sits at the console: keep real time, and edit lines */
    uint32_t launcher_ports; /* the launcher is at the printer ports, for want of virtio */
    uint32_t greet;          /* show the launcher where the firmware's words end */
    uint32_t copies;
    uint32_t cycles_per_ms; /* 0: measure it */
    uint32_t name_unknown_calls;
    uint32_t readable_code; /* Code is also mapped in D-space, where it can be read. */
    uint32_t replay;        /* programs may use SYS_REPLAY */
    uint32_t watchdog;      /* the machine has one */
};

extern struct options options;

/* Reads LINE, which it cuts up, into options and settings. Returns what is wrong, or NULL. */
const char *options_read(char *line);
