"""The claims, from the sums that mm/tables/claim.c keeps, and what load control has decided."""
from typing import Optional

from .kernel import Kernel
from .structures import Structure

RESUMPTIONS = {"fits": "fitted beside the others", "turn": "did not fit, but its turn had come",
               "all sleep": "did not fit, but all others slept",
               "short": "was small, so it cut in as a short command"}


def _part_of_claims(space: Structure) -> int:
    """The member is signed, and is read as unsigned."""
    return int((space.part_of_claims + 2**31) % 2**32 - 2**31)


def claim_of(d_space: Structure) -> int:
    code = int(d_space.i_space.working_set // d_space.i_space.users)
    return _part_of_claims(d_space) + (code if d_space.admitted_users else 0)


def all_claims(kernel: Kernel) -> int:
    frames = kernel.globals.frames
    spaces = kernel.items(kernel.globals.spaces, "space", "in_spaces")
    further_mappings = int(frames.mappings - (frames.total - frames.free - frames.leaving))
    return max(sum(map(_part_of_claims, spaces)) - further_mappings, 0)


def last_decision(kernel: Kernel, process: Structure) -> Optional[str]:
    """Why load control last suspended or resumed PROCESS, if it ever has."""
    last = process.load_decision
    reason = kernel.name_of("load_reason", last.reason)
    if reason == "largest":
        return (f"Suspended pid {process.pid}: its claim of {last.claim} was the largest, and all "
                f"came to {last.all_claims}.")
    if reason in RESUMPTIONS:
        return f"Resumed pid {process.pid}: its claim of {last.claim} {RESUMPTIONS[reason]}."
    return None
