"""The replacement policies that this build has. Their own source files are the only list."""
import functools
import json
import subprocess
from typing import NamedTuple

from launcher import tree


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
    listing = subprocess.run([tree.SIMULATOR, "policies"], capture_output=True, check=True).stdout
    described = (json.loads(line) for line in listing.splitlines())
    return {each["name"]: Policy(*(each[field] for field in Policy._fields)) for each in described}


def read_policy(text: str) -> str:
    """The name of a policy that the kernel can run, or ValueError."""
    policy = all_policies().get(text.lower())
    if policy is None:
        names = [each.name for each in all_policies().values() if each.runs_in_kernel]
        raise ValueError(f"there is no such policy; there are {', '.join(names)}")
    if policy.needs_future:
        raise ValueError("it must know the future, so it runs only on a given string: use sim, "
                         "or sim --kernel")
    if not policy.fixed:
        raise ValueError("it has no fixed number of frames, so it runs only in sim; "
                         "the kernel has --alloc ws and --alloc pff")
    return policy.name
