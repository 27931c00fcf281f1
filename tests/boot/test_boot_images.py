"""The images of `make iso` and `make efi`, booted with no launcher and read off the screen."""
import ctypes
import string
import subprocess

import pytest

from tests.support import needs
from tests.support.bare_machine import BareMachine
from tests.support.guest import ROOT
from tools.clockhand.base import tree
from tools.clockhand.machine import images

ALPHABET = string.ascii_letters + string.digits + "$:;,.%/-!=?"
PROMPT = "\n$ "


def make_iso(folder, options):
    images.write_iso(folder / "image", tree.KERNEL, tree.PROGRAMS, options, menu=True)
    return folder / "image"


def make_efi(folder, **files):
    """With FILES copied over its own, as onto a stick."""
    images.write_efi(folder / "image", tree.KERNEL, tree.PROGRAMS, "",
                     list(images.LOADERS.values()))
    for name, contents in files.items():
        subprocess.run(["mcopy", "-o", "-i", "image@@1M", "-", "::" + name.replace("_", ".")],
                       input=contents, cwd=folder, check=True)
    return folder / "image"


def learn_to_read(machine):
    """Fills the screen through the serial port, and returns a function that reads it."""
    machine.send(f"help; echo ' {ALPHABET}'\n")
    machine.expect(f"\n {ALPHABET}\r{PROMPT}")
    letters = dict(zip(machine.cells()[-2], " " + ALPHABET))
    assert len(letters) == len(ALPHABET) + 1
    return lambda: ["".join(letters.get(cell, "#") for cell in row).rstrip()
                    for row in machine.cells()]


def check_shell(machine):
    machine.expect(PROMPT)
    read = learn_to_read(machine)

    machine.type("echo Hellp\b!←o→; thrash 60 1\n")
    said = machine.expect(PROMPT).splitlines()
    assert said[-2] == "Hello!" and said[-1].endswith("data intact")
    assert read()[-4:] == ["$ echo Hello!; thrash 60 1", *said[-2:], "$ #"]  # the cursor

    machine.type("top 100\n")
    machine.expect("To leave, press q.\r\n")
    screen = read()
    assert " of 48 frames" in screen[1]
    assert set(screen[4]) == {"#"}  # the heading, in inverse
    assert screen[-10:] == [""] * 10

    machine.type("\x03")
    machine.expect(PROMPT)
    machine.type("exit 3\n")
    machine.expect("stopped, with status 3")


@needs.GRUB
def test_the_cd_gives_a_shell_with_options_edited_in_its_menu(tmp_path):
    with BareMachine(tmp_path, "grub", make_iso(tmp_path, "policy=clock")) as machine:
        machine.expect("edit its options")
        machine.type("e")
        machine.expect("policy=clock")
        machine.send("\x0e\x0e\x05 frames=48\x18")  # two lines down, to the end; then boot
        check_shell(machine)


def test_the_stick_gives_a_shell_with_options_edited_in_notepad(tmp_path):
    image = make_efi(tmp_path, options_txt="# mine\r\nswap=8M\r\nframes=48\r\n".encode("utf-16"))
    # With this much memory the firmware may put things where the kernel cannot reach.
    with BareMachine(tmp_path, "uefi", image, memory=5000) as machine:
        check_shell(machine)


@pytest.mark.parametrize("options, complaint", [
    ("swap=64M", "too little memory: frames=256 and swap=65536K need"),
    ("it's; $odd{", "no such option"),
])
@needs.GRUB
def test_the_kernel_says_what_is_wrong_with_its_options(tmp_path, options, complaint):
    with BareMachine(tmp_path, "grub", make_iso(tmp_path, options), memory=32) as machine:
        machine.expect("edit its options")
        machine.type("\n")
        machine.expect(complaint)
        machine.expect("status 2")


@needs.UEFI32
def test_the_loader_refuses_a_kernel_that_is_cut_off(tmp_path):
    image = make_efi(tmp_path, kernel_elf=tree.KERNEL.read_bytes()[:10000])
    with BareMachine(tmp_path, "uefi32", image) as machine:
        machine.expect("kernel.elf is damaged")


class File(ctypes.Structure):
    _fields_ = [("bytes", ctypes.c_char_p), ("size", ctypes.c_uint32)]


def test_options_txt_is_read_however_it_was_saved(tmp_path):
    subprocess.run(["cc", "-shared", "-fpic", "-I.", "-I/usr/include/efi",
                    "-I/usr/include/efi/x86_64", "boot/uefi/options.c", "-o", tmp_path / "o.so"],
                   cwd=ROOT, check=True)
    join = ctypes.CDLL(tmp_path / "o.so").options_join
    join.restype = ctypes.c_bool

    def joined(contents):
        line = ctypes.create_string_buffer(1025)
        return line.value.decode() if join(File(contents, len(contents)), line) else None

    text = "# caf\xe9 swap=1M\n\n  frames=64\tpolicy=lru\xa0# two\nswap=8M"
    for ending in ("\n", "\r\n", "\r"):
        for mark, encoding in [("", "utf-8"), ("\ufeff", "utf-8"), ("", "cp1252"),
                               ("", "utf-16-le"), ("\ufeff", "utf-16-le"), ("\ufeff", "utf-16-be")]:
            saved = (mark + text.replace("\n", ending)).encode(encoding)
            assert joined(saved) == "frames=64 policy=lru swap=8M", saved
    assert joined(b"") == ""
    assert joined("frames=6\u0434".encode()) == "frames=6?"
    assert joined(b"x" * 1024 + b"\n#" + b"y" * 5000) == "x" * 1024
    assert joined(b"x" * 1023 + b" y") is None
