/*
 * The system calls that read, write and seek. A transfer that fails part of the way returns the
 * number of bytes that it had moved.
 */
#include "kernel/base/host.h"
#include "kernel/base/random_word.h"
#include "kernel/file/console.h"
#include "kernel/file/pipe.h"
#include "kernel/file/proc_text.h"
#include "kernel/linux/buffers.h"
#include "kernel/linux/file_calls.h"
#include "kernel/schedule/scheduler.h"
#include "lib/string.h"
#include "mm/paging/pin.h"

/*
 * A copy to or from the program may sleep, and a file's page may move meanwhile. So bytes pass
 * through the kernel's stack, this many at a time. Those of a pipe pass through a block instead.
 */
enum { CHUNK_SIZE = 2048 };

/* Processes wait here for another's write to a file to end. */
static LIST(waiting_writers);

/* Returns the result of a transfer that has met ERROR: the bytes moved, or ERROR if none were. */
static int32_t done_or(const struct buffers *buffers, int32_t error)
{
    return buffers->done ? (int32_t)buffers->done : error;
}

static bool may_sleep(const struct open_file *open)
{
    return !(open->flags & O_NONBLOCK);
}

static bool has_positions(const struct open_file *open)
{
    return !open_is_console(open) && !open->pipe;
}

/* Fills CHUNK with up to SIZE bytes that OPEN has at POSITION. Returns how many it has. */
static uint32_t fetch(const struct open_file *open, uint64_t position, char *chunk, uint32_t size)
{
    switch (open->stream) {
    case STREAM_FILE:
        return file_read(open->file, position, chunk, size);
    case STREAM_ZEROS:
        memset(chunk, 0, size);
        return size;
    case STREAM_RANDOM:
        for (uint32_t i = 0; i < size; i++)
            chunk[i] = (char)random_word();
        return size;
    case STREAM_MAPS:
    case STREAM_STATM:
        return proc_text_read(open, position, chunk, size);
    default:
        return 0;
    }
}

/* Reads at most MOST bytes from a stream that has positions. */
static int32_t read_at(const struct open_file *open, uint64_t position, uint32_t most,
                       struct buffers *buffers)
{
    char chunk[CHUNK_SIZE];

    if (open->stream == STREAM_FOLDER)
        return -EISDIR;
    while (buffers->done < most) {
        uint32_t count =
            fetch(open, position + buffers->done, chunk, MIN(most - buffers->done, sizeof(chunk)));

        if (count == 0)
            break;
        if (buffers_scatter(buffers, chunk, count) < count)
            return done_or(buffers, -EFAULT);
    }
    return buffers->done;
}

/* Bytes taken from a pipe cannot be put back, so only as many are taken as have a place to go. */
static int32_t read_pipe(const struct open_file *open, char *block, struct buffers *buffers)
{
    while (buffers->left > 0 && (buffers->done == 0 || open->pipe->size > 0)) {
        uint32_t room = buffers_writable(buffers, BLOCK_SIZE);
        int32_t count = room ? pipe_read(open->pipe, block, room, may_sleep(open)) : -EFAULT;

        if (count > 0 && buffers_scatter(buffers, block, count) < (uint32_t)count)
            count = -EFAULT;
        if (count <= 0)
            return done_or(buffers, count);
    }
    return buffers->done;
}

static int32_t write_pipe(const struct open_file *open, char *block, struct buffers *buffers)
{
    while (buffers->left > 0) {
        uint32_t written = buffers->done, size = MIN(buffers->left, (uint32_t)PIPE_WHOLE_WRITE);
        int32_t error = buffers_gather(buffers, block, size) < size
                            ? -EFAULT
                            : pipe_write(open->pipe, block, size, may_sleep(open));

        if (error)
            return written ? (int32_t)written : error;
    }
    return buffers->done;
}

static int32_t through_block(int32_t (*transfer)(const struct open_file *, char *,
                                                 struct buffers *),
                             const struct open_file *open, struct buffers *buffers)
{
    char *block = block_allocate();

    if (!block)
        return -ENOMEM;
    int32_t result = transfer(open, block, buffers);

    block_free(block);
    return result;
}

/* Reads standard input. Bytes taken from it cannot be put back, so each place is checked first. */
static int32_t read_input(struct buffers *buffers)
{
    char chunk[CHUNK_SIZE];

    while (buffers->left > 0 && (buffers->done == 0 || console_has_more())) {
        struct piece to = buffers_peek(buffers, sizeof(chunk));
        int32_t count =
            user_can_write(to.address, to.size) ? console_read(chunk, to.size) : -EFAULT;

        if (count > 0 && copy_to_user(to.address, chunk, count) < 0)
            count = -EFAULT;
        if (count <= 0)
            return done_or(buffers, count);
        buffers_advance(buffers, count);
    }
    return buffers->done;
}

static int32_t read_from(struct open_file *open, struct buffers *buffers)
{
    if (open->stream == STREAM_INPUT)
        return may_sleep(open) || console_is_ready() ? read_input(buffers) : -EAGAIN;
    if (open->pipe)
        return through_block(read_pipe, open, buffers);

    /* The position moves first, because a copy may sleep while another process reads on. */
    uint64_t position = open->position;
    uint32_t expected = buffers->left;

    if (open->file)
        expected = position < open->file->size ? MIN(expected, open->file->size - position) : 0;
    open->position += expected;
    int32_t count = read_at(open, position, expected, buffers);

    if (open->position == position + expected)
        open->position = position + MAX(count, 0);
    return count;
}

/* A write that fits in a chunk goes whole or not at all, so that processes' lines do not mix. */
static int32_t write_output(enum message_kind kind, struct buffers *buffers)
{
    char chunk[CHUNK_SIZE];
    bool must_be_whole = buffers->left <= sizeof(chunk);

    while (buffers->left > 0) {
        uint32_t wanted = MIN(buffers->left, sizeof(chunk));
        uint32_t count = buffers_gather(buffers, chunk, wanted);

        if (count < wanted && must_be_whole)
            return -EFAULT;
        if (count > 0)
            host_send(kind, chunk, count);
        if (count < wanted)
            return done_or(buffers, -EFAULT);
    }
    return buffers->done;
}

/* No chunk crosses the end of a page, so a write that fills swap uses the last slot to its end. */
static int32_t write_chunks(struct file *file, uint64_t position, struct buffers *buffers)
{
    char chunk[CHUNK_SIZE];

    while (buffers->left > 0) {
        uint32_t written = buffers->done;
        uint32_t wanted =
            MIN(buffers->left, CHUNK_SIZE - (uint32_t)(position + written) % CHUNK_SIZE);
        uint32_t count = buffers_gather(buffers, chunk, wanted);

        if (!file_write(file, position + written, chunk, count))
            return written ? (int32_t)written : -ENOSPC;
        if (count < wanted)
            return done_or(buffers, -EFAULT);
    }
    return buffers->done;
}

/*
 * Writes at *POSITION, and moves that on. A file has one writer at a time, so that the bytes of one
 * call stay together. The others wait only for that writer's page faults and time slices.
 */
static int32_t write_file(const struct open_file *open, uint64_t *position, struct buffers *buffers)
{
    struct file *file = open->file;

    while (file->is_being_written) {
        pin_stop(current->d_space);
        sleep_on(&waiting_writers);
    }
    file->is_being_written = true;
    uint64_t start = open->flags & O_APPEND ? file->size : *position;
    int32_t count = write_chunks(file, start, buffers);

    if (count > 0)
        *position = start + count;
    file->is_being_written = false;
    wake_all(&waiting_writers);
    return count;
}

static int32_t write_at(const struct open_file *open, uint64_t *position, struct buffers *buffers)
{
    if (!buffers_are_in_user_space(buffers))
        return -EFAULT;
    if (open->file)
        return write_file(open, position, buffers);
    if (open->pipe)
        return through_block(write_pipe, open, buffers);
    if (!open_is_console(open))
        return buffers->left;
    return write_output(open->stream == STREAM_OUTPUT ? MESSAGE_OUTPUT : MESSAGE_ERRORS, buffers);
}

static int32_t write_to(struct open_file *open, struct buffers *buffers)
{
    return write_at(open, &open->position, buffers);
}

int32_t sys_read(uint32_t number, user_t buffer, uint32_t size)
{
    struct open_file *open = descriptor_find(number);
    struct buffers buffers;

    buffers_from_one(&buffers, buffer, size);
    return open && open_for_reading(open) ? read_from(open, &buffers) : -EBADF;
}

int32_t sys_write(uint32_t number, user_t buffer, uint32_t size)
{
    struct open_file *open = descriptor_find(number);
    struct buffers buffers;

    buffers_from_one(&buffers, buffer, size);
    return open && open_for_writing(open) ? write_to(open, &buffers) : -EBADF;
}

int32_t sys_pread64(uint32_t number, user_t buffer, uint32_t size, int64_t position)
{
    const struct open_file *open = descriptor_find(number);
    struct buffers buffers;

    if (position < 0)
        return -EINVAL;
    if (open && !has_positions(open))
        return -ESPIPE;
    buffers_from_one(&buffers, buffer, size);
    return open && open_for_reading(open) ? read_at(open, position, buffers.left, &buffers)
                                          : -EBADF;
}

int32_t sys_pwrite64(uint32_t number, user_t buffer, uint32_t size, uint64_t position)
{
    const struct open_file *open = descriptor_find(number);
    struct buffers buffers;

    if (position > INT64_MAX)
        return -EINVAL;
    if (open && !has_positions(open))
        return -ESPIPE;
    buffers_from_one(&buffers, buffer, size);
    return open && open_for_writing(open) ? write_at(open, &position, &buffers) : -EBADF;
}

static int32_t transfer_list(int32_t (*transfer)(struct open_file *, struct buffers *),
                             struct open_file *open, user_t list, uint32_t count)
{
    struct buffers buffers;
    int32_t error = buffers_from_list(&buffers, list, count);
    int32_t result = error ? error : transfer(open, &buffers);

    buffers_release(&buffers);
    return result;
}

int32_t sys_readv(uint32_t number, user_t pieces, uint32_t count)
{
    struct open_file *open = descriptor_find(number);

    return open && open_for_reading(open) ? transfer_list(read_from, open, pieces, count) : -EBADF;
}

int32_t sys_writev(uint32_t number, user_t pieces, uint32_t count)
{
    struct open_file *open = descriptor_find(number);

    return open && open_for_writing(open) ? transfer_list(write_to, open, pieces, count) : -EBADF;
}

static int64_t seek(uint32_t number, uint64_t offset, uint32_t whence)
{
    struct open_file *open = descriptor_find(number);

    if (!open)
        return -EBADF;
    if (!has_positions(open))
        return -ESPIPE;
    if (open->stream == STREAM_NULL || open->stream == STREAM_ZEROS ||
        open->stream == STREAM_RANDOM)
        return whence <= SEEK_END ? 0 : -EINVAL;
    int64_t position = offset + (whence == SEEK_CUR                 ? open->position
                                 : whence == SEEK_END && open->file ? open->file->size
                                                                    : 0);

    if (whence > SEEK_END || position < 0)
        return -EINVAL;
    open->position = position;
    return position;
}

int32_t sys_lseek(uint32_t number, int32_t offset, uint32_t whence)
{
    int64_t position = seek(number, (int64_t)offset, whence);

    return position > INT32_MAX ? -EOVERFLOW : position;
}

int32_t sys_llseek(uint32_t number, uint32_t high, uint32_t low, user_t result, uint32_t whence)
{
    int64_t position = seek(number, (uint64_t)high << 32 | low, whence);

    return position < 0 ? position : copy_to_user(result, &position, sizeof(position));
}
