/* The buffer of events, and their counts. */
#include "mm/base/event.h"

#include "mm/base/services.h"

struct event event_buffer[EVENT_BUFFER_LENGTH], *event_next = event_buffer;
struct event_counts event_totals, *event_account;

void event_flush(void)
{
    host_send_events(event_buffer, (event_next - event_buffer) * sizeof(struct event));
    event_next = event_buffer;
}
