/*
 * Describes a process's memory in Linux's formats. Linux has one space, so the regions of I-space
 * and D-space are listed together, each at its offset, which is the address that the program uses.
 */
#include "kernel/file/proc_text.h"

#include "kernel/file/names.h"
#include "kernel/schedule/process.h"
#include "lib/format.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/tables/mapping.h"
#include "mm/tables/region.h"

/* As on a 32-bit Linux, a region's name starts in this column. */
enum { NAME_COLUMN = 49 };

/* The regions that are still to be listed end above these addresses. */
struct cursor {
    linear_t code, data;
};

struct proc_text {
    struct cursor cursor;
    uint32_t position, length; /* `line` holds this part of the text. */
    char line[NAME_COLUMN + PATH_SIZE + sizeof("\n")];
};

/* One line of the list. The code of a library has a region in each space, and is listed once. */
struct listed {
    const struct region *region;
    user_t start;
    bool is_code, is_data;
};

static SLAB(text_slab, struct proc_text);

struct proc_text *proc_text_create(void)
{
    struct proc_text *text = slab_allocate(&text_slab);

    return text ? memset(text, 0, sizeof(*text)) : NULL;
}

void proc_text_destroy(struct proc_text *text)
{
    slab_free(&text_slab, text);
}

static bool has_twin(const struct space *space, const struct region *region, linear_t start)
{
    const struct region *twin = region_find(space, start);

    return twin && twin->slots == region->slots &&
           (!twin->slots || region_page_at(twin, start) == region->first_page);
}

/* Finds the region with the lowest offset after CURSOR, and moves on. Returns false at the end. */
static bool next_listed(const struct space *d_space, struct cursor *cursor, struct listed *listed)
{
    const struct region *code = region_next(d_space->i_space, cursor->code);
    const struct region *data = region_next(d_space, cursor->data);

    while (code && has_twin(d_space, code, code->start - I_SPACE_BASE + D_SPACE_BASE)) {
        cursor->code = code->end;
        code = region_next(d_space->i_space, cursor->code);
    }
    if (code && (!data || code->start - I_SPACE_BASE <= data->start - D_SPACE_BASE)) {
        *listed = (struct listed){code, code->start - I_SPACE_BASE, true, false};
        cursor->code = code->end;
    } else if (data) {
        user_t start = data->start - D_SPACE_BASE;

        *listed = (struct listed){data, start,
                                  has_twin(d_space->i_space, data, I_SPACE_BASE + start), true};
        cursor->data = data->end;
    }
    return code || data;
}

static const char *role_of(const struct process *process, const struct listed *listed)
{
    const struct region *region = listed->region;

    if (region->slots)
        return region->slots->has_no_file ? "/dev/zero (deleted)" : "(deleted)";
    if (region->kind == REGION_STACK && region->lowest == STACK_TOP - STACK_LIMIT)
        return "[stack]";
    return listed->is_data && listed->start < process->heap_end &&
                   region->end - D_SPACE_BASE > process->heap_start
               ? "[heap]"
               : "";
}

static uint32_t write_maps_line(struct proc_text *text, const struct process *process)
{
    struct listed listed;

    if (!next_listed(process->d_space, &text->cursor, &listed))
        return 0;
    const struct region *region = listed.region;
    const struct name *name = region->slots ? name_of_slots(region->slots) : NULL;
    enum access access = listed.is_data ? region->access : ACCESS_NONE;
    char *line = text->line;
    uint32_t length = format(line, sizeof(text->line), "%08x-%08x %c%c%c%c %08llx 00:%02x %u ",
                             listed.start, listed.start + (region->end - region->start),
                             access >= ACCESS_READ ? 'r' : '-', access == ACCESS_WRITE ? 'w' : '-',
                             listed.is_code ? 'x' : '-', region->shared ? 's' : 'p',
                             region->slots ? (unsigned long long)region->first_page * PAGE_SIZE : 0,
                             name ? DEVICE_OF_FILES : 0, name ? name->file->label.number : 0);
    const char *role = role_of(process, &listed);

    while (role[0] && length < NAME_COLUMN)
        line[length++] = ' ';
    uint32_t room = sizeof(text->line) - length - 1;
    int32_t path_length = name ? name_path(name, line + length, room) : -1;

    length += path_length >= 0 ? (uint32_t)path_length : format(line + length, room, "%s", role);
    for (uint32_t i = 0; i < length; i++)
        line[i] = line[i] == '\n' ? '?' : line[i];
    line[length] = '\n';
    return length + 1;
}

/* Counts the resident pages of SPACE that are those of a file or of shared memory, not copies. */
static uint32_t count_shared(const struct space *space)
{
    uint32_t count = 0;

    list_for_each (struct region, region, &space->regions, in_space) {
        space_for_each_pte (pte, address, space, region->start, region->end) {
            slot_t slot = region_slot_at(region, address);

            count += slot != NO_SLOT && (*pte & PTE_RESIDENT) && pte_page_slot(pte) == slot;
        }
    }
    return count;
}

/* The fields are the size, resident pages, shared pages, code, 0, private data, and 0. */
static uint32_t write_statm_line(struct proc_text *text, const struct space *d_space)
{
    uint32_t size = 0, code = 0, data = 0;

    if (text->position > 0)
        return 0;
    for (struct listed listed; next_listed(d_space, &text->cursor, &listed);) {
        uint32_t pages = region_pages(listed.region);

        size += pages;
        code += listed.is_code ? pages : 0;
        data += listed.region->access == ACCESS_WRITE && !listed.region->shared ? pages : 0;
    }
    return format(text->line, sizeof(text->line), "%u %u %u %u 0 %u 0\n", size,
                  d_space->resident + d_space->i_space->resident,
                  count_shared(d_space) + count_shared(d_space->i_space), code, data);
}

/* Replaces the line by the one that follows it. Returns false at the end of the text. */
static bool next_line(const struct open_file *open)
{
    const struct process *process = process_find(open->pid);
    struct proc_text *text = open->text;

    text->position += text->length;
    text->length = 0;
    if (process && process->d_space)
        text->length = open->stream == STREAM_MAPS ? write_maps_line(text, process)
                                                   : write_statm_line(text, process->d_space);
    return text->length > 0;
}

uint32_t proc_text_read(const struct open_file *open, uint64_t position, char *buffer,
                        uint32_t size)
{
    struct proc_text *text = open->text;

    if (position == 0 || position < text->position)
        memset(text, 0, sizeof(*text));
    while (position >= text->position + text->length)
        if (!next_line(open))
            return 0;
    uint32_t skipped = position - text->position;

    size = MIN(size, text->length - skipped);
    memcpy(buffer, text->line + skipped, size);
    return size;
}
