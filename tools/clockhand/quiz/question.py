"""What a question is made of, and how the simulator is asked for its answer."""
import functools
import json
import shlex
import subprocess
from typing import Any, Iterable, NamedTuple, Union

from ..base import cleanup, tree
from ..base.errors import Failure

# A table is a list of rows, of which the first is its heading. A string is a paragraph.
Table = list[list[str]]
Block = Union[str, Table]


class Question(NamedTuple):
    blocks: list[Block]
    command: list[str]  # the words after `clockhand` that print the working
    keys: list[str]  # those of the command's JSON that the question asks for

    def answer(self) -> dict[str, Any]:
        result = results_of(self.command)[0]
        return {key: result[key] for key in self.keys}


def table(*rows: Iterable[object]) -> Table:
    return [[str(cell) for cell in row] for row in rows]


def joined(items: Iterable[object], separator: str = " ") -> str:
    return separator.join(map(str, items))


@functools.cache
def _simulator() -> str:
    tree.rebuild(tree.SIMULATOR)
    return str(tree.SIMULATOR)


def output_of(command: list[str]) -> str:
    """What `clockhand` prints for COMMAND, which starts with `sim` or `translate`."""
    with cleanup.process([_simulator(), *command], stdin=subprocess.DEVNULL, text=True,
                         stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        output, complaint = child.communicate()
    if child.returncode != 0:
        raise Failure(f"the quiz needs `clockhand {shlex.join(command)}`, which failed: "
                      f"{complaint.strip()}")
    return str(output)


def results_of(command: list[str]) -> list[dict[str, Any]]:
    return [json.loads(line) for line in output_of([*command, "--json"]).splitlines()]
