"""Copies of the tree, built already, in which to alter the kernel."""
import shutil
import subprocess

from tests.support.guest import ROOT

KERNEL_PARTS = ("Makefile", "linker.ld", "arch", "boot", "kernel", "lib", "mm", "build/kernel",
                "build/compiler")
# Other tests make and delete these while the copy is being made.
NOT_NEEDED = shutil.ignore_patterns("*.socket", "__pycache__", "*.new", "*.new.*")


def copy_tree(folder, parts=None):
    """Times are kept, so that make rebuilds only what is altered."""
    for part in parts or [each.name for each in ROOT.iterdir() if each.name != ".git"]:
        if (ROOT / part).is_dir():
            shutil.copytree(ROOT / part, folder / part, ignore=NOT_NEEDED)
        else:
            shutil.copy2(ROOT / part, folder / part)


def build_kernel(folder, *variables):
    subprocess.run(["make", "-s", "-j2", "-C", folder, *variables, "build/kernel.elf"], check=True,
                   timeout=1200)
    return folder / "build/kernel.elf"
