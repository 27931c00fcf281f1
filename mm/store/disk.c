/* Keeps the ramdisk's queue and its timing. The bytes move only when a transfer's time is up. */
#include "mm/store/disk.h"

#include "arch/x86.h"
#include "lib/panic.h"
#include "lib/random.h"
#include "mm/base/event.h"
#include "mm/base/settings.h"

static struct frame *queue_head, *queue_tail;
static cycles_t head_is_due = END_OF_TIME;
static cycles_t first_page_time, further_page_time;

/*
 * How many calls of disk_begin_request have not been ended, and whether their request has a page.
 */
static uint32_t request_depth;
static bool request_has_begun;

void disk_init(void)
{
    first_page_time = (cycles_t)settings.disk_us * cycles_per_ms / 1000;
    further_page_time = first_page_time / 10;
}

cycles_t disk_request_time(uint32_t pages)
{
    return first_page_time + (pages - 1) * further_page_time;
}

static cycles_t time_for(const struct frame *frame)
{
    return frame->opens_request ? first_page_time : further_page_time;
}

bool disk_submit(struct frame *frame)
{
    frame->opens_request = !request_has_begun;
    request_has_begun = request_depth > 0;
    if (frame->opens_request)
        event(EVENT_REQUEST, disk_work_of(frame), 0, 0);
    if (settings.disk_us == 0)
        return false;
    frame->next = NULL;
    if (queue_head) {
        queue_tail->next = frame;
    } else {
        queue_head = frame;
        head_is_due = clock_now() + time_for(frame);
    }
    queue_tail = frame;
    return true;
}

void disk_begin_request(void)
{
    request_depth++;
}

void disk_end_request(void)
{
    if (--request_depth == 0)
        request_has_begun = false;
}

cycles_t disk_next_due(void)
{
    return head_is_due;
}

struct frame *disk_take_next(void)
{
    struct frame *frame = queue_head;

    ASSERT(frame);
    queue_head = frame->next;
    head_is_due = queue_head ? head_is_due + time_for(queue_head) : END_OF_TIME;
    return frame;
}

/* The tests can make one transfer in ONE_IN fail, to see that the kernel copes. */
static bool is_told_to_fail(uint32_t one_in)
{
    return one_in && random_below(&settings.replacement.random, one_in) == 0;
}

bool disk_move_bytes(struct frame *frame)
{
    if (is_told_to_fail(frame_is_being_read(frame) ? settings.fail_reads : settings.fail_writes))
        return false;
    if (frame_is_being_read(frame)) {
        slot_copy_to(frame_bytes(frame), frame->slot);
    } else {
        cpu_copy_page(slot_bytes(frame->slot), frame_bytes(frame));
        swap.slots[frame->slot].blank = false;
    }
    return true;
}
