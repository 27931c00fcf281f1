/* The jobs of which `mix` is made. Each uses memory as one kind of ordinary program does. */
#pragma once

#include "user/common/workload.h"

enum job_kind {
    JOB_BUSY,    /* It goes round its pages without a pause. */
    JOB_CODE,    /* Most of its pages are code. */
    JOB_NAPPING, /* It sleeps after each step. */
    JOB_PHASES,  /* It takes new pages at each step. */
    JOB_SHARING, /* Two processes go round the same shared pages. */
    JOB_FORKING, /* Each step is a new process, like a short command. */
    JOB_KINDS,
};

struct job {
    uint32_t kind; /* enum job_kind */
    uint32_t pages;
    uint32_t work_ms; /* of CPU time under the default --icount */
    uint32_t steps;   /* The work is done in this many equal parts. */
    uint32_t nap_ms;

    /* The job keeps these as it runs. */
    uint32_t longest_standstill_ms;
    uint32_t visits;
};

/* Does the job's work, and returns. It exits if it finds wrong data. */
void job_run(struct job *job);
/* Fills the job's pages once. After that, it only wakes now and then, and never returns. */
void job_poll(struct job *job);
/* Goes round the job's pages, counts its visits, and never returns. */
void job_run_for_ever(struct job *job);

const char *job_kind_name(enum job_kind kind);
uint32_t job_now_ms(void);
/* Returns COUNT pages of zeros that stay shared across fork, or exits. */
struct page *pages_share(uint32_t count);
