/* Saves floating-point state with fxsave, or with fnsave on a CPU as old as the Pentium. */
#include "arch/fpu.h"

#include "lib/string.h"

enum { CR0_MONITOR = 1 << 1, CR0_EMULATE = 1 << 2, CR0_SWITCHED = 1 << 3, CR0_NATIVE = 1 << 5 };
enum { CR4_FXSAVE = 1 << 9, CR4_SSE_EXCEPTIONS = 1 << 10 };
enum { CPUID_FEATURES = 1, FEATURE_SSE = 1 << 25 };

struct fpu_state fpu_initial_state;

bool cpu_has_sse; /* page.asm reads this too. */

void fpu_init(void)
{
    uint32_t leaf = CPUID_FEATURES, features, control;

    __asm__ volatile("mov %%cr0, %0" : "=r"(control));
    control = (control & ~(CR0_EMULATE | CR0_SWITCHED)) | CR0_MONITOR | CR0_NATIVE;
    __asm__ volatile("mov %0, %%cr0; fninit" : : "r"(control));

    __asm__("cpuid" : "+a"(leaf), "=d"(features) : : "ebx", "ecx");
    cpu_has_sse = features & FEATURE_SSE;
    if (cpu_has_sse) {
        static const uint32_t all_exceptions_masked = 0x1f80;

        __asm__ volatile("mov %%cr4, %0" : "=r"(control));
        __asm__ volatile("mov %0, %%cr4" : : "r"(control | CR4_FXSAVE | CR4_SSE_EXCEPTIONS));
        __asm__ volatile("ldmxcsr %0" : : "m"(all_exceptions_masked));
    }
    fpu_save(&fpu_initial_state);
}

void fpu_save(struct fpu_state *state)
{
    if (cpu_has_sse)
        __asm__ volatile("fxsave %0" : "=m"(*state));
    else
        __asm__ volatile("fnsave %0; frstor %0" : "=m"(*state));
}

/* fninit clears any exception that the last program left pending, which frstor would raise. */
void fpu_restore(const struct fpu_state *state)
{
    if (cpu_has_sse)
        __asm__ volatile("fxrstor %0" : : "m"(*state));
    else
        __asm__ volatile("fninit; frstor %0" : : "m"(*state));
}

void fpu_write_record(struct fpu_record *record)
{
    memset(record, 0, sizeof(*record));
    if (cpu_has_sse)
        fpu_save(&record->rest);
    else
        record->lacks_sse = UINT16_MAX;
    __asm__ volatile("fnsave %0; frstor %0" : "+m"(record->x87));
    record->status = record->x87[1];
}

/* fxrstor faults if MXCSR has a bit that this CPU lacks. fxsave says which bits it has. */
void fpu_load_record(struct fpu_record *record)
{
    enum { MXCSR_AT = 24, KNOWN_BITS_AT = 28, KNOWN_IF_UNSAID = 0xffbf };
    uint32_t mxcsr, known;

    if (cpu_has_sse) {
        memcpy(&known, &fpu_initial_state.bytes[KNOWN_BITS_AT], sizeof(known));
        memcpy(&mxcsr, &record->rest.bytes[MXCSR_AT], sizeof(mxcsr));
        mxcsr &= known ? known : KNOWN_IF_UNSAID;
        memcpy(&record->rest.bytes[MXCSR_AT], &mxcsr, sizeof(mxcsr));
        fpu_restore(&record->rest);
    }
    __asm__ volatile("fninit; frstor %0" : : "m"(record->x87));
}

uint32_t fpu_exceptions(bool of_sse)
{
    enum { ALL = 0x3f, SSE_MASKS_SHIFT = 7 };
    uint16_t status, control;
    uint32_t mxcsr;

    if (of_sse) {
        __asm__ volatile("stmxcsr %0" : "=m"(mxcsr));
        return mxcsr & ~(mxcsr >> SSE_MASKS_SHIFT) & ALL;
    }
    __asm__ volatile("fnstsw %0; fnstcw %1" : "=m"(status), "=m"(control));
    return status & ~control & ALL;
}
