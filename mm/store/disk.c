/* The ramdisk's queue and its timing. The bytes move when a transfer's time is up. */
#include "mm/store/disk.h"

#include "arch/x86.h"
#include "lib/random.h"
#include "mm/base/settings.h"

static struct frame *queue_head, *queue_tail;
static cycles_t head_is_due = END_OF_TIME;
static cycles_t first_page_time, further_page_time;
static uint32_t batch_depth, batch_pages;

/* Processes wait here by frame number, so that a transfer wakes few besides its own. */
static struct list waiters[64];

static struct list *waiters_of(const struct frame *frame)
{
    return &waiters[frame_number(frame) % ARRAY_SIZE(waiters)];
}

void disk_init(void)
{
    first_page_time = (cycles_t)settings.disk_us * cycles_per_ms / 1000;
    further_page_time = first_page_time / 10;
    for (uint32_t i = 0; i < ARRAY_SIZE(waiters); i++)
        list_init(&waiters[i]);
}

cycles_t disk_request_time(uint32_t pages)
{
    return first_page_time + (pages - 1) * further_page_time;
}

static cycles_t time_for(const struct frame *frame)
{
    return frame->opens_request ? first_page_time : further_page_time;
}

static bool fails(uint32_t one_in)
{
    return one_in && random_below(&settings.replacement.random, one_in) == 0;
}

/* Moves the bytes, and returns whether that worked. A file's are in the frame already. */
static bool transfer_bytes(struct frame *frame)
{
    if (frame->transfer != TRANSFER_TO_SWAP) {
        frame->unreadable = fails(settings.fail_reads);
        if (frame->transfer == TRANSFER_FROM_SWAP && !frame->unreadable)
            cpu_copy_page(frame_bytes(frame), slot_bytes(frame->slot));
        return !frame->unreadable;
    }
    if (fails(settings.fail_writes)) {
        frame->dirty = true;
        return false;
    }
    cpu_copy_page(slot_bytes(frame->slot), frame_bytes(frame));
    swap.slots[frame->slot].blank = false;
    return true;
}

static inline void complete(struct frame *frame)
{
    bool worked = transfer_bytes(frame);

    event(EVENT_DISK_DONE, frame_number(frame), frame->transfer, !worked);
    frame->transfer = TRANSFER_NONE;
    wake_all(waiters_of(frame));
    if (frame->users == 0) /* it was leaving: it is freed now, or written again */
        frame_release(frame_hold(frame), NULL);
}

void disk_submit(struct frame *frame, enum transfer transfer)
{
    frame->transfer = transfer;
    frame->opens_request = batch_depth == 0 || batch_pages++ == 0;
    if (frame->opens_request)
        event(EVENT_REQUEST, transfer, 0, 0);
    if (settings.disk_us == 0) {
        complete(frame);
        return;
    }
    frame->next = NULL;
    if (queue_head) {
        queue_tail->next = frame;
    } else {
        queue_head = frame;
        head_is_due = clock_now() + time_for(frame);
    }
    queue_tail = frame;
}

void disk_open_batch(void)
{
    if (batch_depth++ == 0)
        batch_pages = 0;
}

void disk_close_batch(void)
{
    batch_depth--;
}

void disk_sleep_on(const struct frame *frame)
{
    sleep_on(waiters_of(frame));
}

cycles_t disk_next_interrupt(void)
{
    return head_is_due;
}

void disk_interrupt(cycles_t now)
{
    while (queue_head && head_is_due <= now) {
        struct frame *frame = queue_head;

        queue_head = frame->next;
        head_is_due = queue_head ? head_is_due + time_for(queue_head) : END_OF_TIME;
        complete(frame);
    }
}
