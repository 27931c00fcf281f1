"""Finds the lab's files in what a student has handed in. Nothing else of it is read."""
import os
from pathlib import Path
from typing import NamedTuple

from ..base.values import MIB
from . import source
from .definition import Lab

LARGEST_FILE = MIB


class Submission(NamedTuple):
    files: source.Files
    notes: list[str]  # one for each file that could not be taken


def _find(name: str, folder: Path) -> Path:
    """An upload may have lost its folders, or gained one."""
    if os.path.lexists(folder / name):
        return folder / name
    namesakes = sorted(folder.rglob(Path(name).name))
    found = [path for path in namesakes if path.match(name)] or namesakes
    if len(found) != 1:
        raise ValueError(f"{len(found)} files could be it" if found else "it was not handed in")
    return found[0]


def _read(name: str, folder: Path) -> source.File:
    path = _find(name, folder).resolve()
    if not path.is_relative_to(folder.resolve()) or not path.is_file():
        raise ValueError("it is not a plain file inside the submission")
    if path.stat().st_size > LARGEST_FILE:
        raise ValueError(f"it is larger than {LARGEST_FILE // MIB} MiB")
    return source.File(path.read_bytes())


def take(lab: Lab, folder: Path) -> Submission:
    taken = Submission({}, [])
    for name in lab.functions:
        try:
            taken.files[name] = _read(name, folder)
        except (OSError, RuntimeError, ValueError) as error:
            reason = error.strerror if isinstance(error, OSError) else error
            taken.notes.append(f"The starter's {name} was used, because {reason}.")
    return taken
