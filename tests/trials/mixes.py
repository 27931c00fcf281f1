"""Runs random mixes of jobs, together and one after another, and compares their guest times."""
import random
import re
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Iterator, NamedTuple, Optional, Sequence

from tests.trials import soak
from tools.clockhand.machine.job import Result
from tools.clockhand.machine.machine import Machine

# A mix's ratio is its time over that of its jobs one after another. These are the bounds on it.
MOST_MEDIAN, MOST_RATIO, MOST_RATIO_BESIDE_OVERSIZE = 1.2, 1.7, 3.0
# A slow guest CPU keeps the host's work small. `mix` divides its instructions to match.
ICOUNT, DIVISOR = 6, 8


class Outcome(NamedTuple):
    seed: int
    ratio: float
    standstill_ms: int
    allowed_standstill_ms: float
    oversize_visits: Optional[int]  # None if the mix has no job that never fits

    @property
    def most_ratio(self) -> float:
        return MOST_RATIO if self.oversize_visits is None else MOST_RATIO_BESIDE_OVERSIZE


def frames_for(seed: int) -> int:
    return random.Random(seed).randint(128, 400)


def words_for(seed: int, how: str) -> list[str]:
    """The arguments of `clockhand run`."""
    return ["--frames", str(frames_for(seed)), "--icount", str(ICOUNT),
            f"mix {seed} {how} {DIVISOR}"]


def _numbers(pattern: str, result: Result) -> list[int]:
    return [int(each) for each in re.findall(pattern, result.output.decode())]


def _run(seed: int, how: str) -> Result:
    result = soak.run_words(words_for(seed, how))
    if fault := soak.fault_in_run(result):
        raise RuntimeError(f"{fault}\nrepeat it with: {soak.command_for(words_for(seed, how))}")
    return result


def measure(seed: int) -> Outcome:
    together, apart = _run(seed, "together"), _run(seed, "apart")
    (together_ms,), (apart_ms,) = (_numbers(r"took (\d+) ms", each) for each in (together, apart))
    standstills = _numbers(r"at most (\d+) ms", together)
    visits = _numbers(r"(\d+) visits", together)
    others = len(standstills) - 1 + len(visits) + sum(_numbers(r"pollers: (\d+)", together))
    # A job that shares memory or forks commands is two processes.
    others += len(re.findall("job: (?:sharing|forking)", together.output.decode()))
    turn_ms = 10 * (10 + frames_for(seed) - 1)
    # Before a job runs again, the disk may write all of memory and read it, in a tenth of a turn
    # each. The slow CPU must also copy those pages.
    change_ms = turn_ms / 4
    return Outcome(seed, together_ms / apart_ms, max(standstills), others * turn_ms + change_ms,
                   visits[0] if visits else None)


def faults_in(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Words each promise that a mix has broken. The median is the caller's to judge."""
    for each in outcomes:
        repeat = f"repeat it with: {soak.command_for(words_for(each.seed, 'together'))}"
        if each.ratio > each.most_ratio:
            yield f"it took {each.ratio:.2f} times as long as its jobs apart; {repeat}"
        if each.standstill_ms > each.allowed_standstill_ms:
            yield f"a job stood still for {each.standstill_ms:,} ms; {repeat}"
        if each.oversize_visits == 0:
            yield f"the job that never fits did not advance; {repeat}"


def main() -> int:
    given = soak.start_trial(__doc__, seeds=200)
    with ThreadPoolExecutor(given.jobs) as pool:
        try:
            outcomes = list(pool.map(measure, range(given.first, given.first + given.seeds)))
        finally:
            Machine.kill_all()
            pool.shutdown(cancel_futures=True)

    for name, has_oversize in (("mixes of jobs that each fit", False),
                               ("mixes beside a job that never fits", True)):
        group = [each for each in outcomes if (each.oversize_visits is not None) == has_oversize]
        if group:
            worst = max(group, key=lambda each: each.ratio)
            print(f"{len(group)} {name}: median {statistics.median(x.ratio for x in group):.2f}, "
                  f"worst {worst.ratio:.2f} (seed {worst.seed})")
    median = statistics.median(each.ratio for each in outcomes)
    share = max(each.standstill_ms / each.allowed_standstill_ms for each in outcomes)
    print(f"all {len(outcomes)}: median {median:.2f}; the longest standstill is {share:.0%} of "
          "what is allowed")
    faults = list(faults_in(outcomes))
    if median > MOST_MEDIAN:
        faults.append(f"the median is above {MOST_MEDIAN}")
    print("".join(f"{fault}\n" for fault in faults), end="")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
