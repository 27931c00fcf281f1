"""Runs the libFuzzer targets of tests/fuzz. As a script: each for as many seconds as it is told.

NAME.c starts from the lines of NAME.seeds, which may hold backslash escapes, and from the files in
a folder NAME, where an input that once failed can be kept.
"""
import codecs
import subprocess
import sys
from pathlib import Path

from tools.clockhand.base.tree import BUILD, rebuild

FOLDER = Path(__file__).resolve().parents[1] / "fuzz"
TARGETS = sorted(path.stem for path in FOLDER.glob("*.c"))


def fuzz(name, corpus, *options, **how):
    """Grows the folder CORPUS, and leaves an input that fails beside it."""
    program, seeds = BUILD / "fuzz" / name, FOLDER / f"{name}.seeds"
    rebuild(program)
    corpus.mkdir(parents=True, exist_ok=True)
    for number, line in enumerate(seeds.read_bytes().splitlines() if seeds.exists() else []):
        (corpus / f"seed-{number}").write_bytes(codecs.escape_decode(line)[0])
    kept = [FOLDER / name] if (FOLDER / name).is_dir() else []
    return subprocess.run([program, corpus, *kept, f"-artifact_prefix={corpus}-", "-timeout=20",
                           "-close_fd_mask=3", *options], **how)


if __name__ == "__main__":
    sys.exit(any([fuzz(name, BUILD / "corpus" / name, f"-max_total_time={sys.argv[1]}").returncode
                  for name in TARGETS]))
