"""The packets of gdb's remote protocol."""
import os
import re

INTERRUPT = b"\x03"
PACKET = re.compile(rb"\$([^#]*)#..", re.DOTALL)


class Closed(Exception):
    """The other side has gone. The argument, if any, is the Link that led to it."""


class Link:
    """Pipes and sockets lose nothing, so checksums are written but not checked."""

    def __init__(self, incoming: int, outgoing: int) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._buffer = b""
        self.has_interrupt = False  # Ctrl-C has come, and whoever acts on it clears this

    def fileno(self) -> int:
        return self._incoming

    def write(self, data: bytes) -> None:
        try:
            while data:
                data = data[os.write(self._outgoing, data):]
        except ConnectionError:
            raise Closed(self) from None

    def send(self, text: str) -> None:
        body = text.encode("latin-1")
        self.write(b"$%s#%02x" % (body, sum(body) % 256))

    def fill(self) -> None:
        try:
            data = os.read(self._incoming, 1 << 16)
        except ConnectionError:
            raise Closed(self) from None
        if not data:
            raise Closed(self)
        self._buffer += data
        self.has_interrupt |= INTERRUPT in data

    def receive(self) -> str:
        while not (packet := PACKET.search(self._buffer)):
            self.fill()
        self._buffer = self._buffer[packet.end():]
        return packet[1].decode("latin-1")

    def has_packet(self) -> bool:
        return PACKET.search(self._buffer) is not None
