/* Any bytes as the kernel's options. Those that are accepted must be safe to divide by and call. */
#include "kernel/base/options.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* No policy is run here. */
void page_note_passed(const struct resident_set *set, const struct page *page)
{
    (void)set, (void)page;
}

static struct page *choose(struct resident_set *set)
{
    return set->hand;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    static struct policy policies[] = {{.name = "wsclock", .choose = choose, .is_local = true},
                                       {.name = "clock", .choose = choose, .max_frames = 999},
                                       {.name = "pff"}};

    (void)argc, (void)argv;
    for (size_t i = 0; i < ARRAY_SIZE(policies); i++)
        policy_register(&policies[i]);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *line = strndup((const char *)data, size);
    struct mm_settings default_settings = settings;
    struct options default_options = options;

    if (!options_read(line)) {
        assert(settings.replacement.policy->choose && settings.replacement.frames >= 16);
        assert(settings.tick && settings.cluster && settings.pff_low && settings.pff_high);
        assert(settings.free_high && settings.free_low <= settings.free_high);
    }
    settings = default_settings;
    options = default_options;
    free(line);
    return 0;
}
