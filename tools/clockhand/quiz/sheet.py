"""Writes a quiz as text, Markdown, LaTeX or JSON. The answers come after all the questions."""
import json
import shlex
import textwrap
from typing import Any, Iterator

from .question import Block, Question, Table, joined, output_of

WIDTH = 88
Quiz = list[tuple[str, Question]]

# What an answer calls each key of the simulator's JSON.
LABELS = {
    "loaded": "Frame loaded by each reference (a dash is a hit; the working calls the frames a, b "
              "and so on)",
    "faults": "Faults", "peak_resident": "Pages at the peak", "victim": "Page evicted",
    "page": "Page", "offset": "Offset", "indexes": "Indexes", "physical": "Physical address",
    "segment": "Segment", "segment_offset": "Offset",
    "holes_taken": "Hole taken by each request (a dash is none)", "sizes_left": "Sizes left",
    "entries": "Entries", "bytes": "Bytes", "least_bytes": "Bytes at least",
    "most_bytes": "Bytes at most", "effective_access_ns": "Effective access time in ns",
}


class Text:
    """Plain text. The other formats differ from it in how they write each part."""

    sim_options: list[str] = []

    def document(self, parts: list[str]) -> str:
        return "\n\n".join(parts)

    def title(self, words: str) -> str:
        return f"{words}\n{'=' * len(words)}"

    def heading(self, words: str) -> str:
        return f"{words}\n{'-' * len(words)}"

    def paragraph(self, words: str) -> str:
        return textwrap.fill(words, WIDTH, break_on_hyphens=False)

    def table(self, rows: Table) -> str:
        widths = [max(map(len, column)) for column in zip(*rows)]
        return "\n".join("  " + joined(((cell or "_").ljust(width)
                                        for cell, width in zip(row, widths)), "   ").rstrip()
                         for row in rows)

    def verbatim(self, text: str) -> str:
        return text

    def blocks(self, blocks: list[Block]) -> list[str]:
        return [self.paragraph(block) if isinstance(block, str) else self.table(block)
                for block in blocks]

    def working(self, command: list[str]) -> list[str]:
        typed = f"$ clockhand {shlex.join(command)}"
        if command[0] == "sim" and self.sim_options:
            return [self.verbatim(typed), output_of(command + self.sim_options).rstrip()]
        return [self.verbatim(f"{typed}\n{output_of(command).rstrip()}")]


class Markdown(Text):
    sim_options = ["--markdown"]

    def title(self, words: str) -> str:
        return f"# {words}"

    def heading(self, words: str) -> str:
        return f"## {words}"

    def paragraph(self, words: str) -> str:
        return words

    def table(self, rows: Table) -> str:
        return "\n".join(f"| {' | '.join(row)} |"
                         for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])

    def verbatim(self, text: str) -> str:
        return f"```\n{text}\n```"


class Latex(Text):
    """A whole document that needs no package."""

    sim_options = ["--latex"]
    VERBATIM_WIDTH = 80

    def document(self, parts: list[str]) -> str:
        return "\n\n".join(["\\documentclass{article}\n\\setlength{\\parindent}{0pt}\n"
                            "\\setlength{\\parskip}{1ex}\n\\begin{document}\n\\raggedright",
                            *parts, r"\end{document}"])

    def title(self, words: str) -> str:
        return rf"\clearpage\section*{{{words}}}"

    def heading(self, words: str) -> str:
        return rf"\subsection*{{{words}}}"

    def paragraph(self, words: str) -> str:
        return super().paragraph(words.replace("%", r"\%"))

    def table(self, rows: Table) -> str:
        return "\n".join([rf"\begin{{tabular}}{{|{'c|' * len(rows[0])}}}\hline",
                          *(" & ".join(row) + r" \\ \hline" for row in rows), r"\end{tabular}"])

    def verbatim(self, text: str) -> str:
        lines = (textwrap.fill(line, self.VERBATIM_WIDTH, subsequent_indent="      ",
                               break_on_hyphens=False) for line in text.splitlines())
        return "\n".join([r"{\footnotesize\begin{verbatim}", *lines, r"\end{verbatim}}"])


def _value_text(value: Any) -> str:
    if isinstance(value, list):
        return joined("-" if item is None else item for item in value)
    return "none" if value is None else str(value)


def write(quiz: Quiz, style: Text, seed: int, with_answers: bool) -> str:
    parts = [style.title(f"Quiz {seed}")]
    for number, (kind, question) in enumerate(quiz, 1):
        parts += [style.heading(f"Question {number}: {kind}"), *style.blocks(question.blocks)]
    if with_answers:
        parts.append(style.title(f"Answers to quiz {seed}"))
        for number, (kind, question) in enumerate(quiz, 1):
            answer = joined(f"{LABELS[key]}: {_value_text(value)}."
                            for key, value in question.answer().items())
            parts += [style.heading(f"Answer {number}: {kind}"), style.paragraph(answer),
                      *style.working(question.command)]
    return style.document(parts)


def json_lines(quiz: Quiz, with_answers: bool) -> Iterator[str]:
    for kind, question in quiz:
        entry: dict[str, object] = {"kind": kind,
                                    "question": "\n\n".join(Text().blocks(question.blocks))}
        if with_answers:
            entry.update(command=question.command, answer=question.answer())
        yield json.dumps(entry)
