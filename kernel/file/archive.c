/* Reads the boot archive, and checks every size in it before using that size. */
#include "kernel/file/archive.h"

#include "arch/paging.h"
#include "lib/abi/file_calls.h"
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

static bool is_regular(const struct entry *entry)
{
    return (entry->mode & MODE_TYPE) == MODE_FILE;
}

/* Each cpio file ends with a trailer. An inode number has a meaning only within one such file. */
static bool is_trailer(const struct entry *entry)
{
    return !is_regular(entry) && strcmp(entry->name, "TRAILER!!!") == 0;
}

static bool are_linked(const struct entry *one, const struct entry *other)
{
    return is_regular(other) && other->links > 1 &&
           memcmp(one->header->inode, other->header->inode, sizeof(hex_field)) == 0 &&
           memcmp(one->header->device, other->header->device, sizeof(one->header->device)) == 0;
}

/*
 * Returns the contents of WANTED, a hard link that looks empty. Only one of a file's links has the
 * contents, and it usually follows closely. If none has any, the first link stands for them all.
 */
static struct archive_file contents_of(const struct entry *wanted, struct archive_cursor cursor)
{
    struct archive_file first = {0};
    struct entry entry;

    while (read_entry(&cursor.offset, &entry) && !is_trailer(&entry))
        if (entry.file.size > 0 && are_linked(wanted, &entry))
            return entry.file;
    while (read_entry(&cursor.cpio_start, &entry) && !is_trailer(&entry))
        if (are_linked(wanted, &entry) && (!first.bytes || entry.file.size > 0))
            first = entry.file;
    return first;
}

bool archive_next(struct archive_cursor *cursor, struct archive_member *member)
{
    struct entry entry;

    while (read_entry(&cursor->offset, &entry)) {
        if (is_trailer(&entry)) {
            cursor->cpio_start = cursor->offset;
            continue;
        }
        *member = (struct archive_member){entry.name, entry.mode & MODE_TYPE,
                                          is_regular(&entry) && entry.links > 1, entry.file};
        if (member->is_hard_link && entry.file.size == 0)
            member->contents = contents_of(&entry, *cursor);
        return true;
    }
    return false;
}

uint32_t archive_count_pages(void)
{
    struct entry entry;
    uint32_t pages = 0;

    for (uint32_t offset = 0; read_entry(&offset, &entry);)
        pages += ROUND_UP(entry.file.size, PAGE_SIZE) / PAGE_SIZE;
    return pages;
}
