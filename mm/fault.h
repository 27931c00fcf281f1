/* The page-fault handler. */
#pragma once

#include "mm/tables/region.h"

enum fault_result {
    FAULT_HANDLED,      /* The instruction can be restarted. It may fault again. */
    FAULT_UNMAPPED,     /* No region holds the address. */
    FAULT_FORBIDDEN,    /* The region does not allow the access. */
    FAULT_PAST_THE_END, /* The address lies past the end of the file that is mapped there. */
    FAULT_NO_STACK,     /* The stack must grow, but its pages cannot be promised or locked. */
    FAULT_NO_MEMORY,    /* The kernel has no memory for a page table or a mapping. */
    FAULT_DISK_ERROR,   /* The disk could not read the page. */
};

/* Lets the process of D_SPACE make ACCESS to ADDRESS, or says why it cannot. May sleep. */
enum fault_result fault_handle(struct space *d_space, linear_t address, enum access access);
