"""Writes a student's tree, as a git repository with one commit."""
import os
import subprocess
from pathlib import Path

from ..base import cleanup
from ..base.errors import Failure, UsageError, need_program
from . import source
from .definition import Lab


def _commit(folder: Path, message: str) -> None:
    """The user's own settings of git, such as hooks, signing or ignored files, play no part."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment.update(GIT_CONFIG_GLOBAL=os.devnull, GIT_CONFIG_SYSTEM=os.devnull)
    git = [need_program("git", "git"), "-c", "user.name=Clockhand", "-c", "user.email="]
    for words in (["init", "--initial-branch=main"], ["add", "--force", "."],
                  ["commit", "-m", message]):
        done = subprocess.run([*git, *words], cwd=folder, env=environment, capture_output=True,
                              stdin=subprocess.DEVNULL, text=True)
        if done.returncode != 0:
            raise Failure(f"git {words[0]} failed: {done.stderr.strip()}")


def start(lab: Lab, target: Path) -> None:
    if os.path.lexists(target) and (not target.is_dir() or any(target.iterdir())):
        raise UsageError(f"{target} exists already; name a new folder, or an empty one")
    files = source.starter(lab)
    files[source.SNAPSHOT] = source.File(source.packed(files))
    try:
        target.mkdir(parents=True, exist_ok=True)
        with cleanup.folder(target) as draft:
            source.write(files, draft)
            _commit(draft, f"Start the lab {lab.name}")
            for entry in list(draft.iterdir()):
                entry.rename(target / entry.name)
    except OSError as error:
        raise Failure(f"cannot write {target}: {error.strerror}") from None
