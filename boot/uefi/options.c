/* Reads options.txt: words on any number of lines, and comments from a # to the line's end. */
#include "boot/uefi/loader.h"

enum { BYTE_ORDER_MARK = 0xfeff, NO_BREAK_SPACE = 0xa0 };

enum encoding { UTF_8, UTF_16_LITTLE, UTF_16_BIG };

/* A file starts with a byte-order mark or with ASCII. Either one shows whether it is UTF-16. */
static enum encoding encoding_of(struct file file)
{
    if (file.size < 2)
        return UTF_8;
    if (file.bytes[0] == 0xfe || file.bytes[0] == 0)
        return UTF_16_BIG;
    return file.bytes[0] == 0xff || file.bytes[1] == 0 ? UTF_16_LITTLE : UTF_8;
}

/* Takes one character from the front of REST. Only ASCII and the spaces need to come out right. */
static uint32_t take(struct file *rest, enum encoding encoding)
{
    uint32_t character = *rest->bytes++;

    if (--rest->size > 0 && encoding != UTF_8) {
        uint32_t second = *rest->bytes++;

        rest->size--;
        return encoding == UTF_16_BIG ? character << 8 | second : second << 8 | character;
    }
    if (character >= 0xc0)
        character &= 0x1f >> (character >= 0xe0);
    else
        return character;
    for (; rest->size > 0 && (*rest->bytes & 0xc0) == 0x80; rest->size--)
        character = character << 6 | (*rest->bytes++ & 0x3f);
    return character;
}

static bool is_space(uint32_t character)
{
    return character <= ' ' || character == BYTE_ORDER_MARK || character == NO_BREAK_SPACE;
}

bool options_join(struct file file, char line[MAX_OPTIONS_LENGTH + 1])
{
    enum encoding encoding = encoding_of(file);
    bool in_comment = false, in_word = false;
    uint32_t length = 0;

    while (file.size > 0) {
        uint32_t character = take(&file, encoding);
        bool follows_space = !in_word;

        in_comment = character == '#' || (in_comment && character != '\n' && character != '\r');
        in_word = !in_comment && !is_space(character);
        if (!in_word)
            continue;
        bool needs_space = follows_space && length > 0;

        if (length + needs_space >= MAX_OPTIONS_LENGTH)
            return false;
        if (needs_space)
            line[length++] = ' ';
        line[length++] = (char)(character <= '~' ? character : '?');
    }
    line[length] = '\0';
    return true;
}
