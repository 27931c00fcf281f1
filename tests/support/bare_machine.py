"""A QEMU with a screen and a keyboard and no launcher, as an image's user has."""
import contextlib
import json
import socket
import subprocess
import threading

from PIL import Image

from tools.clockhand.machine import firmware

PATIENCE = 120
KEY_NAMES = {" ": "spc", "\n": "ret", "\b": "backspace", "-": "minus", "=": "equal", ".": "dot",
             ";": "semicolon", "&": "shift-7", "!": "shift-1", "\x03": "ctrl-c", "←": "left",
             "→": "right"}
COLUMNS, ROWS = 80, 25


class BareMachine:
    def __init__(self, folder, boot, image, memory=256):
        self.folder, self._heard, self._news = folder, b"", threading.Condition()
        self._serial, far_serial = socket.socketpair()
        monitor, far_monitor = socket.socketpair()
        if boot == "grub":
            start = ["qemu-system-i386", "-machine", "pc", "-cdrom", image]
        else:
            start = [*firmware.uefi_machine(boot), "-boot", "menu=on,splash-time=0",
                     "-drive", f"if=none,id=stick,format=raw,snapshot=on,file={image}",
                     "-device", "qemu-xhci", "-device", "usb-storage,drive=stick,bootindex=0"]
        with far_serial, far_monitor:
            self._process = subprocess.Popen(
                ["timeout", "400", *start, "-accel", "tcg", "-m", str(memory), "-nodefaults",
                 "-vga", "std", "-display", "none", "-nic", "none", "-no-reboot",
                 "-chardev", f"socket,id=serial,fd={far_serial.fileno()}",
                 "-serial", "chardev:serial", "-mon", "monitor,mode=control",
                 "-chardev", f"socket,id=monitor,fd={far_monitor.fileno()}"],
                pass_fds=[far_serial.fileno(), far_monitor.fileno()], stdin=subprocess.DEVNULL)
        with monitor:
            self._monitor = monitor.makefile("rw")
        threading.Thread(target=self._listen, daemon=True).start()
        self._ask("qmp_capabilities")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.terminate()
        self._process.wait()
        self._serial.close()
        self._monitor.close()

    def _ask(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=self._monitor,
              flush=True)
        while not {"return", "error"} & set(answer := json.loads(self._monitor.readline())):
            pass
        assert "return" in answer, answer

    def _listen(self):
        """Always, since a machine stands still when nobody reads its serial port."""
        with contextlib.suppress(OSError):
            while more := self._serial.recv(4096):
                with self._news:
                    self._heard += more
                    self._news.notify()

    def expect(self, text):
        """Takes the serial port's output up to TEXT, and returns what came before it."""
        with self._news:
            assert self._news.wait_for(lambda: text.encode() in self._heard, PATIENCE), self._heard
            before, _, self._heard = self._heard.partition(text.encode())
        return before.decode(errors="replace")

    def send(self, text):
        self._serial.sendall(text.encode())

    def type(self, text):
        """Waits for an answer to each key, since a keyboard holds only a few."""
        for key in text:
            name = f"shift-{key.lower()}" if key.isupper() else KEY_NAMES.get(key, key)
            before = self._heard
            self._ask("send-key", **{"hold-time": 1},
                      keys=[{"type": "qcode", "data": each} for each in name.split("-")])
            with self._news:
                assert self._news.wait_for(lambda: self._heard != before, PATIENCE), key

    def screenshot(self):
        self._ask("screendump", filename=str(self.folder / "screen.ppm"))
        with Image.open(self.folder / "screen.ppm") as picture:
            return picture.convert("L").point(lambda grey: 255 * (grey > 80))

    def cells(self):
        """The screenshot cut into rows of characters' pictures."""
        picture = self.screenshot()
        scale = min(picture.width // (6 * COLUMNS), picture.height // (11 * ROWS))
        width, height = (9, 16) if picture.size == (720, 400) else (6 * scale, 11 * scale)
        return [[picture.crop((x * width, y * height, (x + 1) * width, (y + 1) * height)).tobytes()
                 for x in range(COLUMNS)] for y in range(ROWS)]
