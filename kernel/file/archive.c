/* Reads the boot archive, and checks every size in it before using that size. */
#include "kernel/file/archive.h"

#include "arch/paging.h"
#include "lib/macros.h"
#include "lib/string.h"

/* cpio writes each number as eight hexadecimal digits. */
typedef char hex_field[8];

/* Each entry begins with this header. Its name follows, and then its contents. */
struct header {
    char magic[6];
    hex_field inode, mode, user, group, links, time, file_size;
    hex_field device[2], special_device[2], name_size, checksum;
};

enum { FILE_TYPE = 0170000, REGULAR_FILE = 0100000 };

/* An entry of the archive, after its header has been read and checked. */
struct entry {
    const struct header *header;
    const char *name;
    uint32_t mode, links;
    struct archive_file file;
};

static struct archive_file archive;

static bool read_hex(const char *field, uint32_t *number)
{
    *number = 0;
    for (uint32_t i = 0; i < sizeof(hex_field); i++) {
        char digit = field[i], letter = (char)(digit | ('a' - 'A'));

        if (digit >= '0' && digit <= '9')
            *number = *number << 4 | (digit - '0');
        else if (letter >= 'a' && letter <= 'f')
            *number = *number << 4 | (letter - 'a' + 10);
        else
            return false;
    }
    return true;
}

/*
 * Reads the entry at *OFFSET, and moves *OFFSET to the next entry, past any padding. Returns false
 * at the end of the archive, or if the entry is damaged.
 */
static bool read_entry(uint32_t *offset, struct entry *entry)
{
    const struct header *header = (const struct header *)(archive.bytes + *offset);
    uint32_t name_size;

    if (archive.size - *offset < sizeof(*header) || memcmp(header->magic, "070701", 6) != 0 ||
        !read_hex(header->name_size, &name_size) || !read_hex(header->mode, &entry->mode) ||
        !read_hex(header->links, &entry->links) || !read_hex(header->file_size, &entry->file.size))
        return false;
    uint64_t start = ROUND_UP((uint64_t)*offset + sizeof(*header) + name_size, 4ULL);

    entry->header = header;
    entry->name = (const char *)(header + 1);
    if (start + entry->file.size > archive.size || name_size == 0 || entry->name[name_size - 1])
        return false;
    entry->file.bytes = archive.bytes + start;
    for (*offset = start + entry->file.size; *offset < archive.size && !archive.bytes[*offset];)
        ++*offset;
    return true;
}

const char *archive_init(const char *bytes, uint32_t size)
{
    struct entry entry;

    archive = (struct archive_file){bytes, size};
    if (size == 0)
        return "there is no boot archive: load programs.cpio as a Multiboot module";
    for (uint32_t offset = 0; offset < size;)
        if (!read_entry(&offset, &entry))
            return "the boot archive is damaged, cut off, or not in cpio's newc format";
    return NULL;
}

/* Returns PATH without any / or ./ at its start. */
static const char *plain_name(const char *path)
{
    while (path[0] == '/' || (path[0] == '.' && path[1] == '/'))
        path++;
    return path;
}

static bool is_regular(const struct entry *entry)
{
    return (entry->mode & FILE_TYPE) == REGULAR_FILE;
}

/* Each cpio file ends with a trailer. An inode number has a meaning only within one such file. */
static bool is_trailer(const struct entry *entry)
{
    return strcmp(entry->name, "TRAILER!!!") == 0;
}

static bool are_linked(const struct entry *one, const struct entry *other)
{
    return is_regular(other) && other->links > 1 &&
           memcmp(one->header->inode, other->header->inode, sizeof(hex_field)) == 0 &&
           memcmp(one->header->device, other->header->device, sizeof(one->header->device)) == 0;
}

/*
 * Returns the contents of WANTED. Of the hard links to a file, only one has the contents, and the
 * others look empty. OFFSET is the start of the cpio file that holds WANTED.
 */
static struct archive_file contents_of(const struct entry *wanted, uint32_t offset)
{
    struct entry entry;

    if (wanted->links > 1 && wanted->file.size == 0)
        while (read_entry(&offset, &entry) && !is_trailer(&entry))
            if (entry.file.size > 0 && are_linked(wanted, &entry))
                return entry.file;
    return wanted->file;
}

bool archive_find(const char *path, struct archive_file *file)
{
    struct entry entry, found = {0};
    uint32_t cpio_start = 0, found_in = 0;

    for (uint32_t offset = 0; read_entry(&offset, &entry);) {
        if (is_regular(&entry) && strcmp(plain_name(entry.name), plain_name(path)) == 0) {
            found = entry;
            found_in = cpio_start;
        } else if (is_trailer(&entry)) {
            cpio_start = offset;
        }
    }
    if (found.header)
        *file = contents_of(&found, found_in);
    return found.header != NULL;
}

uint32_t archive_count_pages(void)
{
    struct entry entry;
    uint32_t pages = 0;

    for (uint32_t offset = 0; read_entry(&offset, &entry);)
        pages += ROUND_UP(entry.file.size, PAGE_SIZE) / PAGE_SIZE;
    return pages;
}
