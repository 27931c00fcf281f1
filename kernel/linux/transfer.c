/* Reading, writing and seeking. A transfer that fails part way returns what it had done. */
#include "kernel/console.h"
#include "kernel/host.h"
#include "kernel/linux/calls.h"
#include "kernel/scheduler.h"

enum { CHUNK_SIZE = 2048, LONGEST_STRETCH = 16 * PAGE_SIZE, MAX_PIECES = 1024 };

/* So much of SIZE bytes at ADDRESS as lies in one page and fits in a chunk. */
static uint32_t next_chunk(user_t address, uint32_t size)
{
    return MIN(MIN(size, (uint32_t)CHUNK_SIZE), PAGE_SIZE - address % PAGE_SIZE);
}

/* One call may move a gigabyte, and must not keep the CPU all that while. */
static void give_way_now_and_then(uint32_t done, uint32_t chunk)
{
    if (done % LONGEST_STRETCH + chunk >= LONGEST_STRETCH)
        scheduler_give_way();
}

static int32_t read_file(struct file file, uint64_t position, user_t buffer, uint32_t size)
{
    uint32_t done = 0;

    size = position < file.size ? MIN(size, file.size - position) : 0;
    for (uint32_t chunk; done < size; done += chunk) {
        chunk = next_chunk(buffer + done, size - done);
        give_way_now_and_then(done, chunk);
        if (copy_to_user(buffer + done, file.bytes + position + done, chunk) < 0)
            return done ? (int32_t)done : -EFAULT;
    }
    return done;
}

/* What has been taken from the input cannot be put back, so each place is checked first. */
static int32_t read_input(user_t buffer, uint32_t size)
{
    char chunk[CHUNK_SIZE];
    uint32_t done = 0;

    while (done < size && (done == 0 || console_has_more())) {
        uint32_t wanted = next_chunk(buffer + done, size - done);
        int32_t count =
            user_can_write(buffer + done, wanted) ? console_read(chunk, wanted) : -EFAULT;

        if (count > 0 && copy_to_user(buffer + done, chunk, count) < 0)
            count = -EFAULT;
        if (count <= 0)
            return done ? (int32_t)done : count;
        done += count;
    }
    return done;
}

int32_t sys_read(uint32_t number, user_t buffer, uint32_t size)
{
    struct open_file *open = descriptor_find(number);

    if (!open || open->mode == O_WRONLY)
        return -EBADF;
    if (open->stream == STREAM_INPUT)
        return read_input(buffer, size);

    /* The position moves first, because a copy may sleep while another process reads on. */
    uint64_t position = open->position;
    uint32_t claimed = position < open->file.size ? MIN(size, open->file.size - position) : 0;

    open->position += claimed;
    int32_t count = read_file(open->file, position, buffer, claimed);

    if (open->position == position + claimed)
        open->position = position + MAX(count, 0);
    return count;
}

int32_t sys_pread64(uint32_t number, user_t buffer, uint32_t size, int64_t position)
{
    const struct open_file *open = descriptor_find(number);

    if (position < 0)
        return -EINVAL;
    if (!open)
        return -EBADF;
    return open->stream <= STREAM_ERRORS ? -ESPIPE : read_file(open->file, position, buffer, size);
}

int32_t sys_write(uint32_t number, user_t buffer, uint32_t size)
{
    const struct open_file *open = descriptor_find(number);
    char chunk[CHUNK_SIZE];
    uint32_t done = 0;

    if (!open || open->mode == O_RDONLY)
        return -EBADF;
    if (!is_in_user_space(buffer, size))
        return -EFAULT;
    if (open->stream == STREAM_NULL)
        return size;
    /* A short write goes in one piece, so that the lines of two processes do not mix. */
    for (uint32_t count; done < size && !current->fatal_signal; done += count) {
        count = size <= sizeof(chunk) ? size : next_chunk(buffer + done, size - done);
        give_way_now_and_then(done, count);
        if (copy_from_user(chunk, buffer + done, count) < 0)
            return done ? (int32_t)done : -EFAULT;
        host_send(open->stream == STREAM_OUTPUT ? MESSAGE_OUTPUT : MESSAGE_ERRORS, chunk, count);
    }
    return done;
}

static int32_t transfer_pieces(int32_t (*transfer)(uint32_t, user_t, uint32_t), uint32_t number,
                               user_t pieces, uint32_t count)
{
    int32_t done = transfer(number, 0, 0);

    if (done < 0 || count > MAX_PIECES)
        return done < 0 ? done : -EINVAL;
    for (uint32_t i = 0; i < count; i++) {
        struct {
            user_t buffer;
            int32_t size;
        } piece;
        int32_t result = copy_from_user(&piece, pieces + i * sizeof(piece), sizeof(piece));

        if (result == 0)
            result = piece.size < 0 || piece.size > INT32_MAX - done
                         ? -EINVAL
                         : transfer(number, piece.buffer, piece.size);
        if (result < 0)
            return done ? done : result;
        done += result;
        if (result < piece.size)
            break;
    }
    return done;
}

int32_t sys_readv(uint32_t number, user_t pieces, uint32_t count)
{
    return transfer_pieces(sys_read, number, pieces, count);
}

int32_t sys_writev(uint32_t number, user_t pieces, uint32_t count)
{
    return transfer_pieces(sys_write, number, pieces, count);
}

static int64_t seek(uint32_t number, uint64_t offset, uint32_t whence)
{
    struct open_file *open = descriptor_find(number);

    if (!open)
        return -EBADF;
    if (open->stream <= STREAM_ERRORS)
        return -ESPIPE;
    int64_t position = offset + (whence == SEEK_CUR   ? open->position
                                 : whence == SEEK_END ? open->file.size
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
