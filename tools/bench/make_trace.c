/*
 * make-trace FRAMES REFERENCES: a seeded string, one page to a line, on which LRU with that many
 * frames faults about 5% of the time. One reference in eight is a write.
 */
#include <stdio.h>
#include <stdlib.h>

#include "lib/random.h"

int main(int count, char **words)
{
    if (count != 3) {
        fputs("usage: make-trace FRAMES REFERENCES\n", stderr);
        return 2;
    }

    uint32_t frames = strtoul(words[1], NULL, 10), seed = 1;

    for (unsigned long left = strtoul(words[2], NULL, 10); left > 0; left--) {
        uint32_t among = random_below(&seed, 1000) < 48 ? 10 * frames : frames / 2;
        uint32_t page = random_below(&seed, among);

        printf("%u%s\n", page, random_below(&seed, 8) ? "" : "w");
    }
    return 0;
}
