"""Reads the commands' --help, which the man page and the completion are made from."""
import os
import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Entry:
    term: str  # an option with its value, a policy's name, or an example
    text: str = ""


@dataclass
class Help:
    usage: str
    description: list[str] = field(default_factory=list)  # lines
    sections: dict[str, list[Entry]] = field(default_factory=dict)

    def options(self) -> dict[str, str]:
        """Each long option, and how its value is written, if it has one."""
        terms = (entry.term for entries in self.sections.values() for entry in entries)
        matches = (re.fullmatch(r"(?:-\w, )?(--[\w-]+) ?(.*)", term) for term in terms)
        return {match[1]: match[2] for match in matches if match}


def _read_entry(line: str) -> Entry:
    """Two spaces end the term. So does one, after an option's value that fills its column."""
    term, _, text = line.strip().partition("  ")
    if crowded := re.fullmatch(r"(--[\w-]+ \S+) (.+)", term):
        return Entry(crowded[1], crowded[2])
    return Entry(term, text.strip())


def parse(text: str) -> Help:
    usage, *lines = text.splitlines()
    made, title = Help(usage.removeprefix("usage: ")), ""
    for line, following in zip(lines, [*lines[1:], ""]):
        if line.endswith(":") and line[0] != " " and following.startswith("  "):
            title = line[:-1]
        elif line.startswith("   ") and made.sections.get(title):
            entry = made.sections[title][-1]
            entry.text = f"{entry.text} {line.strip()}".strip()
        elif line.startswith("  "):
            made.sections.setdefault(title, []).append(_read_entry(line))
        else:
            made.description.append(line)
    return made


def ask(program: Path, *command: str) -> Help:
    """On a wide terminal argparse breaks no line, and so no word."""
    return parse(subprocess.run([program, *command, "--help"], env={**os.environ, "COLUMNS": "999"},
                                stdout=subprocess.PIPE, text=True, check=True).stdout)
