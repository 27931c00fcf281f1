"""Reads labs/NAME/lab.ini. docs/teaching.md describes its keys."""
import configparser
import json
import operator
import shlex
from pathlib import Path
from typing import Any, Callable, NamedTuple

from ..base import tree
from ..base.errors import Failure, UsageError

FOLDER = tree.ROOT / "labs"
RELATIONS: dict[str, tuple[str, Callable[[Any, Any], bool]]] = {
    "=": ("to be", operator.eq), "<=": ("to be at most", operator.le),
    ">=": ("to be at least", operator.ge), "has": ("to contain", operator.contains),
}


class Expectation(NamedTuple):
    key: str  # of the command's JSON; or "status", or "messages" for its standard error
    relation: str
    value: object

    def holds_for(self, found: object) -> bool:
        return found is not None and RELATIONS[self.relation][1](found, self.value)

    def __str__(self) -> str:
        return f"{self.key} {RELATIONS[self.relation][0]} {json.dumps(self.value)}"


class Check(NamedTuple):
    name: str
    points: int
    words: list[str]  # what follows `clockhand`
    expectations: list[Expectation]
    advice: str


class Lab(NamedTuple):
    name: str
    number: int
    title: str
    hours: int
    functions: dict[str, list[str]]  # those that the student writes, by file
    given: list[str]  # static functions that stay, although only those call them
    without: list[str]  # files that would give a solution away
    checks: list[Check]

    @property
    def handout(self) -> str:
        return f"labs/{self.name}/README.md"


def _expectation(line: str) -> Expectation:
    key, relation, text = line.split(None, 2)
    if relation not in RELATIONS:
        raise ValueError(f"{relation!r} is none of {', '.join(RELATIONS)}")
    return Expectation(key, relation, text if relation == "has" else json.loads(text))


def _check(section: configparser.SectionProxy) -> Check:
    expectations = [_expectation(line) for line in section["expect"].strip().splitlines()]
    if all(each.key != "status" for each in expectations):
        expectations.insert(0, Expectation("status", "=", 0))
    return Check(section.name, int(section["points"]),
                 shlex.split(section["command"].replace("\n", " ")), expectations,
                 " ".join(section["advice"].split()))


def _read(path: Path) -> Lab:
    sections = configparser.ConfigParser(interpolation=None)
    try:
        sections.read_string(path.read_text(encoding="utf-8"))
        lab = sections["lab"]
        lines = [line.split() for line in lab["write"].strip().splitlines()]
        return Lab(path.parent.name, int(lab["number"]), lab["title"], int(lab["hours"]),
                   {file: names for file, *names in lines}, lab.get("given", "").split(),
                   lab.get("without", "").split(),
                   [_check(sections[name]) for name in sections.sections() if name != "lab"])
    except KeyError as error:
        raise Failure(f"{path}: a section lacks {error}") from None
    except (configparser.Error, ValueError) as error:
        raise Failure(f"{path}: {error}") from None


def all_labs() -> list[Lab]:
    return sorted(map(_read, FOLDER.glob("*/lab.ini")), key=lambda lab: lab.number)


def named(name: str) -> Lab:
    labs = {lab.name: lab for lab in all_labs()}
    if name not in labs:
        raise UsageError(f"no lab {name!r}; this tree has {', '.join(labs)}")
    return labs[name]
