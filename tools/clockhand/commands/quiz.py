"""`clockhand quiz`: reads the options, and prints the questions."""
from ..base.errors import UsageError
from ..base.values import whole
from ..quiz import kinds, sheet
from . import arguments

MOST_QUESTIONS = 1000
LARGEST_SEED = 10 ** 18 - 1

DESCRIPTION = """\
Draws exercises from a seed. The same seed and kinds always give the same questions.
With no KIND, every kind is asked. KIND:FORM, such as victim:clock, asks only that form.

kinds, with their forms:
""" + "\n".join(f"  {name:12}  {kind.summary}: {', '.join(kind.forms)}"
                for name, kind in kinds.KINDS.items())

EXAMPLES = """\
  clockhand quiz                                   one question of each kind
  clockhand quiz victim --count 5 --answers        five, and then their working
  clockhand quiz fits:best --seed 1042 --latex     a sheet for one student
"""


def parser() -> arguments.Parser:
    made = arguments.Parser("quiz", "[KIND...] [OPTIONS]", DESCRIPTION, EXAMPLES)
    made.add_argument("kinds", nargs="*", metavar="KIND", help="several take turns")
    made.add_argument("--seed", default="1", metavar="N",
                      help="which quiz, such as a student's number (default: 1)")
    made.add_argument("--count", metavar="N", help="questions in all (default: one for each kind)")
    made.add_argument("--answers", action="store_true", help="add the answers and their working")
    formats = made.add_mutually_exclusive_group()
    formats.add_argument("--markdown", action="store_true", help="print Markdown")
    formats.add_argument("--latex", action="store_true", help="print a whole LaTeX document")
    formats.add_argument("--json", action="store_true", help="one JSON object per question")
    return made


def _number(option: str, text: str, least: int, most: int) -> int:
    try:
        whole(least, most)(text)
    except ValueError as error:
        raise UsageError(f"{option} {text}: {error}") from None
    return int(text)


def main(words: list[str]) -> int:
    given = parser().parse_intermixed_args(words)
    asked = [word for listed in given.kinds for word in listed.split(",")] or list(kinds.KINDS)
    seed = _number("--seed", given.seed, 0, LARGEST_SEED)
    count = _number("--count", str(len(asked)) if given.count is None else given.count,
                    1, MOST_QUESTIONS)
    quiz = kinds.draw_quiz(asked, seed, count)
    if given.json:
        print("\n".join(sheet.json_lines(quiz, given.answers)))
    else:
        style = sheet.Latex if given.latex else sheet.Markdown if given.markdown else sheet.Text
        print(sheet.write(quiz, style(), seed, given.answers))
    return 0
