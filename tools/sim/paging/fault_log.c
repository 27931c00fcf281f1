/* --steps: a line of JSON about each fault. */
#include "paging/fault_log.h"

#include "common/json.h"
#include "paging/page_bits.h"

struct fault_log {
    struct machine *machine;
    struct json json;
    bool is_choosing;

    /* The page that the policy is at, as it found it, and what it has done there. */
    const struct page *visited;
    struct frame_state found;
    unsigned visits;
};

struct fault_log *fault_log_new(struct machine *machine)
{
    struct fault_log *log = allocate(1, sizeof(*log));

    *log = (struct fault_log){machine, .json.file = machine->run->steps};
    return log;
}

static void write_name(struct fault_log *log, uint32_t page)
{
    uint64_t mark = memory_mark();

    json_string(&log->json, "page", stream_page_name(log->machine->run->stream, page));
    memory_release_since(mark);
}

/* Leaves the page's object open. */
static void open_page(struct fault_log *log, const char *key, uint32_t frame,
                      struct frame_state state)
{
    json_open(&log->json, key, '{');
    json_integer(&log->json, "frame", frame);
    write_name(log, state.page);
    json_integer(&log->json, "r", state.referenced);
    json_integer(&log->json, "m", state.modified);
    json_integer(&log->json, "age", log->machine->share->set.now - state.last_use);
    json_integer(&log->json, "counter", state.counter);
}

/* The ring, from the hand on. */
static void write_ring(struct fault_log *log, const char *key)
{
    const struct resident_set *set = &log->machine->share->set;
    const struct page *page = set->hand;

    if (set->size > MOST_ROWS ||
        (set->settings->policy->choose && set->settings->frames > MOST_ROWS))
        return;
    json_open(&log->json, key, '[');
    for (uint32_t left = set->size; left > 0; left--, page = page->next) {
        open_page(log, NULL, page->frame, page_state(page));
        json_close(&log->json, '}');
    }
    json_close(&log->json, ']');
}

void fault_log_begin(struct fault_log *log, struct reference reference)
{
    json_open(&log->json, NULL, '{');
    json_integer(&log->json, "time", log->machine->share->set.now);
    write_name(log, reference.page);
    json_bool(&log->json, "write", reference.is_write);
    write_ring(log, "before");
    json_open(&log->json, "passed", '[');
    log->is_choosing = true;
}

static void end_visit(struct fault_log *log)
{
    if (!log->visited)
        return;
    open_page(log, NULL, log->visited->frame, log->found);
    json_bool(&log->json, "by_hand", log->visits & VISIT_PASSED);
    json_bool(&log->json, "cleared", log->visits & VISIT_CLEARED && log->found.referenced);
    json_bool(&log->json, "write_started", log->visits & VISIT_WROTE && log->found.modified);
    json_close(&log->json, '}');
    log->visited = NULL;
}

void fault_log_visit(struct fault_log *log, const struct page *page, enum visit visit)
{
    if (page != log->visited) {
        end_visit(log);
        log->visited = page;
        log->found = page_state(page);
        log->visits = 0;
    }
    log->visits |= visit;
    if (visit == VISIT_PASSED)
        end_visit(log);
}

void fault_log_victim(struct fault_log *log, const struct page *victim)
{
    end_visit(log);
    json_close(&log->json, ']');
    log->is_choosing = false;
    if (victim) {
        open_page(log, "victim", victim->frame, page_state(victim));
        json_close(&log->json, '}');
    } else {
        json_string(&log->json, "victim", NULL);
    }
    json_string(&log->json, "reason",
                victim ? log->machine->share->set.reason : "a frame was free");
}

void fault_log_end(struct fault_log *log, const struct page *loaded)
{
    if (log->is_choosing)
        fault_log_victim(log, NULL);
    json_integer(&log->json, "frame", loaded->frame);
    json_integer(&log->json, "hand", log->machine->share->set.hand->frame);
    json_integer(&log->json, "writes", log->machine->writes);
    write_ring(log, "ring");
    json_close(&log->json, '}');
}
