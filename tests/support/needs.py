"""Marks for the tests that need one of the packages that tools/install-packages calls optional."""
import shutil

import pytest

from tools.clockhand.base.errors import Failure
from tools.clockhand.machine import firmware, images


def _unless(is_here, packages):
    return pytest.mark.skipif(not is_here, reason=f"this system lacks {packages}")


def _has_firmware(boot):
    try:
        return bool(firmware.uefi_machine(boot))
    except Failure:
        return False


HAS_GRUB = any(folder.is_dir() for folder in images.GRUB_FOLDERS)
HAS_BOCHS = HAS_GRUB and bool(shutil.which("bochs"))

GRUB = _unless(HAS_GRUB, "grub-pc-bin")
BOCHS = _unless(HAS_BOCHS, "bochs or grub-pc-bin")
UEFI32 = _unless(_has_firmware("uefi32"), "ovmf-ia32")
CHROMIUM = _unless(shutil.which("chromium") and shutil.which("chromedriver"),
                   "chromium or chromium-driver")
