"""Keys at the shell's prompt, judged by what a terminal then shows."""
import random

import pexpect
import pyte
import pytest

from tests.support.guest import BUILD, CLOCKHAND

UP, DOWN, RIGHT, LEFT, HOME, END = (f"\x1b[{letter}" for letter in "ABCDHF")
DELETE, BACKSPACE, WORD_LEFT, WORD_RIGHT = "\x1b[3~", "\x7f", "\x1b[1;5D", "\x1b[1;5C"


def ctrl(letter):
    return chr(ord(letter) - ord("@"))


class Terminal:
    def __init__(self, child):
        self.child, self.screen = child, pyte.Screen(80, 24)
        self.stream = pyte.Stream(self.screen)

    def rows(self):
        """Those down to the cursor."""
        return [row.rstrip() for row in self.screen.display[:self.screen.cursor.y + 1]]

    def type(self, keys, *last_rows, column=None):
        """Waits until the screen ends with LAST_ROWS, and the cursor is in COLUMN."""
        self.child.send(keys)
        while (tuple(self.rows()[-len(last_rows):]) != last_rows
               or column not in (None, self.screen.cursor.x)):
            try:
                self.stream.feed(self.child.read_nonblocking(4096))
            except pexpect.TIMEOUT:
                pytest.fail(f"{keys!r} left {self.rows()}, in column {self.screen.cursor.x}")

    def enter(self, line, *answer):
        self.type(line + "\r", *answer, "$", column=2)


@pytest.fixture
def terminal():
    words = ["run", "--timeout", "120", "--disk-ms", "0", "--add", str(BUILD / "glibc/terminal")]
    with pexpect.spawn(str(CLOCKHAND), words, encoding="utf-8", timeout=60) as child:
        child.delaybeforesend = None
        made = Terminal(child)
        made.type("", "$", column=2)
        yield made


def test_each_key_edits_the_line(terminal):
    for keys, line, cursor in [
        ("one twé  three", "one twé  three", 14), (ctrl("W"), "one twé", 9),
        (LEFT * 3 + "x", "one twxé", 7), (DELETE + "o", "one twxo", 8),
        (HOME + LEFT + BACKSPACE + ctrl("D"), "ne twxo", 0), (WORD_RIGHT + "w", "new twxo", 3),
        (END + RIGHT + WORD_LEFT, "new twxo", 4), (ctrl("F") * 2 + ctrl("K"), "new tw", 6),
        (ctrl("B") + ctrl("U"), "w", 0), ("\x1b[4~\x1b[15~\x1bz\x1bOD", "wz", 1),
        (ctrl("A") + "a\tb" + ctrl("E") + "\b", "a bw", 4),
    ]:
        terminal.type(keys, f"$ {line}", column=2 + cursor)
    terminal.type(LEFT + ctrl("C"), "$ a bw^C", "$")


def test_history_keeps_a_hundred_lines_and_the_one_being_typed(terminal):
    terminal.enter("echo one", "one")
    terminal.enter("echo two", "two")
    terminal.enter(UP, "two", "$ echo two", "two")
    terminal.enter("  ", "two", "$")
    terminal.type("draft" + UP * 2, "$ echo one")
    terminal.type(UP + DOWN, "$ echo two")
    terminal.type(DOWN * 2 + "!", "$ draft!")
    terminal.enter(ctrl("P") * 2 + " more", "one more")
    for number in range(101):
        terminal.enter(f"#{number}", f"$ #{number}")
    terminal.type(UP * 105 + "!", "$ #1!")


def test_a_long_line_keeps_to_one_row_and_runs_as_it_was_edited(terminal):
    lot, text, cursor, keys = random.Random(1), "", 0, "echo "
    for _ in range(900):
        key = lot.choice([*"abcdé" * 2, LEFT, LEFT, LEFT, RIGHT, BACKSPACE, DELETE, END])
        if cursor == 0 and key in (LEFT, BACKSPACE):
            continue
        keys += key
        if len(key) == 1 and key != BACKSPACE:
            text, cursor = text[:cursor] + key + text[cursor:], cursor + 1
        else:
            cursor = {LEFT: cursor - 1, BACKSPACE: cursor - 1, DELETE: cursor,
                      RIGHT: min(cursor + 1, len(text)), END: len(text)}[key]
            text = text[:cursor] + text[cursor + (key in (BACKSPACE, DELETE)):]
    assert len(text) > 240
    banner = terminal.rows()[-2]
    terminal.type(keys + HOME, banner, f"$ echo {text}"[:79], column=2)
    terminal.type(END, banner, "$ " + text[-38:], column=40)
    terminal.enter(LEFT * 100, *[whole[start:start + 80] for whole in (f"$ echo {text}", text)
                                 for start in range(0, len(whole), 80)])


def test_clear_and_ctrl_l_empty_the_screen(terminal):
    terminal.enter("echo one", "one")
    terminal.type("clear", "$ clear")
    terminal.enter("")
    assert terminal.rows() == ["$"]
    terminal.enter("echo two", "two")
    terminal.type("echo" + LEFT + ctrl("L") + "x", "$ echxo", column=6)
    assert terminal.rows() == ["$ echxo"]


def test_q_leaves_top_and_the_next_program_gets_lines_that_the_kernel_edits(terminal):
    terminal.type("top 1000; echo next; cat\r", "To leave, press q.", "")
    terminal.type("xq", "next", "")
    terminal.type(f"a b{UP}c  {ctrl('W')}d\r", "a d", "a d", "")
    terminal.type(ctrl("D"), "$")


def test_ctrl_c_leaves_top(terminal):
    terminal.type("top 1000\r", "To leave, press q.", "")
    terminal.type(ctrl("C"), "^C", "$")


def test_a_background_job_takes_no_keys_from_the_prompt(terminal):
    terminal.enter("cat & sleep 0.2; echo begun", "begun")
    for length in range(1, 6):
        terminal.type("x", "$ " + "x" * length)


def test_a_program_can_set_the_modes_and_the_shell_puts_them_back(terminal):
    terminal.type("terminal; echo next; cat\r", "line?", "")
    terminal.type(f"ab{BACKSPACE}\r", "line?", "line: 97 10.", "key?", "")
    terminal.type(ctrl("C"), "key: 3.", "key?", "")
    terminal.type("\r", "key: 10.", "nothing?", "nothing:.", "next", "")
    terminal.type("seen\r", "seen", "seen", "")
