"""Writes the man page."""
import re
from typing import Mapping

from tools.clockhand import ROOT, VERSION
from tools.package.help_text import Entry, Help

FILES = [
    Entry("PREFIX/lib/clockhand/docs/", "the manual, a topic to a page"),
    Entry("PREFIX/lib/clockhand/", "the kernel's source, which gdb shows"),
]
ESCAPES = str.maketrans({"\\": r"\e", "-": r"\-", "'": r"\(aq", "`": r"\(ga", '"': r"\(dq",
                         "^": r"\(ha", "~": r"\(ti"})


def statuses() -> list[Entry]:
    """The rows of the manual's table of exit statuses."""
    page = (ROOT / "docs/command.md").read_text().replace("`", "")
    section = page.split("\n## Exit status\n")[1].split("\n## ")[0]
    return [Entry(*row) for row in re.findall(r"(?m)^\| (.+?) \| (.+) \|$", section)[1:]]


def _text(text: str) -> str:
    """As it stands, whatever roff would make of it."""
    escaped = text.translate(ESCAPES)
    return r"\&" + "".join(each if each.isascii() else rf"\[u{ord(each):04X}]" for each in escaped)


def _entries(entries: list[Entry]) -> list[str]:
    return [line for entry in entries
            for line in (".TP", rf"\fB{_text(entry.term)}\fR", _text(entry.text))]


def _body(described: Help) -> list[str]:
    lines = [".PP"]
    for paragraph in "\n".join(described.description).strip().split("\n\n"):
        lines += [_text(paragraph.replace("\n", " ")), ".PP"]
    lines.pop()
    for title, entries in described.sections.items():
        if title:
            lines.append(f".SS {_text(title[0].upper() + title[1:])}")
        lines += _entries(entries)
    return lines


def write(overview: Help, commands: Mapping[str, Help]) -> str:
    lines = [f'.TH CLOCKHAND 1 "" "clockhand {VERSION}"', ".nh", ".ad l",
             ".SH NAME", r"clockhand \- a teaching kernel about virtual memory", ".SH SYNOPSIS"]
    for described in commands.values():
        lines += [_text(described.usage), ".br"]
    lines += [_text("clockhand --version"), ".SH DESCRIPTION", *_body(overview)[1:]]
    for name, described in commands.items():
        lines += [f".SH CLOCKHAND {name.upper()}", _text(described.usage), *_body(described)]
    lines += [".SH EXIT STATUS", *_entries(statuses()), ".SH FILES", *_entries(FILES),
              ".SH SEE ALSO", r"\fBgdb\fR(1), \fBqemu\-system\-i386\fR(1)"]
    return "\n".join(lines) + "\n"
