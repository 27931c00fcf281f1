/*
 * The numbers and structures of Linux's calls on files, folders and pipes. They are not in
 * lib/linux.h, because programs that include that header may have defined these names themselves.
 */
#pragma once

#include <stdint.h>

enum {
    SYS_CREAT = 8,
    SYS_LINK = 9,
    SYS_UNLINK = 10,
    SYS_CHDIR = 12,
    SYS_CHMOD = 15,
    SYS_SYNC = 36,
    SYS_RENAME = 38,
    SYS_MKDIR = 39,
    SYS_RMDIR = 40,
    SYS_PIPE = 42,
    SYS_UMASK = 60,
    SYS_SYMLINK = 83,
    SYS_TRUNCATE = 92,
    SYS_FTRUNCATE = 93,
    SYS_FCHMOD = 94,
    SYS_FSYNC = 118,
    SYS_FCHDIR = 133,
    SYS_SELECT = 142,
    SYS_FLOCK = 143,
    SYS_FDATASYNC = 148,
    SYS_POLL = 168,
    SYS_PWRITE64 = 181,
    SYS_TRUNCATE64 = 193,
    SYS_FTRUNCATE64 = 194,
    SYS_STAT64 = 195,
    SYS_LSTAT64 = 196,
    SYS_FSTAT64 = 197,
    SYS_GETDENTS64 = 220,
    SYS_MKDIRAT = 296,
    SYS_FSTATAT64 = 300,
    SYS_UNLINKAT = 301,
    SYS_RENAMEAT = 302,
    SYS_LINKAT = 303,
    SYS_SYMLINKAT = 304,
    SYS_READLINKAT = 305,
    SYS_FCHMODAT = 306,
    SYS_FACCESSAT = 307,
    SYS_PSELECT6 = 308,
    SYS_PPOLL = 309,
    SYS_UTIMENSAT = 320,
    SYS_FALLOCATE = 324,
    SYS_PIPE2 = 331,
    SYS_RENAMEAT2 = 353,
    SYS_MEMFD_CREATE = 356,
    SYS_UTIMENSAT64 = 412,
    SYS_FACCESSAT2 = 439,
};

enum {
    ENXIO = 6,
    EXDEV = 18,
    EISDIR = 21,
    EFBIG = 27,
    EPIPE = 32,
    ENOLCK = 37,
    ENOTEMPTY = 39,
    ELOOP = 40,
};

/* These are more flags of open. */
enum {
    O_EXCL = 0x80,
    O_NOCTTY = 0x100,
    O_TRUNC = 0x200,
    O_APPEND = 0x400,
    O_NONBLOCK = 0x800,
    O_ASYNC = 0x2000,
    O_DIRECT = 0x4000,
    O_DIRECTORY = 0x10000,
    O_NOFOLLOW = 0x20000,
    O_NOATIME = 0x40000,
    O_PATH = 0x200000,
    O_NAMELESS = 0x400000, /* O_TMPFILE is this flag together with O_DIRECTORY. */
};

/* The calls whose names end in "at" take a folder's descriptor or AT_FDCWD, and these flags. */
enum { AT_FDCWD = -100, AT_SYMLINK_NOFOLLOW = 0x100, AT_EMPTY_PATH = 0x1000 };

/* A mode is a type and permissions. */
enum {
    MODE_TYPE = 0170000,
    MODE_PIPE = 0010000,
    MODE_DEVICE = 0020000,
    MODE_FOLDER = 0040000,
    MODE_FILE = 0100000,
    MODE_LINK = 0120000,
    MODE_PERMISSIONS = 07777,
    MODE_ALL_RIGHTS = 0777,
    MODE_READ_AND_WRITE = 0666,
    MODE_READ_AND_RUN = 0555,
};

/* What stat64 and its family write. */
struct file_status {
    uint64_t device;
    uint32_t unused, short_number, mode, links, user, group;
    uint64_t special_device;
    uint32_t also_unused;
    uint64_t size;
    uint32_t block_size;
    uint64_t sectors;
    struct {
        uint32_t seconds, nanoseconds;
    } times[3];
    uint64_t number;
} __attribute__((packed));

/* What getdents64 writes for each name. The next entry starts `size` bytes after this one. */
struct folder_entry {
    uint64_t number, next_position;
    uint16_t size;
    uint8_t type;
    char text[];
};
