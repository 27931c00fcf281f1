/* A TLB, with the switches of address space and the system calls that disturb it. */
#pragma once

#include "paging/run.h"

struct tlb *tlb_new(const struct run *run);
/* The frame of PAGE, or NO_FRAME at a miss, after which the caller calls tlb_fill. */
uint32_t tlb_look_up(struct tlb *tlb, struct key page);
void tlb_fill(struct tlb *tlb, struct key page, uint32_t frame);
void tlb_invalidate(struct tlb *tlb, struct key page);
void tlb_report(const struct tlb *tlb, double figures[FIGURES]);
