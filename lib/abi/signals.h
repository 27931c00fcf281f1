/*
 * Linux's numbers and structures for signals, beyond those in lib/linux.h. They are apart from it,
 * because programs that include that header may have defined these names themselves.
 */
#pragma once

#include "lib/linux.h"

enum {
    SYS_ALARM = 27,
    SYS_PAUSE = 29,
    SYS_SETITIMER = 104,
    SYS_GETITIMER = 105,
    SYS_SIGRETURN = 119,
    SYS_RT_SIGRETURN = 173,
    SYS_RT_SIGACTION = 174,
    SYS_RT_SIGPROCMASK = 175,
    SYS_RT_SIGPENDING = 176,
    SYS_RT_SIGTIMEDWAIT = 177,
    SYS_RT_SIGSUSPEND = 179,
    SYS_SIGALTSTACK = 186,
    SYS_TKILL = 238,
    SYS_RT_SIGTIMEDWAIT64 = 421,
};

enum { SIGPIPE = 13, SIGALRM = 14, SIGVTALRM = 26, SIGPROF = 27 };

/* A set of signals has one bit for each. There is no signal 0, so signal 1 has the lowest bit. */
typedef uint64_t signal_set_t;
#define SIGNAL_BIT(signal) ((signal_set_t)1 << (-1 + (signal)))

enum { SIG_BLOCK, SIG_UNBLOCK, SIG_SETMASK };

/* These two stand where a handler's address would: take the default action, or ignore it. */
enum { SIG_DFL, SIG_IGN };

#define SA_NOCLDSTOP 0x00000001U /* No process ever stops, so this changes nothing. */
#define SA_NOCLDWAIT 0x00000002U /* Children that end are freed without a wait. */
#define SA_SIGINFO   0x00000004U /* The handler takes three arguments, and not one. */
#define SA_RESTORER  0x04000000U /* The action has a restorer. */
#define SA_ONSTACK   0x08000000U /* The handler runs on the alternate stack. */
#define SA_RESTART   0x10000000U /* A system call that the signal interrupts is made again. */
#define SA_NODEFER   0x40000000U /* The signal is not blocked while its handler runs. */
#define SA_RESETHAND 0x80000000U /* The handler runs only once. */

/* What a process wants done with one signal. The two addresses are offsets in I-space. */
struct signal_action {
    uint32_t handler, flags;
    uint32_t restorer; /* The handler returns to this code, which calls sigreturn. */
    signal_set_t mask; /* These signals are blocked too while the handler runs. */
};

enum { SS_ONSTACK = 1, SS_DISABLE = 2, MINSIGSTKSZ = 2048 };

/* An alternate stack, on which a handler can run when the usual one is full. */
struct signal_stack {
    uint32_t start, flags, size;
};

/* A code says why a signal was sent. The first three suit any signal, and the others only one. */
enum { SI_USER = 0, SI_KERNEL = 0x80, SI_TKILL = -6 };
enum { SEGV_MAPERR = 1, SEGV_ACCERR = 2, BUS_ADRERR = 2, ILL_ILLOPN = 2, TRAP_TRACE = 2 };
enum { FPE_INTDIV = 1, FPE_FLTDIV = 3, FPE_FLTOVF, FPE_FLTUND, FPE_FLTRES, FPE_FLTINV };
enum { CLD_EXITED = 1, CLD_KILLED = 2 };

/* Why a signal was sent. */
struct signal_cause {
    int32_t code;
    union {
        uint32_t address; /* A fault gives the address as the program wrote it: an offset. */
        uint32_t pid;     /* Other signals name their sender, or the child that has ended. */
    };
    uint32_t uid;
    int32_t status; /* This is a child's exit status, or the signal that killed it. */
};

/* A handler's second argument points to this. It is Linux's siginfo_t. */
struct signal_info {
    int32_t signal, error;
    struct signal_cause cause;
    uint32_t unused[26];
};

/* The registers of the code that a handler has interrupted. This is Linux's struct sigcontext. */
struct signal_registers {
    uint32_t gs, fs, es, ds, edi, esi, ebp, esp, ebx, edx, ecx, eax;
    uint32_t vector, error, eip, cs, eflags, esp_again, ss;
    uint32_t fpu; /* This points to the floating-point registers. */
    uint32_t low_mask, fault_address;
};

/* A handler's third argument points to this. It is Linux's ucontext_t. */
struct signal_context {
    uint32_t flags, link;
    struct signal_stack stack;
    struct signal_registers registers;
    signal_set_t mask;
};
