/* reference ['STRING']: touches pages by number; 3w writes. */
#include "user/common/workload.h"

#define BELADY_STRING "1 2 3 4 1 2 5 1 2 3 4 5"

struct reference {
    uint32_t page;
    bool writes;
};

static bool is_separator(char character)
{
    return character && strchr(" \t\r\n,", character);
}

/* Reads the reference at *TEXT, and moves past it. False at the end of the string. */
static bool read_reference(const struct arguments *arguments, const char **text,
                           struct reference *reference)
{
    char word[sizeof("4294967295w")];
    size_t length = 0;

    while (is_separator(**text))
        ++*text;
    for (; **text && !is_separator(**text) && length < sizeof(word) - 1; ++*text)
        word[length++] = **text;
    if (length == 0)
        return false;
    bool has_suffix = length > 1 && strchr("rRwW", word[length - 1]);
    struct arguments number = {(char *[]){word, NULL}, arguments->usage};

    reference->writes = has_suffix && strchr("wW", word[length - 1]);
    word[length - has_suffix] = '\0';
    if (**text && !is_separator(**text))
        arguments_refuse(arguments, word, "begins a reference that is too long");
    reference->page = arguments_number(&number, 0, 0, MOST_PAGES - 1);
    return true;
}

static void touch(volatile uint32_t *word, bool writes, uint32_t *expected, uint32_t stamp)
{
    word_touch(word, writes, *expected, stamp);
    if (writes)
        *expected = stamp;
}

int main(int argc, char **argv)
{
    struct arguments arguments =
        arguments_start(argc, argv, "reference ['STRING'='" BELADY_STRING "']");
    const char *string = *arguments.next ? *arguments.next++ : BELADY_STRING;
    struct reference reference;
    uint32_t page_count = 0, count = 0;
    int pid = getpid();

    arguments_end(&arguments);
    for (const char *rest = string; read_reference(&arguments, &rest, &reference);)
        page_count = MAX(page_count, reference.page + 1);
    if (page_count == 0)
        arguments_refuse(&arguments, NULL, "the string has no page numbers");
    struct page *pages = pages_allocate(page_count);
    uint32_t *expected = (uint32_t *)pages_allocate(ROUND_UP(page_count, PAGE_WORDS) / PAGE_WORDS);

    for (const char *rest = string; read_reference(&arguments, &rest, &reference); count++)
        touch(pages[reference.page].words, reference.writes, &expected[reference.page],
              stamp_of(pid, count));
    printf("reference: %u reference%s, page 0 at 0x%08x, data intact\n", count, plural(count),
           (unsigned)pages);
    return 0;
}
