"""Words a run's result for people."""
from typing import Sequence

from ..base.policies import all_policies
from ..machine.job import Record, Result

MOST_PROCESS_ROWS = 12

PROCESS_COLUMNS = {"pid": "pid", "status": "status", "elapsed_ms": "elapsed ms",
                   "user_ms": "user ms", "faults": "faults", "swap_ins": "swap-ins",
                   "swap_outs": "swap-outs", "peak_resident": "peak pages"}


def figure(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.1f}"
    return f"{value:,}" if type(value) is int else str(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def table(heads: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    """Columns of text go to the left, and all others to the right."""
    cells = [list(heads), *([figure(value) for value in row] for row in rows)]
    formats = [
        ("<" if all(isinstance(row[column], str) for row in rows) else ">")
        + str(max(len(line[column]) for line in cells)) for column in range(len(heads))]
    return ["  ".join(map(format, line, formats)).rstrip() for line in cells]


def _count(totals: Record, key: str, noun: str) -> str:
    plural = "copies on write" if key == "cow_copies" else f"{noun}s"
    return f"{figure(totals[key])} {noun if totals[key] == 1 else plural}"


def _nonzero(totals: Record, names: dict[str, str]) -> list[str]:
    return [_count(totals, key, name) for key, name in names.items() if totals[key]]


def _notes(result: Result) -> list[str]:
    settings, totals, notes = result.job.settings, result.totals, []
    if all_policies()[str(settings["policy"])].sees_each_reference:
        notes.append(f"{settings['policy']} is approximated: no hardware reports each reference, "
                     "so R bits are sampled at each replacement and each tick, and an R bit found "
                     "set counts as one use.")
    if settings["soft_bits"]:
        notes.append(f"Soft bits cost {figure(totals['soft_faults'])} of the faults: hardware with "
                     "its own R and M bits would not have taken them.")
    if totals["read_ahead"]:
        notes.append(f"{_count(totals, 'read_ahead', 'page')} read ahead, and "
                     f"{figure(totals['read_unused'])} of them never used.")
    if totals["leaked_frames"] or totals["leaked_slots"]:
        notes.append(f"LEAKED: {totals['leaked_frames']} frames, {totals['leaked_slots']} slots.")
    elif result.checks:
        notes.append(f"The check passed: all rules held at {counted(result.checks, 'inspection')}, "
                     "and nothing leaked.")
    return notes


def _processes(result: Result) -> list[str]:
    processes = result.processes_by_pid
    rows = [[*(process[key] for key in PROCESS_COLUMNS), str(process["command"])[:40]]
            for process in processes[:MOST_PROCESS_ROWS]]
    lines = table([*PROCESS_COLUMNS.values(), "command"], rows)
    if len(processes) > len(rows):
        lines.append(f"and {len(processes) - len(rows):,} more, which --json lists")
    return lines


def describe(result: Result) -> str:
    if result.problem:
        return f"clockhand: {result.problem}"
    settings, totals = result.job.settings, result.totals
    work = _nonzero(totals, {
        "zero_fills": "zero fill", "text_loads": "text load", "file_loads": "file load",
        "cow_copies": "copy on write", "suspensions": "suspension"})
    lines = [
        f"{settings['policy']}, {figure(settings['frames'])} frames "
        f"({figure(totals['peak_frames'])} used): status {result.status} after "
        f"{figure(totals['elapsed_ms'])} ms, {result.cpu_percent:.1f}% of it running programs",
        f"{_count(totals, 'faults', 'fault')}, {_count(totals, 'swap_ins', 'swap-in')}, "
        f"{_count(totals, 'swap_outs', 'swap-out')}; {', '.join(work)}",
        *_notes(result),
        *(_processes(result) if len(result.processes) > 1 else []),
    ]
    return "\n".join("-- " + line for line in lines)
