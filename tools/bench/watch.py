"""What it costs to watch a million faults, and that the trace loses none of them.

usage: watch.py [MS_OF_THRASHING]
"""
import collections
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from tools.bench import browser
from tools.clockhand.base import tree
from tools.clockhand.base.values import MIB
from tools.clockhand.show import summary

THRASHING_MS = 67_000
COUNTS = {"fault": "faults", "swap_in": "swap_ins", "swap_out": "swap_outs", "evict": "evictions",
          "request": "disk_requests"}
NAME = re.compile(rb'"name":"(%s)"' % "|".join(COUNTS).encode())
MOST_REPORT_BYTES = 20_000_000


def measure(command: str, options: list[str]) -> tuple[dict[str, Any], float, float, float]:
    """The run's JSON, its seconds, their CPU seconds, and the largest process's MiB."""
    began = time.monotonic()
    line = [str(tree.ROOT / "clockhand"), "run", "--json", "--timeout", "900", *options, command]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        result = json.load(process.stdout)
        _, _, usage = os.wait4(process.pid, 0)
    return result, time.monotonic() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def count_entries(trace: Path) -> dict[str, int]:
    counts: collections.Counter[bytes] = collections.Counter()
    with open(trace, "rb") as file:
        while block := file.read(MIB) + file.readline():
            counts.update(NAME.findall(block))
    return {COUNTS[name.decode()]: count for name, count in counts.items()}


def seconds_to_open(report: Path) -> tuple[float, float]:
    """By the clock, and of the page's CPU time."""
    with browser.chromium() as chromium:
        began = time.monotonic()
        chromium.get(report.as_uri())
        assert "Summarised" in chromium.find_element("id", "clock-notes").text
        seconds = time.monotonic() - began
        chromium.execute_cdp_cmd("Performance.enable", {})
        metrics = chromium.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]
        return seconds, next(each["value"] for each in metrics if each["name"] == "ProcessTime")


def main(milliseconds: str = str(THRASHING_MS)) -> None:
    command, rows = f"thrash 300 {milliseconds}", []
    plain, *figures = measure(command, [])
    rows.append(["nothing", *figures, ""])
    with tempfile.TemporaryDirectory(dir=tree.BUILD) as folder:
        for option in ("report", "trace"):
            file = Path(folder, f"{option}.html" if option == "report" else option)
            result, *figures = measure(command, [f"--{option}", str(file)])
            assert result == plain, f"--{option} changed the run"
            rows.append([f"--{option}", *figures, file.stat().st_size / 1e6])
        assert count_entries(Path(folder, "trace")) == {key: plain[key] for key in COUNTS.values()}
        assert Path(folder, "report.html").stat().st_size < MOST_REPORT_BYTES
        opening, cpu = seconds_to_open(Path(folder, "report.html"))
    print(f"{command}: {plain['faults']:,} faults, all of them in the trace")
    heads = ["watched by", "seconds", "CPU seconds", "peak MiB", "file MB"]
    print("\n".join(summary.table(heads, rows)))
    print(f"Chromium opens the report in {opening:.1f} s, with {cpu:.1f} CPU seconds")


if __name__ == "__main__":
    main(*sys.argv[1:])
