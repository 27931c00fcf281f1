/* Passes bytes from writers to readers through a ring. */
#include "kernel/file/pipe.h"

#include "kernel/file/waiters.h"
#include "kernel/schedule/signal.h"
#include "lib/linux.h"
#include "lib/string.h"

static SLAB(pipe_slab, struct pipe);

struct pipe *pipe_create(void)
{
    struct pipe *pipe = slab_allocate(&pipe_slab);

    if (pipe) {
        *pipe = (struct pipe){.readers = 1, .writers = 1, .label = label_create(MODE_PIPE | 0600)};
        list_init(&pipe->waiters);
    }
    return pipe;
}

void pipe_count_ends(struct pipe *pipe, int readers, int writers)
{
    pipe->readers += readers;
    pipe->writers += writers;
    waiters_wake(&pipe->waiters);
    if (pipe->readers > 0 || pipe->writers > 0)
        return;
    for (uint32_t i = 0; i < ARRAY_SIZE(pipe->blocks); i++)
        if (pipe->blocks[i])
            block_free(pipe->blocks[i]);
    slab_free(&pipe_slab, pipe);
}

static char **block_at(struct pipe *pipe, uint32_t place)
{
    return &pipe->blocks[place % PIPE_SIZE / BLOCK_SIZE];
}

/* Returns 0 after a sleep that something in the pipe has ended, or else a negated error. */
static int32_t wait_for_change(struct pipe *pipe, bool may_sleep)
{
    if (!may_sleep)
        return -EAGAIN;
    return waiters_sleep(&pipe->waiters, END_OF_TIME) ? 0 : -EINTR;
}

int32_t pipe_read(struct pipe *pipe, char *buffer, uint32_t size, bool may_sleep)
{
    while (pipe->size == 0 && pipe->writers > 0) {
        int32_t error = wait_for_change(pipe, may_sleep);

        if (error)
            return error;
    }
    size = MIN(size, pipe->size);
    for (uint32_t done = 0, part; done < size; done += part) {
        uint32_t from = pipe->start + done;

        part = MIN(size - done, BLOCK_SIZE - from % BLOCK_SIZE);
        memcpy(buffer + done, *block_at(pipe, from) + from % BLOCK_SIZE, part);
    }
    pipe->size -= size;
    /* An empty pipe starts afresh, so that one which never holds much needs only one block. */
    pipe->start = pipe->size ? (pipe->start + size) % PIPE_SIZE : 0;
    waiters_wake(&pipe->waiters);
    return size;
}

int32_t pipe_write(struct pipe *pipe, const char *buffer, uint32_t size, bool may_sleep)
{
    while (pipe->size + size > PIPE_SIZE && pipe->readers > 0) {
        int32_t error = wait_for_change(pipe, may_sleep);

        if (error)
            return error;
    }
    if (pipe->readers == 0) {
        signal_send(current, SIGPIPE);
        return -EPIPE;
    }
    for (uint32_t done = 0, part; done < size; done += part) {
        uint32_t to = pipe->start + pipe->size + done;
        char **block = block_at(pipe, to);

        if (!*block)
            *block = block_allocate();
        if (!*block)
            return -ENOMEM;
        part = MIN(size - done, BLOCK_SIZE - to % BLOCK_SIZE);
        memcpy(*block + to % BLOCK_SIZE, buffer + done, part);
    }
    pipe->size += size;
    waiters_wake(&pipe->waiters);
    return 0;
}
