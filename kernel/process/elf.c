/* Reads an ELF file's headers, and checks every size, offset and range in them. */
#include "kernel/process/elf.h"

#include "lib/macros.h"
#include "lib/string.h"

enum { CLASS_32 = 1, CLASS_64 = 2, LITTLE_ENDIAN_DATA = 1, MACHINE_386 = 3 };
enum { TYPE_EXECUTABLE = 2, TYPE_RELOCATABLE_ANYWHERE = 3 };
enum { SEGMENT_LOAD = 1, SEGMENT_INTERPRETER = 3 };
enum { FLAG_EXECUTE = 1, FLAG_WRITE = 2 };

/* An ELF file begins with this header, which says where its program headers are. */
struct __attribute__((packed)) file_header {
    char magic[4];
    uint8_t class, data, unused[10];
    uint16_t type, machine;
    uint32_t version, entry, headers_offset, sections_offset, flags;
    uint16_t size, header_size, header_count, sections[3];
};

/* A program header of the type SEGMENT_LOAD describes one segment. */
struct __attribute__((packed)) program_header {
    uint32_t type, offset, address, physical, file_size, memory_size, flags, alignment;
};

/* Returns what is wrong with the header of FILE, or NULL. */
static const char *check_file_header(struct elf_file file)
{
    const struct file_header *header = (const struct file_header *)file.bytes;

    if (file.size < sizeof(header->magic) || memcmp(header->magic, "\177ELF", 4) != 0)
        return "it is not an ELF executable";
    if (file.size < sizeof(*header))
        return "its ELF header is cut off";
    if (header->class == CLASS_64)
        return "it is a 64-bit program; compile it with -m32";
    if (header->class != CLASS_32 || header->data != LITTLE_ENDIAN_DATA ||
        header->machine != MACHINE_386)
        return "it is not a program for the i386";
    if (header->type != TYPE_EXECUTABLE && header->type != TYPE_RELOCATABLE_ANYWHERE)
        return "it is not a linked executable; link it with -m32";
    if (header->header_size != ELF_PROGRAM_HEADER_SIZE ||
        header->headers_offset + (uint64_t)header->header_count * header->header_size > file.size)
        return "its program headers are damaged or cut off";
    return NULL;
}

/* Adds HEADER's segment to PROGRAM, moved up by SHIFT. Returns what is wrong with it, or NULL. */
static const char *add_segment(struct elf_program *program, struct elf_file file,
                               const struct program_header *header, user_t shift, user_t ceiling)
{
    uint32_t lead = header->address % PAGE_SIZE;
    uint64_t end = (uint64_t)shift + header->address + header->memory_size;

    if (header->file_size > header->memory_size ||
        (header->file_size && header->offset % PAGE_SIZE != lead))
        return "a segment's header is damaged";
    if (header->file_size && (uint64_t)header->offset + header->file_size > file.whole_size)
        return "it is cut off: a segment reaches past the end of the file";
    if (end > ceiling || shift + header->address < PAGE_SIZE)
        return "a segment lies outside the addresses that a program may use";
    if ((header->flags & FLAG_EXECUTE) && (header->flags & FLAG_WRITE))
        return "its code is writable, and I-space never is; link it without -N";
    if (program->segment_count == MAX_SEGMENTS)
        return "it has more than 16 segments";

    struct elf_segment segment = {
        .start = shift + header->address - lead,
        .end = ROUND_UP((user_t)end, PAGE_SIZE),
        .executable = header->flags & FLAG_EXECUTE,
        .writable = header->flags & FLAG_WRITE,
        .first_page = header->offset / PAGE_SIZE,
        .file_size = header->file_size ? lead + header->file_size : 0,
        .has_zeros = header->memory_size > header->file_size,
    };
    for (uint32_t i = 0; i < program->segment_count; i++) {
        const struct elf_segment *other = &program->segments[i];

        if (other->executable == segment.executable && other->start < segment.end &&
            segment.start < other->end)
            return "two of its segments overlap, or share a page";
    }
    program->segments[program->segment_count++] = segment;
    program->end = MAX(program->end, segment.end);
    return NULL;
}

/* Copies the loader's path that HEADER points to. Returns what is wrong with it, or NULL. */
static const char *read_loader(struct elf_program *program, struct elf_file file,
                               const struct program_header *header)
{
    uint64_t end = (uint64_t)header->offset + header->file_size;

    if (program->loader[0] || header->file_size < 2 || header->file_size > LOADER_PATH_SIZE ||
        end > file.size || !file.bytes[header->offset] || file.bytes[end - 1])
        return "the name of its loader is damaged or too long";
    memcpy(program->loader, file.bytes + header->offset, header->file_size);
    return NULL;
}

static bool entry_is_in_code(const struct elf_program *program)
{
    for (uint32_t i = 0; i < program->segment_count; i++) {
        const struct elf_segment *segment = &program->segments[i];

        if (segment->executable && program->entry - segment->start < segment->file_size)
            return true;
    }
    return false;
}

const char *elf_read(struct elf_file file, user_t shift, user_t ceiling,
                     struct elf_program *program)
{
    const struct file_header *header = (const struct file_header *)file.bytes;
    const char *problem = check_file_header(file);

    if (problem)
        return problem;
    const struct program_header *first = (const void *)(file.bytes + header->headers_offset);

    if (header->type == TYPE_EXECUTABLE)
        shift = 0;
    *program = (struct elf_program){
        .entry = shift + header->entry, .header_count = header->header_count, .shift = shift};
    for (const struct program_header *each = first; each < first + header->header_count; each++) {
        if (each->type == SEGMENT_INTERPRETER && (problem = read_loader(program, file, each)))
            return problem;
        if (each->type != SEGMENT_LOAD || each->memory_size == 0)
            continue;
        problem = add_segment(program, file, each, shift, ceiling);
        if (problem)
            return problem;
        if (header->headers_offset - each->offset < each->file_size)
            program->headers = shift + each->address + (header->headers_offset - each->offset);
    }
    return entry_is_in_code(program) ? NULL : "its entry point is not in its code";
}
