"""Reads the values of options. Each reader raises ValueError with what would do instead."""
import re
from typing import Callable, Union

Value = Union[int, float, str, bool, None]
Reader = Callable[[str], Value]

KIB = 1 << 10
MIB = 1 << 20
PAGE_SIZE = 4 * KIB


def whole(least: int, most: int, advice: str = "") -> Reader:
    def read(text: str) -> int:
        if not re.fullmatch(r"-?[0-9]{1,18}", text):
            raise ValueError(f"give a whole number from {least:,} to {most:,}")
        if int(text) < least:
            raise ValueError(f"the least is {least}" + advice.format(text) * (int(text) > 0))
        if int(text) > most:
            raise ValueError(f"the most is {most:,}")
        return int(text)
    return read


def decimal(least: float, most: float) -> Reader:
    def read(text: str) -> Value:
        if not re.fullmatch(r"[0-9]+\.?[0-9]*|\.[0-9]+", text) or not least <= float(text) <= most:
            raise ValueError(f"give a number from {least:g} to {most:,}")
        return int(float(text)) if float(text).is_integer() else float(text)
    return read


def one_of(*words: str) -> Reader:
    def read(text: str) -> str:
        if text.lower() not in words:
            raise ValueError(f"give {', '.join(words[:-1])} or {words[-1]}")
        return text.lower()
    return read


def size_in_bytes(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]+)?) ?(?:([KMG])i?)?B?", text, re.IGNORECASE)
    if not match:
        raise ValueError("give a size such as 8M or 512K")
    return int(float(match[1]) * KIB ** " KMG".index((match[2] or " ").upper()))


def size_text(size: int) -> str:
    return f"{size // MIB}M" if size % MIB == 0 else f"{size // KIB}K"


def size(least: int, most: int) -> Reader:
    def read(text: str) -> str:
        if not least <= size_in_bytes(text) <= most:
            raise ValueError(f"give a size from {size_text(least)} to {size_text(most)}")
        return size_text(size_in_bytes(text) // PAGE_SIZE * PAGE_SIZE)
    return read


def split_list(text: str, longest: int) -> list[str]:
    """The items of `a,b` or `1-7`, or of both together."""
    items: list[str] = []
    for item in (part.strip() for part in text.split(",")):
        bounds = re.fullmatch(r"([0-9]{1,18})-([0-9]{1,18})", item)
        if not bounds:
            items.append(item)
        elif not 0 <= int(bounds[2]) - int(bounds[1]) < longest:
            raise ValueError(f"a range goes upwards, and has at most {longest:,} values")
        else:
            items += map(str, range(int(bounds[1]), int(bounds[2]) + 1))
    return items
