/* Writing JSON, one object to a line. KEY is NULL in an array, and for the outermost object. */
#pragma once

#include "common/support.h"

struct json {
    FILE *file;
    unsigned depth;
    bool needs_comma;
};

/* BRACKET is one of { [ and then one of } ]. */
void json_open(struct json *json, const char *key, char bracket);
void json_close(struct json *json, char bracket);

void json_integer(struct json *json, const char *key, uint64_t value);
/* Null unless IS_KNOWN. */
void json_integer_if(struct json *json, const char *key, bool is_known, uint64_t value);
void json_real(struct json *json, const char *key, double value);
void json_bool(struct json *json, const char *key, bool value);
/* Null if VALUE is NULL. */
void json_string(struct json *json, const char *key, const char *value);
