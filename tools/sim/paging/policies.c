/* The policies of mm/policy/, as the command line knows them. */
#include "paging/policies.h"

#include <assert.h>
#include <string.h>
#include <strings.h>

#include "common/json.h"

#define MAX_POLICIES 255

const char *policy_names[MAX_POLICIES + 1];

static void check_policies(void)
{
    for (const struct policy *policy = policy_list; policy; policy = policy->next) {
        if (!policy->summary || !(policy->choose || policy->drop))
            refuse("the policy %s needs a .summary and a .choose in %s", policy->name,
                   policy->file);
        for (const struct policy *other = policy->next; other; other = other->next)
            if (strcasecmp(policy->name, other->name) == 0)
                refuse("%s and %s both define the policy %s; change the name in POLICY(...) in one "
                       "of them",
                       policy->file, other->file, policy->name);
    }
}

void policies_init(void)
{
    size_t count = 0;

    check_policies();
    for (const struct policy *policy = policy_list; policy; policy = policy->next) {
        assert(count < MAX_POLICIES);
        policy_names[count++] = policy->name;
    }
}

const struct policy *policies_at(uint64_t place)
{
    return policy_find(policy_names[place]);
}

uint64_t policies_place(const char *name)
{
    uint64_t place = 0;

    while (strcmp(policy_names[place], name) != 0)
        place++;
    return place;
}

void policies_print_help(void)
{
    puts("\npolicies:");
    for (const struct policy *policy = policy_list; policy; policy = policy->next)
        printf("  %-15s %s\n", policy->name, policy->summary);
}

void policies_command(char **words)
{
    struct json json = {.file = stdout};

    if (*words)
        refuse("policies takes no arguments");
    check_policies();
    for (const struct policy *policy = policy_list; policy; policy = policy->next) {
        json_open(&json, NULL, '{');
        json_string(&json, "name", policy->name);
        json_string(&json, "summary", policy->summary);
        json_bool(&json, "fixed", policy->choose);
        json_bool(&json, "needs_future", policy->needs_future);
        json_bool(&json, "is_local", policy->is_local);
        json_bool(&json, "sees_each_reference", policy->use);
        json_bool(&json, "has_last_use", policy->shows & SHOWS_LAST_USE);
        json_bool(&json, "has_counter", policy->shows & (SHOWS_COUNTER | SHOWS_COUNTER_BITS));
        json_bool(&json, "has_hand", policy->shows & SHOWS_HAND);
        json_integer(&json, "max_frames", policy->max_frames);
        json_close(&json, '}');
    }
}
