"""Makes small ELF executables, sound or not."""
import struct

CODE, DATA = 0x400000, 0x10000000
EXECUTABLE, WRITABLE = 5, 6
EXIT_0 = bytes.fromhex("b801000000 31db cd80")


def segment(address, size, flags, file_size=0, offset=0x1000):
    return struct.pack("<8I", 1, offset, address, address, file_size, size, flags, 0x1000)


def executable(code=EXIT_0, more=(), entry=CODE, count=None):
    """CODE is the first segment, and MORE are the headers of others."""
    headers = [segment(CODE, len(code), EXECUTABLE, len(code)), *more]
    start = b"\x7fELF\1\1\1".ljust(16, b"\0") + struct.pack(
        "<2H5I6H", 2, 3, 1, entry, 52, 0, 0, 52, 32, count or len(headers), 0, 0, 0)
    return (start + b"".join(headers)).ljust(0x1000, b"\0") + code


def write_all(folder, files):
    """FILES maps names to bytes. Returns their paths."""
    for name, contents in files.items():
        (folder / name).write_bytes(contents)
    return [folder / name for name in files]
