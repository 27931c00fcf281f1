"""The Debian package: an installed tree under /usr, and what dpkg must know of it."""
import gzip
import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Sequence

from tools.clockhand import VERSION
from tools.clockhand.base import host, tree
from tools.clockhand.base.errors import Failure, need_program
from tools.package import install

# What each command needs is a dependency; the other ways to boot are recommended.
CONTROL = """\
Package: clockhand
Version: {version}
Architecture: {architecture}
Maintainer: The Clockhand authors
Installed-Size: {kibibytes}
Depends: {libraries}, python3 (>= 3.10), python3-matplotlib, python3-numpy, python3-tqdm,
 python3-pyelftools, qemu-system-x86, {debugger}, gcc-multilib | gcc-i686-linux-gnu,
 libc6-dev-i386 | libc6-dev-i386-cross
Recommends: ovmf, ovmf-ia32, mtools, grub-common, grub-pc-bin, xorriso,
 bochs, bochs-term, bochsbios, vgabios, bzip2, xz-utils, zstd,
 git, make, nasm, cpio
Suggests: bash-completion, valgrind
Section: education
Priority: optional
Description: teaching kernel about virtual memory
 Clockhand is a small 32-bit x86 kernel that does demand paging, swapping,
 working sets and load control. One command boots it in an emulator, shows
 what each page fault did, debugs it in gdb, and runs reference strings through
 the same replacement policies.
"""


def _output(*command: str | Path, folder: Path) -> str:
    need_program(str(command[0]), "dpkg-dev")
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        raise Failure(f"{command[0]} failed: {done.stderr.strip()}")
    return done.stdout.strip()


def _libraries(folder: Path) -> str:
    """Those of the simulator, the one program that runs on the host."""
    (folder / "debian").mkdir()
    (folder / "debian/control").touch()  # dpkg-shlibdeps will not start without it
    return _output("dpkg-shlibdeps", "-O", tree.SIMULATOR, folder=folder).partition("=")[2]


def _follow_policy(usr: Path) -> None:
    manual, documents = usr / install.MANUAL, usr / "share/doc/clockhand"
    manual.with_suffix(".1.gz").write_bytes(gzip.compress(manual.read_bytes(), mtime=0))
    manual.unlink()
    documents.mkdir(parents=True)
    shutil.copyfile(tree.ROOT / "LICENSE", documents / "copyright")
    (documents / "docs").symlink_to("../../.." / install.HOME / "docs")


def build(products: Sequence[Path]) -> Path:
    with tempfile.TemporaryDirectory(prefix="clockhand-") as name:
        folder, root = Path(name), Path(name, "root")
        architecture = _output("dpkg", "--print-architecture", folder=folder)
        install.install(root / "usr", products)
        _follow_policy(root / "usr")
        files = sorted(path for path in root.rglob("*") if path.is_file() and not path.is_symlink())
        (root / "DEBIAN").mkdir()
        (root / "DEBIAN/md5sums").write_text("".join(
            f"{hashlib.md5(path.read_bytes()).hexdigest()}  {path.relative_to(root)}\n"
            for path in files))
        (root / "DEBIAN/control").write_text(CONTROL.format(
            version=VERSION, architecture=architecture, libraries=_libraries(folder),
            debugger="gdb" if host.is_x86() else "gdb-multiarch",
            kibibytes=sum(path.stat().st_size // 1024 + 1 for path in files)))
        target = tree.BUILD / f"clockhand_{VERSION}_{architecture}.deb"
        _output("dpkg-deb", "--root-owner-group", "-Zxz", "-z1", "--build", root, target,
                folder=folder)
    return target
