/*
 * Cleaning: writing a dirty page to its slot while it stays in memory. A policy asks for that with
 * page_start_write, which mm/policy/policy.h declares. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/mapping.h"

/*
 * Moves the M bit of MAPPING to its frame. If the frame is then dirty and has no slot, gives it
 * one. Returns false if it needs a slot and none is free.
 */
bool clean_find_slot(struct mapping *mapping);

/* Starts to write the page of MAPPING if it is dirty, unless the disk is busy with it already. */
void clean_page(struct mapping *mapping);

/* With --cluster, starts to write a dirty VICTIM together with the dirty pages around it. */
void clean_cluster_of_victim(struct page *victim);
