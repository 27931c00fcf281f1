"""`clockhand translate`, which is all in tools/sim/translate."""
from ..base import simulator


def main(arguments: list[str]) -> int:
    simulator.become("translate", arguments)
