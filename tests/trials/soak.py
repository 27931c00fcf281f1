"""Runs `stress` under many settings, with the invariants on. A seed decides everything."""
import argparse
import random
import shlex
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Optional

from tools.clockhand.base import cleanup, tree
from tools.clockhand.base.policies import all_policies
from tools.clockhand.commands import arguments, run
from tools.clockhand.machine import session, settings
from tools.clockhand.machine.job import Job, Result
from tools.clockhand.machine.machine import Machine
from tools.clockhand.machine.settings import Settings, flag_of

STEPS = 10_000
TIME_LIMIT = 120
KILLED, REFUSED = 137, 3  # by its parent; for want of swap
COUNTED = ("faults", "swap_ins", "swap_outs", "cow_copies", "suspensions")


def _replacement(lot: random.Random) -> Settings:
    if lot.random() < 0.15:
        return {"like": lot.choice(["xp", "linux", "svr4"])}
    alloc = lot.choice(["ws", "ws", "fixed", "proportional", "pff", "global"])
    policies = [each.name for each in all_policies().values()
                if each.fixed and not each.needs_future
                and not (each.is_local and alloc == "global")]
    chosen: Settings = {"alloc": alloc, "policy": lot.choice(policies),
                        "cluster": lot.choice([1, 1, 2, 3, 8, 64])}
    if alloc != "global" and lot.random() < 0.25:
        chosen.update(policy="wsclock", fallback=lot.choice(["oldest", "clean", "current"]))
    if alloc in ("fixed", "pff") and lot.random() < 0.5:
        chosen["quota"] = lot.choice([1, 4, 12])
    return chosen


def words_for(seed: int, steps: int = STEPS) -> list[str]:
    """The arguments of `clockhand run`."""
    lot = random.Random(seed)
    frames, copies = lot.choice([16, 16, 17, 20, 24, 32, 48, 64, 128]), lot.choice([1, 1, 2, 4])
    chosen: Settings = {
        "frames": frames, **_replacement(lot), "swap": lot.choice(["1M", "2M", "4M", "8M"]),
        "disk_ms": lot.choice([0, 0.05, 1, 10]), "tau": lot.choice([0, 2, 10, 100]),
        "tick": lot.choice([1, 3, 20]), "icount": lot.choice([3, 3, 5]),
        "load_control": lot.choice(["on", "on", "off"]), "prepage": lot.choice(["on", "off"]),
        "seed": seed, "check_every": 250}
    if lot.random() < 0.2:
        chosen["fail_writes"] = lot.choice([2, 10])
    words = [word for key, value in chosen.items() for word in (flag_of(key), str(value))]
    pages = int(frames * lot.choice([0.75, 1.5, 3]))
    line = " & ".join(f"stress {seed * 4 + copy} {steps // copies} {pages}"
                      for copy in range(copies))
    return [*words, *["--soft-bits"] * (lot.random() < 0.25), line]


def run_words(words: list[str]) -> Result:
    """What `clockhand run WORDS` does, without the cost of starting it or of a rebuild."""
    given = arguments.parse(run.parser(), words)
    (chosen,) = settings.combinations(arguments.given_lists(given))
    return session.run(Job(chosen, given.command[0], timeout=TIME_LIMIT))


def fault_in_run(result: Result) -> Optional[str]:
    if result.problem or result.messages:
        return "\n".join([*result.messages, result.problem]).strip()
    if not result.processes:
        return "the shell started nothing"
    for process in result.processes:
        if process["status"] not in (0, KILLED, REFUSED):
            return f"pid {process['pid']} ended with status {process['status']}"
    if result.totals["leaked_frames"] or result.totals["leaked_slots"]:
        return "memory leaked"
    return None


def fault_in(result: Result) -> Optional[str]:
    """A run of `stress` passes only if the program and the check both say so."""
    if fault := fault_in_run(result):
        return fault
    if b"data intact" not in result.output or not result.checks:
        return "stress or the check did not report its end"
    return None


def command_for(words: list[str]) -> str:
    return shlex.join(["./clockhand", "run", *words])


def start_trial(description: Optional[str], seeds: int) -> argparse.Namespace:
    """Reads the options of a trial that runs so many SEEDS by default, and rebuilds the tree."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--seeds", type=int, default=seeds, help="how many")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    given = parser.parse_args()
    cleanup.watch_signals()
    tree.rebuild()
    return given


def main() -> int:
    given = start_trial(__doc__, seeds=1000)
    plans = [words_for(seed) for seed in range(given.first, given.first + given.seeds)]
    totals: Counter[str] = Counter()
    started = time.monotonic()
    with ThreadPoolExecutor(given.jobs) as pool:
        try:
            for words, result in zip(plans, pool.map(run_words, plans)):
                totals.update({key: int(result.totals.get(key, 0)) for key in COUNTED},
                              seeds=1, processes=len(result.processes))
                if fault := fault_in(result):
                    totals["failures"] += 1
                    print(f"{fault}\nrepeat it with: {command_for(words)}", flush=True)
                if totals["seeds"] % 100 == 0 or totals["seeds"] == given.seeds:
                    print(", ".join(f"{totals[key]:,} {key.replace('_', ' ')}"
                                    for key in ("seeds", "failures", "processes", *COUNTED)),
                          f"in {time.monotonic() - started:.0f} s", flush=True)
        finally:
            Machine.kill_all()
            pool.shutdown(cancel_futures=True)
    return 1 if totals["failures"] else 0


if __name__ == "__main__":
    sys.exit(main())
