/* Keeps the names in a hash table, and each folder's list of them. */
#include "kernel/file/name_table.h"

#include "lib/linux.h"
#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"

enum { BUCKETS = 4096, SHORT_TEXT = 32 };
/* The positions before this one are those of . and .. */
enum { FIRST_POSITION = 2 };

struct name root_folder;

static struct name *buckets[BUCKETS];
static uint32_t next_position = FIRST_POSITION;

static SLAB(name_slab, struct name);
static SLAB(short_text_slab, char[SHORT_TEXT]);
static SLAB(long_text_slab, char[LONGEST_NAME + 1]);

static struct slab *slab_for_text(uint32_t length)
{
    return length <= SHORT_TEXT ? &short_text_slab : &long_text_slab;
}

static struct name **bucket_of(const struct name *folder, const char *text, uint32_t length)
{
    uint32_t hash = folder->label.number;

    for (uint32_t i = 0; i < length; i++)
        hash = hash * 31 + (uint8_t)text[i];
    return &buckets[hash % BUCKETS];
}

struct name *name_find(const struct name *folder, const char *text)
{
    uint32_t length = strlen(text);
    struct name *name = *bucket_of(folder, text, length);

    while (name && (name->folder != folder || name->length != length ||
                    memcmp(name->text, text, length) != 0))
        name = name->next_in_bucket;
    return name;
}

static char *copy_text(const char *text)
{
    ASSERT(strlen(text) <= LONGEST_NAME);
    char *copy = slab_allocate(slab_for_text(strlen(text)));

    // NOLINTNEXTLINE(bugprone-not-null-terminated-result): a name keeps its length, and no NUL
    return copy ? memcpy(copy, text, strlen(text)) : NULL;
}

/* Puts NAME into the table and into FOLDER. TEXT has come from copy_text. */
static void attach(struct name *name, struct name *folder, char *text, uint32_t length)
{
    struct name **bucket = bucket_of(folder, text, length);

    name->folder = folder;
    name->text = text;
    name->length = length;
    name->position = next_position++;
    name->next_in_bucket = *bucket;
    *bucket = name;
    list_append(&folder->contents, &name->in_folder);
}

static void detach(struct name *name)
{
    struct name **link = bucket_of(name->folder, name->text, name->length);

    while (*link != name)
        link = &(*link)->next_in_bucket;
    *link = name->next_in_bucket;
    list_remove(&name->in_folder);
    slab_free(slab_for_text(name->length), name->text);
    name->folder = NULL;
}

struct name *name_add(struct name *folder, const char *text, enum name_kind kind, struct file *file)
{
    struct name *name = slab_allocate(&name_slab);
    char *copy = name ? copy_text(text) : NULL;

    if (!copy) {
        if (name)
            slab_free(&name_slab, name);
        return NULL;
    }
    *name = (struct name){.users = 1, .kind = kind, .file = file};
    list_init(&name->contents);
    attach(name, folder, copy, strlen(text));
    file_hold(file);
    if (file)
        file->links++;
    else
        name->label = label_create(MODE_FOLDER | MODE_ALL_RIGHTS);
    return name;
}

void name_remove(struct name *name)
{
    ASSERT(list_is_empty(&name->contents));
    detach(name);
    if (name->file)
        name->file->links--;
    name_release(name);
}

bool name_move(struct name *name, struct name *folder, const char *text)
{
    struct name *replaced = name_find(folder, text);
    char *copy = copy_text(text);

    if (!copy)
        return false;
    if (replaced)
        name_remove(replaced);
    detach(name);
    attach(name, folder, copy, strlen(text));
    return true;
}

struct name *name_hold(struct name *name)
{
    if (name)
        name->users++;
    return name;
}

void name_release(struct name *name)
{
    if (!name || --name->users > 0)
        return;
    file_release(name->file);
    slab_free(&name_slab, name);
}

struct label *name_label(struct name *name)
{
    return name->file ? &name->file->label : &name->label;
}

int32_t name_path(const struct name *name, char *path, uint32_t size)
{
    uint32_t length = name == &root_folder;

    if (!name->folder)
        return -ENOENT;
    for (const struct name *step = name; step != &root_folder; step = step->folder)
        length += 1 + step->length;
    if (length >= size)
        return -ENAMETOOLONG;
    path[0] = '/';
    path[length] = '\0';
    for (char *end = path + length; name != &root_folder; name = name->folder) {
        end = memcpy(end - name->length, name->text, name->length);
        *--end = '/';
    }
    return length;
}

struct name *name_of_slots(const struct slot_list *slots)
{
    for (uint32_t i = 0; i < BUCKETS; i++)
        for (struct name *name = buckets[i]; name; name = name->next_in_bucket)
            if (name->file && name->file->slots == slots)
                return name;
    return NULL;
}

void name_table_init(void)
{
    root_folder = (struct name){
        .folder = &root_folder,
        .users = 1,
        .kind = NAME_FOLDER,
        .label = label_create(MODE_FOLDER | MODE_ALL_RIGHTS),
        .is_fixed = true,
    };
    list_init(&root_folder.contents);
}

/* This is a loop and does not recurse, because folders may lie very deep. */
void name_table_clear(void)
{
    struct name *name = &root_folder;

    while (!list_is_empty(&root_folder.contents)) {
        while (!list_is_empty(&name->contents))
            name = list_first(&name->contents, struct name, in_folder);
        struct name *folder = name->folder;

        name_remove(name);
        name = folder;
    }
}
