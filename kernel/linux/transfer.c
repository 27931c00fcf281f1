/*
 * The system calls that read, write and seek. A transfer that fails part of the way returns the
 * number of bytes that it had moved.
 */
#include "kernel/base/host.h"
#include "kernel/file/console.h"
#include "kernel/linux/buffers.h"
#include "kernel/linux/calls.h"

/* Bytes to and from the console pass through the kernel's stack, this many at a time. */
enum { CHUNK_SIZE = 2048 };

/* Returns the result of a transfer that has met ERROR: the bytes moved, or ERROR if none were. */
static int32_t done_or(const struct buffers *buffers, int32_t error)
{
    return buffers->done ? (int32_t)buffers->done : error;
}

/* Returns how many bytes a read into BUFFERS will find at POSITION. /dev/null is an empty file. */
static uint32_t bytes_to_read(const struct file *file, uint64_t position,
                              const struct buffers *buffers)
{
    return file && position < file->size ? MIN(buffers->left, file->size - position) : 0;
}

static int32_t read_file(const struct file *file, uint64_t position, struct buffers *buffers)
{
    uint32_t size = bytes_to_read(file, position, buffers);

    while (buffers->done < size) {
        struct piece to = buffers_peek(buffers, size - buffers->done);

        if (copy_to_user(to.address, file->archive_bytes + position + buffers->done, to.size) < 0)
            return done_or(buffers, -EFAULT);
        buffers_advance(buffers, to.size);
    }
    return size;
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
        return read_input(buffers);

    /* The position moves first, because a copy may sleep while another process reads on. */
    uint64_t position = open->position;
    uint32_t expected = bytes_to_read(open->file, position, buffers);

    open->position += expected;
    int32_t count = read_file(open->file, position, buffers);

    if (open->position == position + expected)
        open->position = position + MAX(count, 0);
    return count;
}

/* Fills CHUNK from BUFFERS until it has SIZE bytes or a copy fails. Returns how many it has. */
static uint32_t gather(char *chunk, uint32_t size, struct buffers *buffers)
{
    uint32_t count = 0;

    while (count < size) {
        struct piece from = buffers_peek(buffers, size - count);

        if (copy_from_user(chunk + count, from.address, from.size) < 0)
            break;
        count += from.size;
        buffers_advance(buffers, from.size);
    }
    return count;
}

/* A write that fits in a chunk goes whole or not at all, so that processes' lines do not mix. */
static int32_t write_output(enum message_kind kind, struct buffers *buffers)
{
    char chunk[CHUNK_SIZE];
    bool must_be_whole = buffers->left <= sizeof(chunk);

    while (buffers->left > 0) {
        uint32_t wanted = MIN(buffers->left, sizeof(chunk));
        uint32_t count = gather(chunk, wanted, buffers);

        if (count < wanted && must_be_whole)
            return -EFAULT;
        if (count > 0)
            host_send(kind, chunk, count);
        if (count < wanted)
            return done_or(buffers, -EFAULT);
    }
    return buffers->done;
}

static int32_t write_to(struct open_file *open, struct buffers *buffers)
{
    if (!buffers_are_in_user_space(buffers))
        return -EFAULT;
    if (open->stream == STREAM_NULL)
        return buffers->left;
    return write_output(open->stream == STREAM_OUTPUT ? MESSAGE_OUTPUT : MESSAGE_ERRORS, buffers);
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
    if (open && open->stream <= STREAM_ERRORS)
        return -ESPIPE;
    buffers_from_one(&buffers, buffer, size);
    return open && open_for_reading(open) ? read_file(open->file, position, &buffers) : -EBADF;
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
    if (open->stream <= STREAM_ERRORS)
        return -ESPIPE;
    if (open->stream == STREAM_NULL)
        return whence <= SEEK_END ? 0 : -EINVAL;
    int64_t position = offset + (whence == SEEK_CUR   ? open->position
                                 : whence == SEEK_END ? open->file->size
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
