"""Finds a Python that is new enough. Run as a script, it prints that Python's path.

An old Python must be able to read this file, so it uses nothing newer than version 3.6.
"""
import os
import sys

OLDEST = (3, 10)


def _is_new_enough(path: str) -> bool:
    import subprocess

    test = f"import sys; sys.exit(sys.version_info < {OLDEST})"
    return os.access(path, os.X_OK) and subprocess.call(
        [path, "-c", test], stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL) == 0


def find() -> str:
    """This Python, or if it is too old, the first on PATH that will do. Exits if there is none."""
    if sys.version_info[:2] >= OLDEST:
        return sys.executable
    import glob

    for folder in [glob.escape(each) for each in os.get_exec_path() if os.path.isabs(each)]:
        for path in glob.glob(f"{folder}/python3") + sorted(glob.glob(f"{folder}/python3.??")):
            if _is_new_enough(path):
                return path
    print("clockhand: Python {}.{} or later is needed, and {} is {}.{}: install a newer one, "
          "and put it on PATH".format(*OLDEST, sys.executable, *sys.version_info[:2]),
          file=sys.stderr)
    sys.exit(125)  # EXIT_BROKEN, but this Python is too old for the module that reads it


def switch_if_too_old() -> None:
    """Starts this command again under the Python that `find` gives, if that is another one."""
    python = find()
    if python != sys.executable:
        os.execv(python, [python, *sys.argv])


if __name__ == "__main__":
    print(find())
