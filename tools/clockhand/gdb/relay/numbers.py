"""
Gives each thread one number. gdb counts threads from 1 as it hears of them, and shows that count
beside the number that the relay uses. So the relay counts in the same way, and the two agree.
"""
from xml.sax.saxutils import quoteattr

from ..structures import GuestError


def _plain(name: str) -> str:
    return "".join(each if " " <= each <= "~" and each not in "#$*}" else "?" for each in name)


class ThreadNumbers:
    def __init__(self) -> None:
        self._threads: list[int] = []  # all that gdb has heard of, in that order
        self._known: dict[int, int] = {}  # the numbers of those that it has not forgotten

    def number_of(self, thread: int) -> int:
        """The caller must tell gdb the result, because this counts a new thread as heard of."""
        if thread not in self._known:
            self._threads.append(thread)
            self._known[thread] = len(self._threads)
        return self._known[thread]

    def thread_of(self, number: int) -> int:
        if number > len(self._threads):
            raise GuestError(f"there is no thread {number}")
        return self._threads[number - 1]

    def as_xml(self, names: dict[int, str]) -> str:
        """The list of threads for gdb, which forgets every thread that is not in it."""
        self._known = {thread: self.number_of(thread) for thread in names}
        return "<threads>%s</threads>" % "".join(
            f'<thread id="{self._known[thread]:x}" name={quoteattr(_plain(name))}/>'
            for thread, name in names.items())
