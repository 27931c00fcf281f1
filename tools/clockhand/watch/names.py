"""What the addresses in a job's events stand for: a policy's reasons, and functions."""
import functools

from ..base import tree
from ..machine.job import Job
from .elf import Program


class Names:
    def __init__(self, job: Job) -> None:
        self._files, self._kernel = job.guest.files, Program(job.kernel)
        self._program = functools.lru_cache(maxsize=16)(Program)
        self.reason = functools.lru_cache(maxsize=None)(self._reason)
        self.instruction = functools.lru_cache(maxsize=1 << 14)(self._instruction)

    def _reason(self, address: int) -> str:
        reason = self._kernel.string_at(address)
        return "the policy gave no reason" if reason is None else reason

    def _instruction(self, program: str, eip: int) -> str:
        name = program.rpartition("/")[2]
        path = self._files.get(name, tree.BUILD / "user" / name)
        function = self._program(path).function_at(eip)
        return f"EIP 0x{eip:08x}" + (f" ({function})" if function else "")
