/*
 * Linux's i386 system calls, as a thin layer over the rest of the kernel.
 *
 * The contract of sys_NAME is that of Linux's call NAME: see `man 2 NAME`. It takes its arguments
 * in Linux's order, leaving out any at the end that it ignores, and returns Linux's result or a
 * negated error. Where it does less than Linux, the comment on its definition says so. Every call
 * that reads or writes the program's memory may sleep, and so may those that wait or yield.
 */
#pragma once

#include "kernel/schedule/process.h"
#include "kernel/schedule/user_access.h"
#include "lib/abi/process_calls.h"
#include "lib/linux.h"

/*
 * Carries out the system call whose number is in FRAME's EAX, and returns its result. The arguments
 * are in EBX, ECX, EDX, ESI, EDI and EBP. May sleep.
 */
int32_t linux_call(const struct trap_frame *frame);
/* Returns -ENOSYS, and tells the launcher of call NUMBER if the user asked. Does not sleep. */
int32_t linux_unknown_call(uint32_t number);

/* file_calls.h has the calls on files, folders and pipes. */

/* memory.c changes the regions. */
int32_t sys_brk(user_t end);
int32_t sys_mmap2(user_t hint, uint32_t size, uint32_t protection, uint32_t flags, uint32_t number,
                  uint32_t page_offset);
int32_t sys_munmap(user_t start, uint32_t size);
int32_t sys_mprotect(user_t start, uint32_t size, uint32_t protection);
int32_t sys_mremap(user_t start, uint32_t size, uint32_t new_size, uint32_t flags, user_t target);

/* locking.c keeps pages in memory. */
int32_t sys_mlock(user_t start, uint32_t size);
int32_t sys_mlock2(user_t start, uint32_t size, uint32_t flags);
int32_t sys_munlock(user_t start, uint32_t size);
int32_t sys_mlockall(uint32_t flags);
int32_t sys_munlockall(void);

/* advice.c acts on the pages of mapped memory, and describes them. */
int32_t sys_madvise(user_t start, uint32_t size, uint32_t advice);
int32_t sys_msync(user_t start, uint32_t size, uint32_t flags);
int32_t sys_mincore(user_t start, uint32_t size, user_t result);

/* processes.c starts, ends and describes processes. */
int32_t sys_exit(uint32_t status);
int32_t sys_fork(void);
int32_t sys_clone(uint32_t flags, user_t stack);
int32_t sys_execve(user_t path, user_t argv, user_t envp);
int32_t sys_waitpid(int32_t whom, user_t status, uint32_t flags);
int32_t sys_wait4(int32_t whom, user_t status, uint32_t flags, user_t usage);
int32_t sys_waitid(uint32_t kind, int32_t id, user_t result, uint32_t flags, user_t usage);
int32_t sys_getrusage(int32_t whose, user_t result);
int32_t sys_getpid(void);
int32_t sys_getppid(void);
int32_t sys_getpgrp(void);
int32_t sys_getpgid(uint32_t pid);
int32_t sys_setpgid(int32_t pid, int32_t group);
int32_t sys_sched_yield(void);
int32_t sys_futex(user_t word, uint32_t operation, uint32_t value, user_t time, user_t unused,
                  uint32_t bits);
int32_t sys_futex64(user_t word, uint32_t operation, uint32_t value, user_t time, user_t unused,
                    uint32_t bits);
int32_t sys_set_thread_area(user_t description);
int32_t sys_prctl(uint32_t request, user_t name);

/* signals.c sends, catches, blocks and waits for signals. */
int32_t sys_kill(int32_t whom, uint32_t signal);
int32_t sys_tkill(int32_t thread, uint32_t signal);
int32_t sys_tgkill(int32_t pid, int32_t thread, uint32_t signal);
int32_t sys_rt_sigaction(uint32_t signal, user_t wanted, user_t result, uint32_t set_size);
int32_t sys_rt_sigprocmask(uint32_t how, user_t wanted, user_t result, uint32_t set_size);
int32_t sys_rt_sigpending(user_t result, uint32_t set_size);
int32_t sys_sigaltstack(user_t wanted, user_t result);
int32_t sys_sigreturn(void);
int32_t sys_rt_sigreturn(void);
int32_t sys_pause(void);
int32_t sys_rt_sigsuspend(user_t wanted, uint32_t set_size);
int32_t sys_rt_sigtimedwait(user_t wanted, user_t result, user_t length, uint32_t set_size);
int32_t sys_rt_sigtimedwait64(user_t wanted, user_t result, user_t length, uint32_t set_size);
/*
 * Returns the result of call NUMBER, which a signal has interrupted. That is -EINTR, unless the
 * handler has SA_RESTART. Then it is NUMBER, and the program is put back to just before the call.
 */
int32_t restart_if_asked(uint32_t number);

/* time.c reads clocks, sleeps and sets timers. */
int32_t sys_time(user_t result);
int32_t sys_times(user_t result);
int32_t sys_gettimeofday(user_t result, user_t zone);
int32_t sys_clock_gettime(uint32_t clock, user_t result);
int32_t sys_clock_gettime64(uint32_t clock, user_t result);
int32_t sys_clock_getres64(uint32_t clock, user_t result);
int32_t sys_nanosleep(user_t length, user_t left);
int32_t sys_clock_nanosleep(uint32_t clock, uint32_t flags, user_t length, user_t left);
int32_t sys_clock_nanosleep64(uint32_t clock, uint32_t flags, user_t length, user_t left);
int32_t sys_alarm(uint32_t seconds);
int32_t sys_getitimer(uint32_t kind, user_t result);
int32_t sys_setitimer(uint32_t kind, user_t wanted, user_t result);
/*
 * Sets DEADLINE to FROM plus the timespec at LENGTH, whose members have 64 bits if WIDE. Returns 0
 * or a negated error. May sleep.
 */
int32_t copy_deadline_from_user(cycles_t *deadline, cycles_t from, user_t length, bool wide);

/* replay.c has the call behind `sim --kernel`, which is Clockhand's own. */
int32_t sys_replay(uint32_t request, uint32_t argument);

/* system.c describes the machine. The calls whose names end in _info are Clockhand's own. */
int32_t sys_getuid32(void);
int32_t sys_getresuid32(user_t real, user_t effective, user_t saved);
int32_t sys_getgroups32(int32_t room);
int32_t sys_uname(user_t result);
int32_t sys_sysinfo(user_t result);
int32_t sys_ugetrlimit(uint32_t resource, user_t result);
int32_t sys_prlimit64(uint32_t pid, uint32_t resource, user_t wanted, user_t result);
int32_t sys_getrandom(user_t buffer, uint32_t size, uint32_t flags);
int32_t sys_system_info(user_t result);
int32_t sys_process_info(uint32_t pid, user_t result);
int32_t sys_claim_info(uint32_t pid, user_t result);
