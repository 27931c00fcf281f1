"""`run` through GRUB, UEFI and Bochs."""
import os
import re
import shutil

import pexpect
import pytest

from tests.support import needs
from tests.support.guest import (CLOCKHAND, TEST_PROGRAMS, assert_clean, clockhand, run, run_all,
                                 run_clean)
from tools.clockhand.base.errors import Failure
from tools.clockhand.machine import bochs, firmware, images

EVERY_BYTE = bytes(range(256))


@pytest.mark.parametrize("boot, emulator", [
    pytest.param("grub", "qemu", marks=needs.GRUB), ("uefi", "qemu"),
    pytest.param("uefi32", "qemu", marks=needs.UEFI32),
    pytest.param("grub", "bochs", marks=needs.BOCHS)])
def test_a_forking_swapping_workload_is_intact_in_every_way(boot, emulator):
    line = "forktree 40 2; cat; violate null"
    options = dict(frames=32, check=True, stdin=b"typed\n")
    direct, other = run(line, **options), run(line, boot=boot, emulator=emulator, **options)
    assert (other["options"]["boot"], other["options"]["emulator"]) == (boot, emulator)
    assert direct["output"].endswith("data intact\ntyped\n")
    for each in (direct, other):
        assert_clean(each, 139)
        assert each["output"] == direct["output"] and each.keys() == direct.keys()
        assert min(each["swap_ins"], each["swap_outs"], each["cow_copies"]) > 10
        assert "a null pointer" in each["stderr"]


def test_the_largest_settings_fit_beside_uefi():
    run_clean("thrash 300 1", boot="uefi", frames=8192, swap="896M", check=True)


def test_the_uefi_loader_says_when_memory_is_short(tmp_path):
    (tmp_path / "big").write_bytes(bytes(60 << 20))
    done = clockhand("run", "--boot", "uefi", "--add", tmp_path / "big", "--qemu", "-m 80", "true")
    assert done.returncode == 125
    assert b"too little memory" in done.stderr


@needs.BOCHS
def test_only_bochs_stops_an_offset_made_to_reach_the_other_space():
    on_qemu, on_bochs = run_all("reach text; reach data; reach frame",
                                add=TEST_PROGRAMS / "reach", emulator="qemu,bochs")
    assert on_qemu["output"] == "reached\n" * 2
    assert on_bochs["output"] == ""
    assert [each["status"] for each in on_bochs["processes"]] == [139, 139, 139]
    assert on_qemu["processes"][2]["status"] == 139
    assert on_bochs["stderr"].count("an access that its segment forbids") == 2


@needs.BOCHS
def test_bochs_passes_every_byte_in_and_out_from_any_folder(tmp_path):
    awkward = tmp_path / "a, b"
    awkward.mkdir()
    done = clockhand("run", "--emulator", "bochs", "cat", stdin=EVERY_BYTE * 2,
                     env={**os.environ, "TMPDIR": str(awkward)})
    assert (done.returncode, done.stdout) == (0, EVERY_BYTE * 2)
    assert not list(awkward.iterdir())


@needs.BOCHS
def test_bochs_explains_the_same_faults():
    def explained(emulator):
        done = clockhand("run", "--emulator", emulator, "--explain", "--disk-ms", 0, "echo hi")
        assert done.stdout == b"hi\n"
        return re.findall(r"0x[0-9a-f]{8}", done.stderr.decode())

    assert explained("bochs") == explained("qemu") != []


@needs.BOCHS
def test_bochs_obeys_the_time_limit():
    result = run("thrash 10 3600000", emulator="bochs", timeout=1)
    assert result["status"] == 124


@pytest.mark.parametrize("way", [pytest.param(["--emulator", "bochs"], marks=needs.BOCHS),
                                 pytest.param(["--boot", "grub"], marks=needs.GRUB)])
def test_the_shell_gets_keys_typed_during_the_boot(way):
    shell = pexpect.spawn(str(CLOCKHAND), ["run", "--timeout", "120", *way], timeout=120)
    try:
        shell.expect_exact("Ctrl-]")
        shell.sendline("echo ear'ly'")
        shell.expect_exact("early")
        shell.sendline("exit 7")
        shell.expect(pexpect.EOF)
    finally:
        shell.close()
    assert shell.exitstatus == 7


@pytest.mark.parametrize("words, complaint", [
    (["--boot", "floppy"], "give direct, grub, uefi or uefi32"),
    (["--emulator", "bochs", "--boot", "uefi"], "Bochs boots only through GRUB"),
    (["--emulator", "bochs", "--qemu", "-d int"], "need QEMU"),
])
def test_what_cannot_boot_is_refused(words, complaint):
    done = clockhand("run", *words, "true")
    assert done.returncode == 2 and complaint in done.stderr.decode()


@pytest.mark.parametrize("missing, words, package", [
    pytest.param("bochs", ["--emulator", "bochs"], "bochs", marks=needs.BOCHS),
    ("grub-mkrescue", ["--boot", "grub"], "grub-common"),
    ("xorriso", ["--boot", "grub"], "xorriso"),
    ("mformat", ["--boot", "uefi"], "mtools"),
])
def test_a_missing_program_names_its_package(tmp_path, missing, words, package):
    for name in os.listdir("/usr/bin"):
        if name != missing:
            (tmp_path / name).symlink_to(f"/usr/bin/{name}")
    done = clockhand("run", *words, "true", env={**os.environ, "PATH": str(tmp_path)})
    shutil.rmtree(tmp_path)
    assert done.returncode == 125 and f"install the package {package}" in done.stderr.decode()


def test_missing_firmware_names_its_package(monkeypatch, tmp_path):
    monkeypatch.setattr(firmware, "FIRMWARE_FOLDERS", [tmp_path])
    monkeypatch.setattr(images, "GRUB_FOLDERS", [])
    monkeypatch.setattr(bochs, "ROM_FOLDERS", [tmp_path])
    for package, attempt in {
        "ovmf": lambda: firmware.uefi_machine("uefi"),
        "ovmf-ia32": lambda: firmware.uefi_machine("uefi32"),
        "grub-pc-bin": lambda: images.write_iso(tmp_path, tmp_path, tmp_path, "", menu=False),
        "bochsbios": lambda: bochs.boot(None, None, False, tmp_path, 0),
    }.items():
        with pytest.raises(Failure, match=f"{package}$"):
            attempt()
    monkeypatch.setattr(bochs, "LIBRARIES", tmp_path)
    (tmp_path / "linux/bochs/plugins").mkdir(parents=True)
    with pytest.raises(Failure, match="bochs-term$"):
        bochs.boot(None, None, False, tmp_path, 0)
