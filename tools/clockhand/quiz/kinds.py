"""The kinds of question, and the drawing of a whole quiz."""
import collections
from typing import Callable, NamedTuple, Optional

from ..base.errors import UsageError
from . import addresses, costs, fits, strings, victims
from .draws import Draws
from .question import Question

# A form that gives nothing new in so many draws has no more questions.
MOST_DRAWS = 5000


class Kind(NamedTuple):
    summary: str
    forms: tuple[str, ...]
    # Draws a question of a form. It returns None if that one would teach too little.
    draw: Callable[[Draws, str], Optional[Question]]


KINDS = {
    "replacement": Kind("fill in a replacement table", tuple(strings.RULES), strings.replacement),
    "victim": Kind("which page goes next", victims.POLICIES, victims.victim),
    "working-set": Kind("follow a working set", ("window",), strings.working_set),
    "translation": Kind("through a page table", ("one-level", "two-level"), addresses.translation),
    "segments": Kind("through a segment table", ("plain", "top-bits", "paged"), addresses.segments),
    "fits": Kind("place requests in holes", tuple(fits.RULES), fits.fits),
    "table-size": Kind("the size of page tables", ("one-level", "two-level"), costs.table_size),
    "access-time": Kind("effective access time", ("tlb", "faults"), costs.access_time),
}


def names() -> list[str]:
    """Every way to write a KIND on the command line."""
    return [*KINDS, *(f"{name}:{form}" for name, kind in KINDS.items() for form in kind.forms)]


def _read(word: str) -> tuple[str, tuple[str, ...]]:
    """The kind that WORD names, and the forms that it allows."""
    name, colon, form = word.partition(":")
    if name not in KINDS:
        raise UsageError(f"no kind of question {name!r}; there are {', '.join(KINDS)}")
    forms = KINDS[name].forms
    if colon and form not in forms:
        raise UsageError(f"{name} has no form {form!r}; it has {', '.join(forms)}")
    return name, (form,) if colon else forms


def _new_question(name: str, form: str, draws: Draws, seen: set[tuple[str, ...]]) -> Question:
    for _ in range(MOST_DRAWS):
        question = KINDS[name].draw(draws, form)
        if question and tuple(question.command) not in seen:
            seen.add(tuple(question.command))
            return question
    raise UsageError(f"{name}:{form} has too few different questions; give a lower --count")


def draw_quiz(words: list[str], seed: int, count: int) -> list[tuple[str, Question]]:
    """COUNT different questions with their kinds. The WORDS take turns, and so do their forms.

    Each form draws from a stream of its own, so adding a kind leaves the others' questions alone.
    """
    asked = [_read(word) for word in words]
    streams = {name: Draws(f"{seed} {name}") for name in names()}
    first_form = {name: streams[name].below(len(kind.forms)) for name, kind in KINDS.items()}
    turns: collections.Counter[str] = collections.Counter()
    seen: set[tuple[str, ...]] = set()
    quiz = []
    for number in range(count):
        name, forms = asked[number % len(asked)]
        form = forms[(first_form[name] + turns[name]) % len(forms)]
        turns[name] += 1
        quiz.append((name, _new_question(name, form, streams[f"{name}:{form}"], seen)))
    return quiz
