"""Debian's BusyBox, unchanged, gives the bytes and statuses that it gives under qemu-i386."""
import bz2
import gzip
import lzma
import random
import re
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest

from tests.support import guest
from tests.support.oracle import assert_same, linux

TEXT_TOOLS = r"""
ascii
awk -F e '{ n += NF } END { printf "%d %.3f\n", n, sqrt(n) }' a b
awk '{ print $1' a
base64 a
basename /x/y.c .c
bc -ql sums
bunzip2 -c a.bz2
cal 2 2024
cat -n a missing b
cat a empty
cmp a b
cmp a a
crc32 a
cut -d ' ' -f 2,3 a
date -u -d @1000000000
dc -e '2 200 ^ p'
dd if=a bs=100 skip=2 count=3 status=none
diff -L a -L b a b
dirname /x/y
echo -e 'a\tb'
egrep -c 'et|ta' a
env
expand a
expr 6 * 7
factor 1234567890
false
fgrep -n et a b
fold -w 20 a
getopt ab: -a -b x y
grep -q nowhere a
gunzip -c a.gz
head -n 3 a b
hexdump -C b
less a
md5sum a b
more a
nl a
od -A x -t x2 b
paste a b
printf '%05d %s %.2f\n' 3 x 2.5
rev a
sed -n 's/e\(.\)/\1/gp' a
seq 1 0.5 4
sh -c 'i=0; while [ $i -lt 3 ]; do echo $((i += 1)); done; exit 4'
sha1sum a
sha3sum a
sha512sum a
shuf -i 7-7
sort -u -r -k 2 a b
stat -c '%n %s %F' a empty
strings a.gz
tac a
tail -n 4 a
tail -c 10 b
tar -tf a.tar
tar -xOf a.tar a
test -s a
unexpand -a a
uniq -c a
unlzma -c a.lzma
unxz -c a.xz
uuencode -m a.gz x
uudecode -o - a.uu
wc a b empty
xargs -a a -n 500 echo
xxd b
""".strip().splitlines()


@pytest.fixture(scope="session")
def busybox():
    fetched = subprocess.run([guest.ROOT / "tools/fetch-i386-package", "busybox-static"],
                             stdout=subprocess.PIPE, text=True, check=True)
    return next(Path(fetched.stdout.strip()).glob("**/bin/busybox"))


@pytest.fixture
def folder(tmp_path, busybox):
    shutil.copy(busybox, tmp_path)
    return tmp_path


def text(lines):
    numbers = random.Random(1)
    words = ["".join(numbers.choices("etaoinshrd", k=numbers.randint(2, 9))) for _ in range(5000)]
    return "".join(" ".join(numbers.choices(words, k=8)) + "\n" for _ in range(lines)).encode()


@pytest.mark.parametrize("command", [
    "sort big", "gzip -c big", "sha256sum big",
    "awk '{ last[$1] = $0 } END { for (word in last) print last[word] }' big"])
def test_input_larger_than_memory(folder, command):
    frames = 64
    (folder / "big").write_bytes(text(8000))
    assert (folder / "big").stat().st_size > 1.5 * frames * 4096
    done = assert_same(folder, f"busybox {command}", frames=frames)
    assert done.returncode == 0 and done.stdout
    assert "sha256sum" in command or not re.search(rb" 0 swap-ins", done.stderr)


def test_start_up_code_goes_before_data_of_the_same_age(folder):
    """gzip fills its memory in a few milliseconds. Its data fits, but not with all its code."""
    (folder / "big").write_bytes(text(8000))
    options = dict(add=sorted(folder.iterdir()), disk_ms=0)
    (ample,) = guest.run_clean("busybox gzip -c big >out", **options)["processes"]
    frames = ample["peak_resident"] + ample["text_loads"] // 3
    assert guest.run_clean("busybox gzip -c big >out", frames=frames, **options)["swap_ins"] < 16


def test_more_than_memory_piped_in_under_the_defaults(folder):
    assert len(assert_same(folder, "busybox sort", stdin=text(22000)).stdout) > 256 * 4096


@pytest.mark.parametrize("command", ["tr a-m N-Z", "tee", "bzip2", "dos2unix", "tail -n 2"])
def test_filters(folder, command):
    data = text(2000).replace(b"e\n", b"\r\n")
    assert assert_same(folder, f"busybox {command}", stdin=data).stdout


def test_the_other_text_tools(folder):
    a = text(100)
    files = {"a": a, "b": a.replace(b"et", b"\t")[200:], "empty": b"", "a.gz": gzip.compress(a),
             "a.bz2": bz2.compress(a), "a.xz": lzma.compress(a, check=lzma.CHECK_CRC32),
             "a.lzma": lzma.compress(a, lzma.FORMAT_ALONE), "sums": b"4 * a(1)\nquit\n",
             "a.uu": b"begin-base64 644 x\naGVsbG8K\n====\n"}
    for name, contents in files.items():
        (folder / name).write_bytes(contents)
        (folder / name).chmod(0o555)  # as every file is in the guest
    with tarfile.open(folder / "a.tar", "w") as archive:
        archive.add(folder / "a", "a")

    result = guest.run_clean("".join(f"busybox {tool}; echo @@@@; " for tool in TEXT_TOOLS),
                             add=sorted(folder.iterdir()))
    statuses = [each["status"] for each in result["processes"] if "@@@@" not in each["command"]]
    got = dict(zip(TEXT_TOOLS, zip(result["output"].split("@@@@\n"), statuses)))
    wanted = {tool: linux(folder, f"busybox {tool}") for tool in TEXT_TOOLS}
    assert got == {tool: (done.stdout.decode(errors="replace"), done.returncode)
                   for tool, done in wanted.items()}
    assert all(done.stderr.decode() in result["stderr"] for done in wanted.values())
    assert not any(b"applet not found" in done.stderr for done in wanted.values())
