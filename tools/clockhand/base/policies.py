"""The replacement policies that this build has. Their own source files are the only list."""
import functools
import json
import subprocess
from typing import NamedTuple

from . import tree
from .errors import UsageError


class Policy(NamedTuple):
    name: str
    summary: str
    fixed: bool
    needs_future: bool
    is_local: bool
    sees_each_reference: bool
    has_last_use: bool
    has_counter: bool
    has_hand: bool
    max_frames: int

    @property
    def runs_in_kernel(self) -> bool:
        return self.fixed and not self.needs_future


@functools.lru_cache(maxsize=None)
def all_policies() -> dict[str, Policy]:
    done = subprocess.run([tree.SIMULATOR, "policies"], capture_output=True, text=True)
    if done.returncode != 0:
        raise UsageError(done.stderr.strip().removeprefix("clockhand: ")
                         or f"{tree.SIMULATOR} cannot list the policies")
    described = (json.loads(line) for line in done.stdout.splitlines())
    return {each["name"]: Policy(*(each[field] for field in Policy._fields)) for each in described}


def read_policy(text: str) -> str:
    """The name of a policy that the kernel can run, or ValueError."""
    by_name = {name.lower(): policy for name, policy in all_policies().items()}
    policy = by_name.get(text.lower())
    if policy is None:
        import difflib

        guess = "".join(f" (did you mean {name}?)"
                        for name in difflib.get_close_matches(text.lower(), by_name, 1))
        names = [each.name for each in all_policies().values() if each.runs_in_kernel]
        raise ValueError(f"there is no such policy{guess}; there are {', '.join(names)}")
    if policy.needs_future:
        raise ValueError("it must know the future, so it runs only on a given string: use sim, "
                         "or sim --kernel")
    if not policy.fixed:
        raise ValueError("it has no fixed number of frames, so it runs only in sim; "
                         "the kernel has --alloc ws and --alloc pff")
    return policy.name
