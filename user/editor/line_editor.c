/*
 * Edits the line at the shell's prompt. A serial terminal does not tell its width, so the editor
 * keeps to one row of 80 columns. A longer line slides sideways behind that window.
 */
#include "user/editor/line_editor.h"

#include "user/common/terminal.h"
#include "user/editor/history.h"

#define ERASE_REST_OF_ROW "\033[K"

enum { ROW_COLUMNS = 80, LONGEST_CHARACTER = 4 };
/* What next_key gives besides bytes. Most special keys become the control key that does the same.
 */
enum { KEY_END_OF_INPUT = -1, KEY_UNKNOWN = 0, KEY_DELETE = 256, KEY_WORD_LEFT, KEY_WORD_RIGHT };

/* Places in the text are counted in bytes, and lie between characters of UTF-8. */
struct editor {
    const char *prompt;
    char *text;
    size_t length, cursor;
    size_t age;  /* of the line of history that is being edited; 0 for the new line */
    char *draft; /* the new line, while an older one is being edited */

    /* What the screen shows now. */
    size_t window;                      /* the place of the first character after the prompt */
    size_t cursor_column, used_columns; /* counted from the end of the prompt */
};

/* Characters and words. */

static bool continues_character(int byte)
{
    return (byte & 0xc0) == 0x80;
}

static size_t place_before(const struct editor *editor, size_t place)
{
    while (place > 0 && continues_character(editor->text[--place]))
        continue;
    return place;
}

static size_t place_after(const struct editor *editor, size_t place)
{
    while (place < editor->length && continues_character(editor->text[++place]))
        continue;
    return place;
}

static bool is_blank_at(const struct editor *editor, size_t place)
{
    return editor->text[place] == ' ' || editor->text[place] == '\t';
}

static size_t word_before(const struct editor *editor, size_t place)
{
    while (place > 0 && is_blank_at(editor, place - 1))
        place--;
    while (place > 0 && !is_blank_at(editor, place - 1))
        place--;
    return place;
}

static size_t word_after(const struct editor *editor, size_t place)
{
    while (place < editor->length && is_blank_at(editor, place))
        place++;
    while (place < editor->length && !is_blank_at(editor, place))
        place++;
    return place;
}

/* The screen. */

static size_t columns_between(const struct editor *editor, size_t from, size_t to)
{
    size_t columns = 0;

    for (; from < to; from = place_after(editor, from))
        columns++;
    return columns;
}

static void show(const char *bytes, size_t size)
{
    write_all(STDERR_FILENO, bytes, size);
}

/* Shows a tab as a space, so that each character takes one column. */
static void show_text(const struct editor *editor, size_t from, size_t to)
{
    for (size_t place = from; place < to; place++) {
        if (editor->text[place] == '\t') {
            show(editor->text + from, place - from);
            show(" ", 1);
            from = place + 1;
        }
    }
    show(editor->text + from, to - from);
}

static void back_up_to(struct editor *editor, size_t column)
{
    char backspaces[ROW_COLUMNS];

    memset(backspaces, '\b', sizeof(backspaces));
    show(backspaces, editor->cursor_column - column);
    editor->cursor_column = column;
}

static size_t place_left_of_cursor(const struct editor *editor, size_t columns)
{
    size_t place = editor->cursor;

    while (columns-- > 0)
        place = place_before(editor, place);
    return place;
}

/* Brings the screen up to date. It is right already for the text before the place CHANGED. */
static void redraw(struct editor *editor, size_t changed)
{
    size_t width = ROW_COLUMNS - strlen(editor->prompt) - 1; /* the last column would wrap */
    size_t leftmost = place_left_of_cursor(editor, width);

    /* When the cursor leaves the window, show the line's start if it can be, or centre the cursor.
     */
    if (editor->window < leftmost || (editor->window > 0 && changed <= editor->window)) {
        editor->window = leftmost == 0 ? 0 : place_left_of_cursor(editor, width / 2);
        changed = editor->window;
    }
    size_t end = changed, column = columns_between(editor, editor->window, changed);

    back_up_to(editor, column);
    for (; end < editor->length && column < width; column++)
        end = place_after(editor, end);
    show_text(editor, changed, end);
    if (column < editor->used_columns)
        dprintf(STDERR_FILENO, ERASE_REST_OF_ROW);
    editor->cursor_column = editor->used_columns = column;
    back_up_to(editor, columns_between(editor, editor->window, editor->cursor));
}

static void redraw_on_empty_screen(struct editor *editor)
{
    dprintf(STDERR_FILENO, CLEAR_SCREEN "%s", editor->prompt);
    editor->cursor_column = editor->used_columns = 0;
    redraw(editor, editor->window);
}

/* Leaves the whole line on the screen, however many rows it takes, with the cursor after it. */
static void show_whole_line(struct editor *editor)
{
    if (editor->window > 0)
        back_up_to(editor, 0);
    show_text(editor, editor->window > 0 ? 0 : editor->cursor, editor->length);
}

/* Changes. */

static void move_to(struct editor *editor, size_t place)
{
    size_t nearer = MIN(editor->cursor, place);

    editor->cursor = place;
    redraw(editor, nearer);
}

/*
 * Puts the string NEW in place of the text between FROM and TO, and the cursor after it. FROM is
 * not past the cursor. Without memory it rings the bell, changes nothing and returns false.
 */
static bool replace(struct editor *editor, size_t from, size_t to, const char *new)
{
    size_t size = strlen(new), length = editor->length - (to - from) + size;
    char *text = length > editor->length ? realloc(editor->text, length + 1) : editor->text;

    if (!text) {
        show("\a", 1);
        return false;
    }
    memmove(text + from + size, text + to, editor->length - to + 1);
    memcpy(text + from, new, size); // NOLINT(bugprone-not-null-terminated-result): the rest follows
    editor->text = text;
    editor->length = length;
    editor->cursor = from + size;
    redraw(editor, from);
    return true;
}

static char *copy_of(const char *text)
{
    char *copy = malloc(strlen(text) + 1);

    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

/* Changes to the line of that AGE, if there is one. */
static void recall(struct editor *editor, size_t age)
{
    if (editor->age == 0) {
        free(editor->draft);
        editor->draft = copy_of(editor->text);
    }
    const char *line = age == 0 ? editor->draft : history_line(age);

    if (line && editor->draft && replace(editor, 0, editor->length, line))
        editor->age = age;
}

/* Keys. */

static int byte_put_back; /* 0 if there is none */

static int next_byte(void)
{
    uint8_t byte = byte_put_back;

    byte_put_back = 0;
    return byte || read(STDIN_FILENO, &byte, 1) == 1 ? byte : KEY_END_OF_INPUT;
}

/* Reads what follows an escape: [ or O, perhaps numbers between semicolons, and one last byte. */
static int key_after_escape(void)
{
    int byte = next_byte();
    unsigned number = 0;
    bool modified = false; /* by Ctrl, Alt or Shift, which a second number stands for */

    if (byte != '[' && byte != 'O') {
        byte_put_back = MAX(byte, 0); /* the Escape key by itself does nothing */
        return KEY_UNKNOWN;
    }
    while ((byte = next_byte()) >= ' ' && byte < '@') {
        modified |= byte == ';';
        if (!modified)
            number = number * 10 + (byte - '0');
    }
    switch (byte) {
    case 'A':
        return CONTROL_KEY('P');
    case 'B':
        return CONTROL_KEY('N');
    case 'C':
        return modified ? KEY_WORD_RIGHT : CONTROL_KEY('F');
    case 'D':
        return modified ? KEY_WORD_LEFT : CONTROL_KEY('B');
    case 'H':
        return CONTROL_KEY('A');
    case 'F':
        return CONTROL_KEY('E');
    case '~': /* terminals differ in their numbers for Home and End */
        if (number == 1 || number == 7)
            return CONTROL_KEY('A');
        if (number == 4 || number == 8)
            return CONTROL_KEY('E');
        return number == 3 ? KEY_DELETE : KEY_UNKNOWN;
    default:
        return byte < ' ' ? byte : KEY_UNKNOWN;
    }
}

static int next_key(void)
{
    int byte = next_byte();

    return byte == KEY_ESCAPE ? key_after_escape() : byte;
}

/* Inserts the character that begins with FIRST. In UTF-8 its leading ones count its bytes. */
static void insert_character(struct editor *editor, uint8_t first)
{
    char character[LONGEST_CHARACTER + 1] = {(char)first};
    size_t size = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : first >= 0xc0 ? 2 : 1;

    for (size_t have = 1; have < size; have++) {
        int byte = next_byte();

        if (!continues_character(byte)) {
            byte_put_back = MAX(byte, 0);
            break;
        }
        character[have] = (char)byte;
    }
    if (!continues_character(first))
        replace(editor, editor->cursor, editor->cursor, character);
}

static void obey(struct editor *editor, int key)
{
    size_t cursor = editor->cursor;

    switch (key) {
    case CONTROL_KEY('B'):
        move_to(editor, place_before(editor, cursor));
        break;
    case CONTROL_KEY('F'):
        move_to(editor, place_after(editor, cursor));
        break;
    case KEY_WORD_LEFT:
        move_to(editor, word_before(editor, cursor));
        break;
    case KEY_WORD_RIGHT:
        move_to(editor, word_after(editor, cursor));
        break;
    case CONTROL_KEY('A'):
        move_to(editor, 0);
        break;
    case CONTROL_KEY('E'):
        move_to(editor, editor->length);
        break;
    case KEY_BACKSPACE:
    case CONTROL_KEY('H'):
        replace(editor, place_before(editor, cursor), cursor, "");
        break;
    case KEY_DELETE:
    case CONTROL_KEY('D'):
        replace(editor, cursor, place_after(editor, cursor), "");
        break;
    case CONTROL_KEY('W'):
        replace(editor, word_before(editor, cursor), cursor, "");
        break;
    case CONTROL_KEY('U'):
        replace(editor, 0, cursor, "");
        break;
    case CONTROL_KEY('K'):
        replace(editor, cursor, editor->length, "");
        break;
    case CONTROL_KEY('P'):
        recall(editor, editor->age + 1);
        break;
    case CONTROL_KEY('N'):
        if (editor->age > 0)
            recall(editor, editor->age - 1);
        break;
    case CONTROL_KEY('L'):
        redraw_on_empty_screen(editor);
        break;
    default:
        if (key >= ' ' || key == '\t')
            insert_character(editor, key);
    }
}

static bool ends_input(const struct editor *editor, int key)
{
    return key == KEY_END_OF_INPUT || (key == CONTROL_KEY('D') && editor->length == 0);
}

static bool ends_line(int key)
{
    return key == '\n' || key == '\r' || key == CONTROL_KEY('C');
}

char *line_editor_read(const char *prompt)
{
    struct editor editor = {.prompt = prompt, .text = copy_of("")};
    int key;

    if (!editor.text)
        return NULL;
    dprintf(STDERR_FILENO, "%s", prompt);
    for (key = next_key(); !ends_line(key) && !ends_input(&editor, key); key = next_key())
        obey(&editor, key);
    free(editor.draft);
    if (!ends_line(key)) {
        free(editor.text);
        return NULL;
    }
    show_whole_line(&editor);
    if (key == CONTROL_KEY('C')) {
        dprintf(STDERR_FILENO, "^C");
        editor.text[0] = '\0';
    }
    dprintf(STDERR_FILENO, "\n");
    history_add(editor.text);
    return editor.text;
}
