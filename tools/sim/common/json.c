/* Writing JSON, one object to a line. */
#include "common/json.h"

#include <math.h>

static void begin(struct json *json, const char *key)
{
    if (json->needs_comma)
        fputs(", ", json->file);
    if (key)
        fprintf(json->file, "\"%s\": ", key);
    json->needs_comma = true;
}

void json_open(struct json *json, const char *key, char bracket)
{
    begin(json, key);
    fputc(bracket, json->file);
    json->depth++;
    json->needs_comma = false;
}

void json_close(struct json *json, char bracket)
{
    fputc(bracket, json->file);
    json->needs_comma = --json->depth > 0;
    if (json->depth == 0)
        fputc('\n', json->file);
}

void json_integer(struct json *json, const char *key, uint64_t value)
{
    begin(json, key);
    fprintf(json->file, "%" PRIu64, value);
}

void json_integer_if(struct json *json, const char *key, bool is_known, uint64_t value)
{
    if (is_known)
        json_integer(json, key, value);
    else
        json_string(json, key, NULL);
}

void json_real(struct json *json, const char *key, double value)
{
    begin(json, key);
    fprintf(json->file, value == floor(value) ? "%.0f" : "%.12g", value);
}

void json_bool(struct json *json, const char *key, bool value)
{
    begin(json, key);
    fputs(value ? "true" : "false", json->file);
}

void json_string(struct json *json, const char *key, const char *value)
{
    begin(json, key);
    if (!value) {
        fputs("null", json->file);
        return;
    }
    fputc('"', json->file);
    for (; *value; value++) {
        if (*value == '"' || *value == '\\' || (unsigned char)*value < ' ')
            fprintf(json->file, "\\u%04x", *value);
        else
            fputc(*value, json->file);
    }
    fputc('"', json->file);
}
