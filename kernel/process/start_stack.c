/*
 * Writes a new program's stack. From the top down it holds the strings, 16 random bytes, the
 * auxiliary vector, the pointers to the environment, the pointers to the arguments, and the number
 * of arguments. The auxiliary vector is a list of facts that a C library needs as it starts.
 */
#include "kernel/process/start_stack.h"

#include "kernel/base/random_word.h"
#include "kernel/schedule/user_access.h"
#include "lib/string.h"

enum { AT_NULL, AT_PHDR = 3, AT_PHENT, AT_PHNUM, AT_PAGESZ, AT_BASE, AT_ENTRY = 9 };
enum { AT_UID = 11, AT_EUID, AT_GID, AT_EGID, AT_CLKTCK = 17, AT_SECURE = 23, AT_RANDOM = 25 };
enum { AUXILIARY_ENTRIES = 14, RANDOM_BYTES = 16, STACK_ALIGNMENT = 16 };

uint32_t start_stack_size(const struct arguments *arguments)
{
    uint32_t words = 1 + arguments->argument_count + 1 + arguments->environment_count + 1 +
                     2 * AUXILIARY_ENTRIES;

    return ROUND_UP(words * sizeof(uint32_t) + RANDOM_BYTES + arguments->size, STACK_ALIGNMENT);
}

/* Writes WORD at *PLACE in D-space, and moves *PLACE past it. */
static void put_word(user_t *place, uint32_t word)
{
    copy_to_user(*place, &word, sizeof(word));
    *place += sizeof(word);
}

/*
 * Writes a pointer to each of the COUNT strings from *OFFSET on, and then a null pointer. COPY is
 * the address of the program's copy of STRINGS. Moves *PLACE and *OFFSET past what it has used.
 */
static void put_pointers(user_t *place, const char *strings, uint32_t *offset, uint32_t count,
                         user_t copy)
{
    for (; count > 0; count--) {
        put_word(place, copy + *offset);
        *offset += strlen(strings + *offset) + 1;
    }
    put_word(place, 0);
}

void start_stack_write(const struct image *image, const struct arguments *arguments)
{
    const struct elf_program *program = &image->program.elf;
    user_t strings = SPACE_SIZE - arguments->size, random = strings - RANDOM_BYTES;
    user_t place = SPACE_SIZE - start_stack_size(arguments);
    uint32_t offset = 0;
    const uint32_t auxiliary[AUXILIARY_ENTRIES][2] = {
        {AT_PHDR, program->headers},
        {AT_PHENT, ELF_PROGRAM_HEADER_SIZE},
        {AT_PHNUM, program->header_count},
        {AT_PAGESZ, PAGE_SIZE},
        {AT_BASE, image->loader.file ? image->loader.elf.shift : 0},
        {AT_ENTRY, program->entry},
        {AT_UID, 0},
        {AT_EUID, 0},
        {AT_GID, 0},
        {AT_EGID, 0},
        {AT_CLKTCK, TIMES_UNITS_PER_SECOND},
        {AT_SECURE, false},
        {AT_RANDOM, random},
        {AT_NULL, 0},
    };

    copy_to_user(strings, arguments->strings, arguments->size);
    for (user_t next = random; next < strings;)
        put_word(&next, random_word());
    put_word(&place, arguments->argument_count);
    put_pointers(&place, arguments->strings, &offset, arguments->argument_count, strings);
    put_pointers(&place, arguments->strings, &offset, arguments->environment_count, strings);
    copy_to_user(place, auxiliary, sizeof(auxiliary));
}
