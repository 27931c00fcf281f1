/* The input as page references, for one page size. */
#include "paging/stream.h"

#include "common/bits.h"
#include "mm/policy/policy.h"

#define SMALL_PAGES (1 << 22)

void stream_init(struct stream *stream, const struct input *input, uint64_t page_size)
{
    *stream = (struct stream){input, page_size};
    index_init(&stream->pages);
    index_init(&stream->processes);
}

/* Not GROW, since zeroing would touch the unused half of a very long array. */
static void make_room(struct stream *stream, size_t more)
{
    if (stream->count + more <= stream->capacity)
        return;
    stream->capacity = MAX(stream->count + more, 2 * stream->capacity);
    stream->references = reallocate(stream->references, stream->capacity, sizeof(struct reference));
}

static inline struct reference reference_to(struct stream *stream, const struct access *access,
                                            uint64_t number, uint32_t offset)
{
    if (access->kind == ACCESS_TICK) {
        stream->ticks++;
        return (struct reference){.page = NO_PAGE};
    }

    uint32_t owner = input_owner(stream->input, access);

    return (struct reference){index_add(&stream->pages, (struct key){number, owner}),
                              access->process, access->kind == ACCESS_WRITE, offset};
}

static struct reference refer_and_remember(struct stream *stream, const struct access *access)
{
    struct reference reference = reference_to(stream, access, access->address, 0);

    if (access->address < SMALL_PAGES && !access->process && !is_tick(reference)) {
        GROW(stream->small_ids, stream->small_capacity, access->address + 1);
        stream->small_ids[access->address] = ~reference.page;
    }
    return reference;
}

static void add_pages(struct stream *stream, const struct access *access, size_t count)
{
    struct reference *reference = &stream->references[stream->count];

    stream->count += count;
    for (; count > 0; count--, access++, reference++) {
        if (access->address < stream->small_capacity && !access->process &&
            access->kind != ACCESS_TICK && stream->small_ids[access->address])
            *reference =
                (struct reference){~stream->small_ids[access->address], .is_write = access->kind};
        else
            *reference = refer_and_remember(stream, access);
    }
}

/* An access across a page boundary touches both pages. */
static void add_addresses(struct stream *stream, const struct access *access, size_t count)
{
    uint64_t size = stream->page_size;
    unsigned shift = bit_width(size - 1);

    for (; count > 0; count--, access++) {
        uint64_t number = is_power_of_two(size) ? access->address >> shift : access->address / size;
        uint64_t offset = access->address - number * size;

        stream->references[stream->count++] = reference_to(stream, access, number, offset);
        for (uint64_t end = offset + access->size; end > size; end -= size) {
            make_room(stream, count);
            stream->references[stream->count++] = reference_to(stream, access, ++number, 0);
        }
    }
}

/* Names say only as much as is needed, which for a long trace cannot be known in time. */
static void choose_names(struct stream *stream)
{
    const struct key *keys = stream->pages.keys;

    stream->names_space = input_is_record(stream->input);
    stream->names_process = stream->input->count == BATCH_SIZE && !stream->input->shares_pages &&
                            input_has_processes(stream->input);
    for (size_t page = 0; page < stream->pages.count; page++)
        stream->names_process |= owner_process(keys[page].owner) != owner_process(keys[0].owner);
}

static size_t add_process(struct stream *stream, uint32_t process)
{
    size_t place = index_add(&stream->processes, (struct key){process});

    GROW(stream->process_references, stream->process_capacity, place + 1);
    return place;
}

/* Counts the references from START on, by process. */
static void count_by_process(struct stream *stream, size_t start)
{
    uint32_t process = NO_ID;
    size_t place = 0;

    for (size_t i = start; i < stream->count; i++) {
        if (is_tick(stream->references[i]))
            continue;
        if (stream->references[i].process != process)
            place = add_process(stream, process = stream->references[i].process);
        stream->process_references[place]++;
    }
}

size_t stream_process_place(const struct stream *stream, uint32_t process)
{
    return index_find(&stream->processes, (struct key){process})->id;
}

const char *stream_process_name(const struct stream *stream, size_t place)
{
    return input_process_name(stream->input, stream->processes.keys[place].number);
}

uint32_t stream_add_page(struct stream *stream, const struct access *access)
{
    uint32_t page = reference_to(stream, access, access->address, 0).page;

    if (input_has_processes(stream->input))
        add_process(stream, access->process);
    choose_names(stream);
    return page;
}

void stream_add_reference(struct stream *stream, struct reference reference)
{
    make_room(stream, 1);
    stream->references[stream->count++] = reference;
    stream->ticks += is_tick(reference);
    stream->total += !is_tick(reference);
    if (input_has_processes(stream->input))
        count_by_process(stream, stream->count - 1);
}

size_t stream_pages_referenced(const struct stream *stream)
{
    size_t count = stream->pages.count;

    for (size_t page = 0; stream->first_uses && page < stream->pages.count; page++)
        count -= stream->first_uses[page] == NEVER;
    return count;
}

void stream_add_batch(struct stream *stream)
{
    const struct input *input = stream->input;
    uint64_t ticks_before = stream->ticks;

    stream->count = stream->batch_start = stream->keeps_all ? stream->count : 0;
    make_room(stream, input->count);
    if (input_has_addresses(input))
        add_addresses(stream, input->batch, input->count);
    else
        add_pages(stream, input->batch, input->count);
    if (input_has_processes(input))
        count_by_process(stream, stream->batch_start);
    if (stream->total == 0)
        choose_names(stream);
    stream->total += stream->count - stream->batch_start - (stream->ticks - ticks_before);

    if (stream->total > MAX_REFERENCES)
        refuse("a trace has at most %llu references; cut it with head",
               (unsigned long long)MAX_REFERENCES);
    if (stream->count > MAX_KEPT_REFERENCES)
        refuse("opt, --start and --alloc fixed must hold the whole trace, and hold at most %d "
               "references; cut the trace with head, or leave them out",
               MAX_KEPT_REFERENCES);
    if (stream->pages.count > MAX_PAGES)
        refuse("a trace has at most %d distinct pages; if its numbers are addresses, give "
               "--page-size",
               MAX_PAGES);
}

void stream_find_future(struct stream *stream)
{
    if (stream->next_uses)
        return;

    vtime_t *next_use = allocate(stream->pages.count, sizeof(vtime_t));
    vtime_t time = stream->total;

    for (size_t page = 0; page < stream->pages.count; page++)
        next_use[page] = NEVER;
    stream->next_uses = allocate(stream->count, sizeof(vtime_t));
    for (size_t i = stream->count; i-- > 0;) {
        if (!is_tick(stream->references[i])) {
            stream->next_uses[i] = next_use[stream->references[i].page];
            next_use[stream->references[i].page] = time--;
        }
    }
    stream->first_uses = next_use;
}

const char *stream_page_name(const struct stream *stream, uint32_t page)
{
    const struct reader *reader = &stream->input->readers[0];
    struct key key = stream->pages.keys[page];
    char *name = NULL;

    if (stream->names_process)
        text_append(&name, ":", "%s", input_process_name(stream->input, owner_process(key.owner)));
    if (stream->names_space)
        text_append(&name, ":", "%c", owner_is_text(key.owner) ? 'I' : 'D');
    if (reader->unit == UNIT_LETTERS)
        text_append(&name, ":", "%c", (char)('A' + key.number));
    else
        text_append(&name, ":", reader->is_hexadecimal ? "0x%" PRIx64 : "%" PRIu64, key.number);
    return name;
}
