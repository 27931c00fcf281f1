/* Copies bytes between the kernel and the current process's D-space. */
#include "kernel/schedule/user_access.h"

#include "kernel/schedule/process.h"
#include "lib/linux.h"

/* A program's pointer is an offset in D-space, while the kernel's pointers are linear addresses. */
static void *user_to_kernel(user_t offset)
{
    return (void *)(D_SPACE_BASE + offset);
}

static bool may_copy(user_t start, uint32_t size)
{
    return is_in_user_space(start, size) && !current->fatal_signal;
}

int copy_from_user(void *to, user_t from, uint32_t size)
{
    return may_copy(from, size) && trap_copy(to, user_to_kernel(from), size) ? 0 : -EFAULT;
}

int copy_to_user(user_t to, const void *from, uint32_t size)
{
    return may_copy(to, size) && trap_copy(user_to_kernel(to), from, size) ? 0 : -EFAULT;
}

bool user_can_write(user_t to, uint32_t size)
{
    linear_t start = D_SPACE_BASE + to;

    if (!is_in_user_space(to, size))
        return false;
    const struct region *last = region_find(current->d_space, start + size - 1);

    if (last && region_is_past_its_file(last, start + size - 1))
        return false;
    return regions_allow(current->d_space, start, start + size, ACCESS_WRITE) ||
           region_stack_above(current->d_space, start);
}

/* This copies one byte at a time, because the page after the string's end may not be mapped. */
int32_t copy_string_from_user(char *to, user_t from, uint32_t size)
{
    for (uint32_t length = 0; length < size; length++) {
        if (copy_from_user(&to[length], from + length, 1) < 0)
            return -EFAULT;
        if (to[length] == '\0')
            return length;
    }
    return size;
}
