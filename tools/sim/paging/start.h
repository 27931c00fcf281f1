/* --start and --r-bits: the state of the frames before the first reference. */
#pragma once

#include "mm/policy/policy.h"
#include "paging/stream.h"

#define MAX_START_FRAMES 1000
#define MAX_START_TIME   4000000000

struct start_page {
    const char *name;    /* as it was typed */
    const char *counter; /* its digits, or NULL; the policy decides whether they are bits */
    uint32_t id;         /* in the stream */
    uint32_t process, frame;
    bool referenced, modified, has_hand, has_loaded, has_last_use;
    vtime_t loaded, last_use;
};

struct start {
    struct start_page *pages; /* after start_read, in the order of loading */
    uint32_t count;
    uint32_t frames; /* counts the empty ones too */
    vtime_t now;
    uint32_t hand; /* the frame under it */
    bool gives_hand, gives_loading, gives_last_use, gives_counters, gives_r;
};

/* Reads STATE, which is either a column of the table or the path of a CSV file. */
struct start *start_read(const char *state);
/* Sets the time of the state. Refuses a time that is earlier than one in the state. */
void start_set_now(struct start *start, vtime_t now);
/* Opens INPUT on the names of START's pages, and reads them as its first batch. */
void start_open_names(const struct start *start, struct input *input);
/* Makes START's pages known to STREAM, under the ids that INPUT's references to them will have. */
void start_enter_pages(struct start *start, struct input *input, struct stream *stream);

/* For the readers of a state. */

/* Adds the next frame, which WORD describes as the table would: >6*+@20=3, or . if it is empty. */
struct start_page *start_add_frame(struct start *start, const char *word);
/* Reads WORD as a time, or refuses it as WHAT. */
vtime_t start_read_time(const char *what, const char *word);
/* Returns all the text of FILE, which messages call NAME. Refuses a file that is too long. */
char *start_read_text(FILE *file, const char *name);
/* Adds a frame for each row of the CSV file at PATH. */
void start_read_table(struct start *start, const char *path);
