/* The models of translation and placement, which follow a machine and never change what it does. */
#pragma once

#include "paging/run.h"

bool models_are_wanted(const struct run *run);
/* Whether they need a size of memory, even under a policy that fixes none. */
bool models_need_frames(const struct run *run);
/* Refuses models that cannot be built. */
void models_check(const struct run *run);

/* NULL if RUN wants none. */
struct models *models_new(struct run *run);
/* The page of SNAPSHOT's reference is in FRAME. Adds to SNAPSHOT how it was translated. */
void models_refer(struct models *models, uint32_t frame, struct snapshot *snapshot);
void models_evict(struct models *models, uint32_t page, uint32_t frame);
/* Enters PAGE of a starting state in the page table. The TLB starts empty. */
void models_preload(struct models *models, uint32_t page, uint32_t frame);
void models_finish(const struct models *models);
