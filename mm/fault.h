/* The page-fault handler. */
#pragma once

#include "mm/tables/region.h"

enum fault_result {
    FAULT_HANDLED,      /* restart the instruction; it may fault again */
    FAULT_UNMAPPED,     /* no region holds the address */
    FAULT_FORBIDDEN,    /* its region does not allow the access */
    FAULT_PAST_THE_END, /* of a mapped file */
    FAULT_NO_STACK,     /* the stack must grow, and all of swap is promised */
    FAULT_NO_MEMORY,    /* the kernel has none for a page table or a mapping */
    FAULT_DISK_ERROR,
};

/* Makes ADDRESS accessible to the process of D_SPACE, or says why it cannot be. May sleep. */
enum fault_result fault_handle(struct space *d_space, linear_t address, enum access access);
