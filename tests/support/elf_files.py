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


def with_loader(path):
    """Its own code is an undefined instruction, and PATH follows that."""
    code = b"\x0f\x0b" + path + b"\0"
    interpreter = struct.pack("<8I", 3, 0x1002, 0, 0, len(path) + 1, len(path) + 1, 4, 1)
    return executable(code, [interpreter])


def loader():
    """It is position-independent, has a page of data, and exits with 0."""
    fixed = executable(more=[segment(CODE + 0x1000, 0x1000, WRITABLE)])
    return fixed[:16] + struct.pack("<H", 3) + fixed[18:]


def write_all(folder, files):
    """FILES maps names to bytes. Returns their paths."""
    for name, contents in files.items():
        (folder / name).write_bytes(contents)
    return [folder / name for name in files]
