/* Finds the function for a system call's number, and calls it. */
#include "kernel/linux/calls.h"

#include "lib/abi/memory_calls.h"
#include "lib/replay.h"

/* The caller pops the arguments, so a function may take fewer than the six that it is given. */
typedef int32_t (*call_t)(uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t);
#define CALL(function) ((call_t)(void (*)(void))(function))

static const call_t calls[] = {
    [SYS_EXIT] = CALL(sys_exit),
    [SYS_FORK] = CALL(sys_fork),
    [SYS_READ] = CALL(sys_read),
    [SYS_WRITE] = CALL(sys_write),
    [SYS_OPEN] = CALL(sys_open),
    [SYS_CLOSE] = CALL(sys_close),
    [SYS_WAITPID] = CALL(sys_waitpid),
    [SYS_EXECVE] = CALL(sys_execve),
    [SYS_TIME] = CALL(sys_time),
    [SYS_LSEEK] = CALL(sys_lseek),
    [SYS_GETPID] = CALL(sys_getpid),
    [SYS_ACCESS] = CALL(sys_access),
    [SYS_KILL] = CALL(sys_kill),
    [SYS_DUP] = CALL(sys_dup),
    [SYS_TIMES] = CALL(sys_times),
    [SYS_BRK] = CALL(sys_brk),
    [SYS_IOCTL] = CALL(sys_ioctl),
    [SYS_SETPGID] = CALL(sys_setpgid),
    [SYS_DUP2] = CALL(sys_dup2),
    [SYS_GETPPID] = CALL(sys_getppid),
    [SYS_GETRUSAGE] = CALL(sys_getrusage),
    [SYS_GETTIMEOFDAY] = CALL(sys_gettimeofday),
    [SYS_READLINK] = CALL(sys_readlink),
    [SYS_MUNMAP] = CALL(sys_munmap),
    [SYS_WAIT4] = CALL(sys_wait4),
    [SYS_SYSINFO] = CALL(sys_sysinfo),
    [SYS_CLONE] = CALL(sys_clone),
    [SYS_UNAME] = CALL(sys_uname),
    [SYS_MPROTECT] = CALL(sys_mprotect),
    [SYS_LLSEEK] = CALL(sys_llseek),
    [SYS_READV] = CALL(sys_readv),
    [SYS_WRITEV] = CALL(sys_writev),
    [SYS_SCHED_YIELD] = CALL(sys_sched_yield),
    [SYS_NANOSLEEP] = CALL(sys_nanosleep),
    [SYS_MREMAP] = CALL(sys_mremap),
    [SYS_PRCTL] = CALL(sys_prctl),
    [SYS_PREAD64] = CALL(sys_pread64),
    [SYS_GETCWD] = CALL(sys_getcwd),
    [SYS_VFORK] = CALL(sys_fork),
    [SYS_UGETRLIMIT] = CALL(sys_ugetrlimit),
    [SYS_MMAP2] = CALL(sys_mmap2),
    [SYS_GETUID32] = CALL(sys_getuid32),
    [SYS_GETGID32] = CALL(sys_getuid32),
    [SYS_GETEUID32] = CALL(sys_getuid32),
    [SYS_GETEGID32] = CALL(sys_getuid32),
    [SYS_MSYNC] = CALL(sys_msync),
    [SYS_MLOCK] = CALL(sys_mlock),
    [SYS_MUNLOCK] = CALL(sys_munlock),
    [SYS_MLOCKALL] = CALL(sys_mlockall),
    [SYS_MUNLOCKALL] = CALL(sys_munlockall),
    [SYS_MLOCK2] = CALL(sys_mlock2),
    [SYS_MADVISE] = CALL(sys_madvise),
    [SYS_MINCORE] = CALL(sys_mincore),
    [SYS_FCNTL64] = CALL(sys_fcntl64),
    [SYS_GETTID] = CALL(sys_getpid),
    [SYS_FUTEX] = CALL(sys_futex),
    [SYS_SET_THREAD_AREA] = CALL(sys_set_thread_area),
    [SYS_EXIT_GROUP] = CALL(sys_exit),
    [SYS_SET_TID_ADDRESS] = CALL(sys_getpid),
    [SYS_CLOCK_GETTIME] = CALL(sys_clock_gettime),
    [SYS_CLOCK_NANOSLEEP] = CALL(sys_clock_nanosleep),
    [SYS_TGKILL] = CALL(sys_tgkill),
    [SYS_TKILL] = CALL(sys_tkill),
    [SYS_RT_SIGACTION] = CALL(sys_rt_sigaction),
    [SYS_RT_SIGPROCMASK] = CALL(sys_rt_sigprocmask),
    [SYS_RT_SIGPENDING] = CALL(sys_rt_sigpending),
    [SYS_SIGALTSTACK] = CALL(sys_sigaltstack),
    [SYS_SIGRETURN] = CALL(sys_sigreturn),
    [SYS_RT_SIGRETURN] = CALL(sys_rt_sigreturn),
    [SYS_PAUSE] = CALL(sys_pause),
    [SYS_RT_SIGSUSPEND] = CALL(sys_rt_sigsuspend),
    [SYS_RT_SIGTIMEDWAIT] = CALL(sys_rt_sigtimedwait),
    [SYS_RT_SIGTIMEDWAIT64] = CALL(sys_rt_sigtimedwait64),
    [SYS_ALARM] = CALL(sys_alarm),
    [SYS_GETITIMER] = CALL(sys_getitimer),
    [SYS_SETITIMER] = CALL(sys_setitimer),
    [SYS_WAITID] = CALL(sys_waitid),
    [SYS_GETPGRP] = CALL(sys_getpgrp),
    [SYS_GETPGID] = CALL(sys_getpgid),
    [SYS_GETGROUPS32] = CALL(sys_getgroups32),
    [SYS_PRLIMIT64] = CALL(sys_prlimit64),
    [SYS_GETRESUID32] = CALL(sys_getresuid32),
    [SYS_GETRESGID32] = CALL(sys_getresuid32),
    [SYS_OPENAT] = CALL(sys_openat),
    [SYS_DUP3] = CALL(sys_dup3),
    [SYS_GETRANDOM] = CALL(sys_getrandom),
    [SYS_STATX] = CALL(sys_statx),
    [SYS_CLOCK_GETTIME64] = CALL(sys_clock_gettime64),
    [SYS_CLOCK_GETRES64] = CALL(sys_clock_getres64),
    [SYS_CLOCK_NANOSLEEP64] = CALL(sys_clock_nanosleep64),
    [SYS_SYSTEM_INFO] = CALL(sys_system_info),
    [SYS_PROCESS_INFO] = CALL(sys_process_info),
    [SYS_REPLAY] = CALL(sys_replay),
    [SYS_CLAIM_INFO] = CALL(sys_claim_info),
};

int32_t linux_call(const struct trap_frame *frame)
{
    uint32_t number = frame->eax;

    if (number >= ARRAY_SIZE(calls) || !calls[number])
        return linux_unknown_call(number);
    int32_t result =
        calls[number](frame->ebx, frame->ecx, frame->edx, frame->esi, frame->edi, frame->ebp);

    return result == -EINTR ? restart_if_asked(number) : result;
}
