/* Keeps the place that a read or a write has reached in a program's memory. */
#include "kernel/linux/buffers.h"

#include "kernel/schedule/scheduler.h"
#include "lib/linux.h"
#include "lib/panic.h"
#include "mm/base/heap.h"

enum { MAX_PIECES = 1024, LONGEST_STRETCH = 16 * PAGE_SIZE };
/* As on Linux, a longer transfer is cut to this, so that its result cannot look like an error. */
enum { LONGEST_TRANSFER = 0x7ffff000 };

_Static_assert(MAX_PIECES * sizeof(struct piece) <= BLOCK_SIZE, "a list must fit in a block");

static void start_empty(struct buffers *buffers)
{
    buffers->pieces = buffers->next = buffers->few;
    buffers->done = buffers->left = 0;
}

/* Adds PIECE to the bytes that are left, and shortens it if the transfer would be too long. */
static void count_in(struct buffers *buffers, struct piece *piece)
{
    piece->size = MIN(piece->size, LONGEST_TRANSFER - buffers->left);
    buffers->left += piece->size;
}

void buffers_from_one(struct buffers *buffers, user_t address, uint32_t size)
{
    start_empty(buffers);
    buffers->few[0] = (struct piece){address, size};
    count_in(buffers, &buffers->few[0]);
}

int32_t buffers_from_list(struct buffers *buffers, user_t list, uint32_t count)
{
    start_empty(buffers);
    if (count > MAX_PIECES)
        return -EINVAL;
    if (count > FEW_PIECES) {
        struct piece *block = block_allocate();

        if (!block)
            return -ENOMEM;
        buffers->pieces = buffers->next = block;
    }
    if (count > 0 && copy_from_user(buffers->pieces, list, count * sizeof(struct piece)) < 0)
        return -EFAULT;
    for (struct piece *piece = buffers->pieces; piece < buffers->pieces + count; piece++) {
        if (piece->size > INT32_MAX)
            return -EINVAL;
        count_in(buffers, piece);
    }
    return 0;
}

void buffers_release(struct buffers *buffers)
{
    if (buffers->pieces != buffers->few)
        block_free(buffers->pieces);
}

bool buffers_are_in_user_space(const struct buffers *buffers)
{
    const struct piece *piece = buffers->next;

    for (uint32_t seen = 0; seen < buffers->left; seen += piece++->size)
        if (piece->size > 0 && !is_in_user_space(piece->address, piece->size))
            return false;
    return true;
}

struct piece buffers_peek(struct buffers *buffers, uint32_t most)
{
    ASSERT(buffers->left > 0);
    while (buffers->next->size == 0)
        buffers->next++;
    struct piece piece = *buffers->next;

    piece.size = MIN(MIN(piece.size, most), PAGE_SIZE - piece.address % PAGE_SIZE);
    return piece;
}

void buffers_advance(struct buffers *buffers, uint32_t count)
{
    ASSERT(count <= buffers->next->size);
    buffers->next->address += count;
    buffers->next->size -= count;
    buffers->done += count;
    buffers->left -= count;
    /* One call may move a gigabyte, and must not keep the CPU all that while. */
    if (buffers->done % LONGEST_STRETCH < count)
        scheduler_give_way();
}

uint32_t buffers_writable(const struct buffers *buffers, uint32_t most)
{
    uint32_t count = 0;

    most = MIN(most, buffers->left);
    for (const struct piece *piece = buffers->next; count < most; piece++) {
        for (uint32_t done = 0, part; done < piece->size && count < most; done += part) {
            user_t to = piece->address + done;

            part = MIN(MIN(piece->size - done, most - count), PAGE_SIZE - to % PAGE_SIZE);
            if (!user_can_write(to, part))
                return count;
            count += part;
        }
    }
    return count;
}

uint32_t buffers_gather(struct buffers *buffers, char *chunk, uint32_t size)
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

uint32_t buffers_scatter(struct buffers *buffers, const char *chunk, uint32_t size)
{
    uint32_t count = 0;

    while (count < size) {
        struct piece to = buffers_peek(buffers, size - count);

        if (copy_to_user(to.address, chunk + count, to.size) < 0)
            break;
        count += to.size;
        buffers_advance(buffers, to.size);
    }
    return count;
}
