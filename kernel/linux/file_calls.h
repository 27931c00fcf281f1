/*
 * The system calls on files, folders and pipes. calls.h says what their contracts are. NUMBER is
 * always the number of a file descriptor, and FOLDER is such a number or AT_FDCWD.
 */
#pragma once

#include "kernel/linux/calls.h"
#include "lib/abi/more_errors.h"

/* files.c opens files, and makes files and pipes. */
int32_t sys_open(user_t path, uint32_t flags, uint32_t mode);
int32_t sys_openat(int32_t folder, user_t path, uint32_t flags, uint32_t mode);
int32_t sys_creat(user_t path, uint32_t mode);
int32_t sys_memfd_create(user_t name, uint32_t flags);
int32_t sys_pipe(user_t result);
int32_t sys_pipe2(user_t result, uint32_t flags);
int32_t sys_umask(uint32_t mask);

/* descriptors.c copies, closes and controls descriptors. */
int32_t sys_close(uint32_t number);
int32_t sys_dup(uint32_t number);
int32_t sys_dup2(uint32_t number, uint32_t new_number);
int32_t sys_dup3(uint32_t number, uint32_t new_number, uint32_t flags);
int32_t sys_fcntl64(uint32_t number, uint32_t command, uint32_t argument);
int32_t sys_flock(uint32_t number, uint32_t operation);
int32_t sys_ioctl(uint32_t number, uint32_t request, user_t argument);

/* transfer.c reads, writes and seeks. */
int32_t sys_read(uint32_t number, user_t buffer, uint32_t size);
int32_t sys_pread64(uint32_t number, user_t buffer, uint32_t size, int64_t position);
int32_t sys_write(uint32_t number, user_t buffer, uint32_t size);
int32_t sys_pwrite64(uint32_t number, user_t buffer, uint32_t size, uint64_t position);
int32_t sys_readv(uint32_t number, user_t pieces, uint32_t count);
int32_t sys_writev(uint32_t number, user_t pieces, uint32_t count);
int32_t sys_lseek(uint32_t number, int32_t offset, uint32_t whence);
int32_t sys_llseek(uint32_t number, uint32_t high, uint32_t low, user_t result, uint32_t whence);

/* sizes.c changes the sizes of files. */
int32_t sys_truncate(user_t path, int32_t size);
int32_t sys_truncate64(user_t path, int64_t size);
int32_t sys_ftruncate(uint32_t number, int32_t size);
int32_t sys_ftruncate64(uint32_t number, int64_t size);
int32_t sys_fallocate(uint32_t number, uint32_t mode, uint32_t start_low, uint32_t start_high,
                      int64_t size);
int32_t sys_fsync(uint32_t number);
int32_t sys_sync(void);

/* naming.c adds, removes and moves names. */
int32_t sys_mkdir(user_t path, uint32_t mode);
int32_t sys_mkdirat(int32_t folder, user_t path, uint32_t mode);
int32_t sys_symlink(user_t target, user_t path);
int32_t sys_symlinkat(user_t target, int32_t folder, user_t path);
int32_t sys_link(user_t path, user_t new_path);
int32_t sys_linkat(int32_t folder, user_t path, int32_t new_folder, user_t new_path,
                   uint32_t flags);
int32_t sys_unlink(user_t path);
int32_t sys_rmdir(user_t path);
int32_t sys_unlinkat(int32_t folder, user_t path, uint32_t flags);
int32_t sys_rename(user_t path, user_t new_path);
int32_t sys_renameat(int32_t folder, user_t path, int32_t new_folder, user_t new_path);
int32_t sys_renameat2(int32_t folder, user_t path, int32_t new_folder, user_t new_path,
                      uint32_t flags);

/* folders.c lists folders, and keeps the current one. */
int32_t sys_getdents64(uint32_t number, user_t result, uint32_t size);
int32_t sys_chdir(user_t path);
int32_t sys_fchdir(uint32_t number);
int32_t sys_getcwd(user_t result, uint32_t size);

/* status.c describes files, and changes their modes and times. */
int32_t sys_statx(int32_t folder, user_t path, uint32_t flags, uint32_t mask, user_t result);
int32_t sys_fstatat64(int32_t folder, user_t path, user_t result, uint32_t flags);
int32_t sys_stat64(user_t path, user_t result);
int32_t sys_lstat64(user_t path, user_t result);
int32_t sys_fstat64(uint32_t number, user_t result);
int32_t sys_access(user_t path, uint32_t mode);
int32_t sys_faccessat(int32_t folder, user_t path, uint32_t mode);
int32_t sys_faccessat2(int32_t folder, user_t path, uint32_t mode, uint32_t flags);
int32_t sys_readlink(user_t path, user_t result, int32_t size);
int32_t sys_readlinkat(int32_t folder, user_t path, user_t result, int32_t size);
int32_t sys_chmod(user_t path, uint32_t mode);
int32_t sys_fchmod(uint32_t number, uint32_t mode);
int32_t sys_fchmodat(int32_t folder, user_t path, uint32_t mode);
int32_t sys_utimensat(int32_t folder, user_t path, user_t times, uint32_t flags);
int32_t sys_utimensat64(int32_t folder, user_t path, user_t times, uint32_t flags);

/* poll.c waits until one of several descriptors is ready. */
int32_t sys_poll(user_t list, uint32_t count, int32_t timeout_ms);
int32_t sys_ppoll(user_t list, uint32_t count, user_t timeout, user_t mask, uint32_t mask_size);
int32_t sys_select(int32_t count, user_t reading, user_t writing, user_t urgent, user_t timeout);
int32_t sys_pselect6(int32_t count, user_t reading, user_t writing, user_t urgent, user_t timeout,
                     user_t mask_and_size);
