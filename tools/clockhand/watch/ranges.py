"""Ranges of faults, as --explain-faults and --report-faults take them."""
import argparse
import re

EVERY_FAULT = range(1 << 62)


def fault_range(text: str) -> range:
    match = re.fullmatch(r"([0-9]{1,18})(?:(-)([0-9]{1,18})?)?", text)
    if match:
        first = int(match[1])
        last = int(match[3]) if match[3] else EVERY_FAULT.stop if match[2] else first
        if first <= last and last > 0:
            return range(first, last + 1)
    raise argparse.ArgumentTypeError(f"{text!r} is no range of faults; give 7, 100-120 or 100-")
