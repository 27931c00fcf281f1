/* Traces that are made on the spot, so that a lesson needs no file. */
#include "input/examples.h"

#include <string.h>

#include "common/arguments.h"
#include "lib/random.h"

#define CODE  0x00400000U
#define DATA  0x10000000U
#define HEAP  0x20000000U
#define STACK 0xbfff0000U

enum { SIDE = 256, CELL = 8 };

static void touch(FILE *trace, char access, uint32_t address, unsigned size)
{
    fprintf(trace, "%c %08x,%u\n", access, address, size);
}

/* Fills a 256 by 256 matrix of doubles in the order in which it is stored. */
static void rows(FILE *trace)
{
    for (unsigned i = 0; i < SIDE * SIDE; i++)
        touch(trace, 'S', DATA + i * CELL, CELL);
}

/* Fills the same matrix a column at a time. */
static void columns(FILE *trace)
{
    for (unsigned i = 0; i < SIDE * SIDE; i++)
        touch(trace, 'S', DATA + (i % SIDE * SIDE + i / SIDE) * CELL, CELL);
}

/* Reads an array of 256 KiB 16 times over, a cache line at a time. */
static void loop(FILE *trace)
{
    for (unsigned i = 0; i < 16 * 4096; i++)
        touch(trace, 'L', DATA + i % 4096 * 64, 64);
}

/* Runs a loop of code, uses its stack, scans an array, and visits records scattered over a heap. */
static void program(FILE *trace)
{
    enum { STEPS = 32768, RECORDS = 256, IN_USE = 24, RECORD_SIZE = 256, RECORD_SPACING = 20480 };
    uint32_t seed = 1;

    for (unsigned step = 0; step < STEPS; step++) {
        unsigned record = step / (STEPS / RECORDS) + random_below(&seed, IN_USE);

        touch(trace, 'I', CODE + step * 16 % 6144, 16);
        touch(trace, 'S', STACK + random_below(&seed, 64) * 16, 16);
        touch(trace, 'L', DATA + step * 32, 32);
        touch(trace, 'L', HEAP + record * RECORD_SPACING + step * 32 % RECORD_SIZE, 32);
    }
}

FILE *example_open(const char *name)
{
    static const struct {
        const char *name;
        void (*write)(FILE *trace);
    } examples[] = {{"rows", rows}, {"columns", columns}, {"loop", loop}, {"program", program}};
    char *names = NULL;

    for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
        if (strcmp(name, examples[i].name) == 0) {
            FILE *trace = file_in_memory();

            examples[i].write(trace);
            return file_of_string(file_contents(trace));
        }
        text_append(&names, ", ", EXAMPLE_PREFIX "%s", examples[i].name);
    }
    refuse("there is no example '%s'; choose from %s", shown(name), names);
}
