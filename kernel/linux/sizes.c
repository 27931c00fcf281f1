/*
 * The system calls that change a file's size. A file has no holes: each page up to its end has a
 * slot. So growing a file may fail with ENOSPC, and a write through a mapping never does.
 */
#include "kernel/linux/paths.h"

/* The file is held, because its last name may go while file_resize sleeps. */
static int32_t resize(struct file *file, uint64_t size)
{
    file_hold(file);
    bool is_resized = file_resize(file, size);

    file_release(file);
    return is_resized ? 0 : -ENOSPC;
}

int32_t sys_truncate64(user_t path, int64_t size)
{
    struct open_file found;
    int32_t error = size < 0 ? -EINVAL : path_describe(AT_FDCWD, path, 0, &found);

    if (error)
        return error;
    if (!found.file)
        return found.stream == STREAM_FOLDER ? -EISDIR : -EINVAL;
    return found.file->archive_bytes ? -EROFS : resize(found.file, size);
}

int32_t sys_truncate(user_t path, int32_t size)
{
    return sys_truncate64(path, size);
}

int32_t sys_ftruncate64(uint32_t number, int64_t size)
{
    const struct open_file *open = descriptor_find(number);

    if (size >= 0 && !open)
        return -EBADF;
    return size >= 0 && open->file && open_for_writing(open) ? resize(open->file, size) : -EINVAL;
}

int32_t sys_ftruncate(uint32_t number, int32_t size)
{
    return sys_ftruncate64(number, size);
}

/* Only mode 0 is possible, which makes the file long enough. */
int32_t sys_fallocate(uint32_t number, uint32_t mode, uint32_t start_low, uint32_t start_high,
                      int64_t size)
{
    int64_t start = (int64_t)((uint64_t)start_high << 32 | start_low);
    const struct open_file *open = descriptor_find(number);

    if (!open)
        return -EBADF;
    if (start < 0 || size <= 0)
        return -EINVAL;
    if (mode != 0)
        return -EOPNOTSUPP;
    if (!open_for_writing(open))
        return -EBADF;
    if (!open->file)
        return open->pipe ? -ESPIPE : -ENODEV;
    return file_grow(open->file, (uint64_t)start + size) ? 0 : -ENOSPC;
}

/* As in Linux's tmpfs, there is nothing to wait for, because no file outlives the run. */
int32_t sys_fsync(uint32_t number)
{
    const struct open_file *open = descriptor_find(number);

    if (!open)
        return -EBADF;
    return open->file || open->stream == STREAM_FOLDER ? 0 : -EINVAL;
}

int32_t sys_sync(void)
{
    return 0;
}
