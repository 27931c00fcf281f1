"""The host's tools for i386 programs, whose names depend on the host's processor."""
import os
import shutil
from typing import Optional


def is_x86() -> bool:
    return os.uname().machine in ("x86_64", "amd64", "i386", "i486", "i586", "i686")


def guest_compiler() -> Optional[str]:
    """The gcc that can make i386 programs for Linux, if there is one."""
    return shutil.which("i686-linux-gnu-gcc") or (shutil.which("gcc") if is_x86() else None)


def guest_compiler_packages() -> str:
    """The advice to give when that gcc, or its static C library, is missing."""
    if is_x86():
        return "install the package gcc-multilib"
    return "install the packages gcc-i686-linux-gnu and libc6-dev-i386-cross"


def debugger_name() -> str:
    """Debian's plain gdb knows only its host's processor. Other systems' often know them all."""
    if shutil.which("gdb-multiarch") or (not is_x86() and shutil.which("apt-get")):
        return "gdb-multiarch"
    return "gdb"
