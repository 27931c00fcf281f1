"""Machines and loaders that are odd or broken: the kernel or the launcher says what is wrong."""
import os
import socket
import struct
import subprocess
from types import SimpleNamespace

import pytest

from tests.support.guest import clockhand
from tools.clockhand.base import tree
from tools.clockhand.base.errors import Failure
from tools.clockhand.machine import greeting, session, settings
from tools.clockhand.machine.job import Job

NO_MEMORY_MAP = b"\x80\x23\xbf"  # and byte [ebx], ~HAS_MEMORY_MAP
NO_MEMORY_SIZES = b"\x80\x23\xfe"  # and byte [ebx], ~HAS_MEMORY_SIZES
WRONG_MAGIC = b"\x40"  # inc eax


def kernel_after(code, folder):
    """A kernel that runs CODE first, as if its loader had. CODE lies in the page of its header."""
    image = bytearray(tree.KERNEL.read_bytes())
    header = image.index(struct.pack("<I", 0x1badb002))
    entry, spare = struct.unpack_from("<I", image, 24)[0], 0x800
    table = struct.unpack_from("<I", image, 28)[0]
    assert struct.unpack_from("<3I", image, table + 4) == (header, 1 << 20, 1 << 20)
    code += b"\xe9" + struct.pack("<i", entry - ((1 << 20) + spare + len(code) + 5))
    assert not any(image[header + spare:header + spare + len(code)])
    image[header + spare:header + spare + len(code)] = code
    struct.pack_into("<2I", image, table + 16, 4096, 4096)  # the first segment's sizes
    struct.pack_into("<I", image, 24, (1 << 20) + spare)
    (folder / "kernel.elf").write_bytes(image)
    return folder / "kernel.elf"


def boot(kernel):
    return session.run(Job(settings.complete(), "echo hi", kernel=kernel))


def test_the_sizes_of_memory_will_do_for_a_map(tmp_path):
    result = boot(kernel_after(NO_MEMORY_MAP, tmp_path))
    assert (result.status, result.output) == (0, b"hi\n")


@pytest.mark.parametrize("code, complaint", [
    (WRONG_MAGIC, "does not follow Multiboot 1"),
    (NO_MEMORY_MAP + NO_MEMORY_SIZES, "did not say how much memory"),
])
def test_a_loader_that_tells_too_little_is_refused(tmp_path, code, complaint):
    result = boot(kernel_after(code, tmp_path))
    assert result.status == 2 and complaint in result.messages[0]


@pytest.mark.parametrize("icount", ["3", "off"])
def test_a_machine_without_a_timer_is_refused(icount):
    done = clockhand("run", "--icount", icount, "--qemu", "-machine pit=off", "true")
    assert done.returncode == 2 and b"the 8254 timer does not run" in done.stderr


@pytest.mark.parametrize("code, state", [(b"\xfa\xf4", "halted"), (b"\xeb\xfe", "running")])
def test_a_kernel_that_never_greets_is_reported(monkeypatch, tmp_path, code, state):
    monkeypatch.setattr(greeting, "QUICK_BOOT", (1.5, 0))
    with pytest.raises(Failure, match=rf"(?s)not greeted.*version is \d.*{state} at 0x10080"):
        boot(kernel_after(code, tmp_path))


@pytest.mark.parametrize("way, before, left", [
    ("uefi", b"\x1b[2JBdsDxe: Clockhand\0" + greeting.GREETING, b"\x03message"),
    ("direct", greeting.GREETING, b"\x03message"),
    ("direct", b"", b"\x03a panic before the greeting"),
])
def test_only_what_comes_before_the_kernels_messages_is_dropped(way, before, left):
    near, far = socket.socketpair()
    with near, far:
        far.sendall(before + left)
        machine = SimpleNamespace(messages=near, events=None,
                                  process=SimpleNamespace(pid=os.getpid()))
        greeting.wait(machine, Job(settings.complete(boot=way), ""), tree.PROGRAMS)
        assert near.recv(99) == left


def cpio(folder, contents, *names):
    """One file under all of NAMES. Its inode number is the same in every such archive."""
    folder.mkdir()
    (folder / names[0]).write_text(contents)
    for name in names[1:]:
        os.link(folder / names[0], folder / name)
    return subprocess.run(["cpio", "--quiet", "-o", "-H", "newc", "--reproducible"], cwd=folder,
                          input="\n".join(names).encode(), capture_output=True, check=True).stdout


def test_every_hard_link_has_the_contents_of_its_own_file(monkeypatch, tmp_path):
    (tmp_path / "all").write_bytes(
        tree.PROGRAMS.read_bytes() + cpio(tmp_path / "1", "one ", "a", "b", "c") +
        cpio(tmp_path / "2", "", "d", "e") + cpio(tmp_path / "3", "three ", "f", "g"))
    monkeypatch.setattr(tree, "PROGRAMS", tmp_path / "all")
    result = session.run(Job(settings.complete(), "cat a b c d e f g"))
    assert (result.status, result.output) == (0, b"one one one three three ")
