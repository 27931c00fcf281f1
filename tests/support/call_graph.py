"""Finds which file of the kernel calls which, from the assembly code that the compiler writes.

Taking a function's address counts as a call of it. A call through a pointer is not seen. A header
and the C file of the same name count as one file, named without its suffix.
"""
import os
import re
import shlex
import subprocess
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor

from tests.support.guest import ROOT

Call = namedtuple("Call", "caller callee function")

FILE = re.compile(r'\s+\.file\s+(\d+) (?:"[^"]*" )?"([^"]*)"')
LOCATION = re.compile(r"\s+\.loc\s+(\d+)")
SYMBOL = re.compile(r"\s+\.type\s+([\w.]+), ?@(function|object)")
REFERENCE = re.compile(r"\s+(?:calll?\s+|\.long\s+|[a-z]+\s.*\$)([A-Za-z_]\w*)")


def compiler():
    """The build's own command, but with nothing inlined, so that every call can be seen."""
    command = subprocess.check_output(
        ["make", "-s", "--no-print-directory", "--eval",
         "show-compiler: ; @echo $(GUEST_CC) $(KERNEL_CFLAGS)", "show-compiler"],
        cwd=ROOT, text=True)
    return [*shlex.split(command), "-O0", "-g1", "-w", "-S", "-o", "-"]


def file_name(path):
    return os.path.splitext(os.path.normpath(path))[0]


def read_assembly(source, text):
    """Returns the file of each function that TEXT defines, and which file uses which name."""
    files, homes, uses = {}, {}, set()
    place, function = file_name(source), None
    for line in text.splitlines():
        if match := FILE.match(line):
            files[match[1]] = file_name(match[2])
        elif match := SYMBOL.match(line):
            place, function = file_name(source), match[1] if match[2] == "function" else None
        elif match := LOCATION.match(line):
            place = files[match[1]]
            homes.setdefault(function, place)
        elif match := REFERENCE.match(line):
            uses.add((place, match[1]))
    return homes, uses


def calls_among(sources, root=ROOT):
    """Returns every call from one file to another. SOURCES are C files, named from ROOT."""
    command = compiler()

    def read(source):
        text = subprocess.check_output([*command, source], cwd=root, text=True)
        homes, uses = read_assembly(source, text)
        return homes, uses, set(re.findall(r"\.globl\s+(\w+)", text)) & homes.keys()

    with ThreadPoolExecutor(2) as pool:
        units = list(pool.map(read, sources))
    public = {name: homes[name] for homes, _, names in units for name in names}
    calls = {Call(caller, homes.get(name) or public.get(name), name)
             for homes, uses, _ in units for caller, name in uses}
    return {call for call in calls if call.callee not in (None, call.caller)}
