"""The `clockhand` command: it builds, starts emulators and words what the kernel reports.

The folders are floors. A module imports from its own floor or a lower one, and never in a circle:

    commands/           one module for each subcommand
    watch/  gdb/        ways to look into a run
    labs/               students' trees, and their scores
    machine/  show/     booting a job; tables and charts of its result
    base/               errors, files, the checkout, and what the kernel's headers define
"""
from pathlib import Path

VERSION = "0.1.0"
ROOT = Path(__file__).resolve().parents[2]  # of the checkout, or of an installed tree
