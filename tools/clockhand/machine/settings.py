"""The settings of one run: what each option takes, its default, and how the kernel is told."""
import itertools
import math
from typing import Any, Mapping, NamedTuple

from ..base import abi
from ..base.errors import UsageError
from ..base.policies import all_policies, read_policy
from ..base.values import (MIB, PAGE_SIZE, Reader, Value, decimal, one_of, size, size_in_bytes,
                           size_text, split_list, whole)

Settings = dict[str, Value]

MOST_RUNS = 1000
MOST_PAGED_MEMORY = 928 * MIB  # frames, swap and files: the kernel maps 1,008 MiB in all
CHECK_EVERY = 100
SHARED = abi.read("lib/abi/options.h", "lib/abi/options.def")


class Option(NamedTuple):
    key: str
    metavar: str
    read: Reader
    default: Value
    help: str

    @property
    def flag(self) -> str:
        return flag_of(self.key)


def flag_of(key: str) -> str:
    return "--" + key.replace("_", "-")


def _read_icount(text: str) -> Value:
    return "off" if text == "off" else int(str(one_of(*"01234567", "off")(text)))


# How to read each option that the kernel's list calls SPECIAL, and its default.
SPECIAL: dict[str, tuple[Reader, Value]] = {
    "disk_ms": (decimal(0, SHARED["MOST_DISK_US"] // 1000), SHARED["DEFAULT_DISK_US"] // 1000),
    "icount": (_read_icount, 3),
    "boot": (one_of("direct", "grub", "uefi", "uefi32"), "direct"),
    "emulator": (one_of("qemu", "bochs"), "qemu"),
    "policy": (read_policy, SHARED["DEFAULT_POLICY"]),
    "like": (one_of("xp", "linux", "svr4"), None),
}
LAUNCHER_ONLY = {*SPECIAL, "check"} - {"policy"}
IF_TOO_FEW = {"frames": "; for a {}-frame exercise use sim"}


def _option(kind: str, key: str, row: list[Any]) -> Option:
    """The top of lib/abi/options.def says what each KIND of ROW holds."""
    match kind, row:
        case "NUMBER", [least, most, default, metavar, text]:
            return Option(key, metavar, whole(least, most, IF_TOO_FEW.get(key, "")), default, text)
        case "SIZE", [least, most, default, metavar, text]:
            return Option(key, metavar, size(least, most), size_text(default), text)
        case "OPTIONAL", [least, most, metavar, text]:
            return Option(key, metavar, whole(least, most), None, text)
        case "CHOICE", [default, metavar, text, *words] if default in words:
            shown = metavar.split("|") if "|" in metavar else words
            return Option(key, metavar or "|".join(words), one_of(*shown), default, text)
        case "SPECIAL", [metavar, text] if key in SPECIAL:
            return Option(key, metavar, *SPECIAL[key], text)
    raise abi.Unreadable(f"lib/abi/options.def: the row of {flag_of(key)} has none of the forms "
                         "that the top of that file shows")


def _read_kernels_list() -> tuple[dict[str, list[Option]], dict[str, str]]:
    """The options under each heading, and the help of each switch."""
    groups: dict[str, list[Option]] = {}
    switches, title = {}, "options"
    for kind, (name, *row) in SHARED.rows():
        key = name.replace("-", "_")
        if kind == "GROUP":
            title = name
        elif title == "only for the kernel":
            continue
        elif kind == "SWITCH" or key == "check":
            switches[key] = row[-1]
        else:
            groups.setdefault(title, []).append(_option(kind, key, row))
    return groups, switches


GROUPS, SWITCHES = _read_kernels_list()
OPTIONS = {option.key: option for group in GROUPS.values() for option in group}

LIKE: dict[Value, Settings] = {
    "xp": {"policy": "fifo", "alloc": "pff", "quota": 50, "cluster": 8},
    "linux": {"policy": "aged-clock", "alloc": "global"},
    "svr4": {"policy": "two-hand", "alloc": "global", "daemon": "paced"},
}


def number(settings: Mapping[str, Value], key: str) -> int:
    return int(settings[key] or 0)


def paged_memory(settings: Settings) -> int:
    return number(settings, "frames") * PAGE_SIZE + size_in_bytes(str(settings["swap"]))


def _set_marks(settings: Settings) -> None:
    frames, high = number(settings, "frames"), number(settings, "free_high")
    most = SHARED["MOST_FREE"](frames)
    low = number(settings, "free_low") or SHARED["DEFAULT_FREE_LOW"](frames, high or most)
    high = high or SHARED["DEFAULT_FREE_HIGH"](low, settings["daemon"] == "paced", most)
    if not low <= high <= most:
        raise UsageError(f"--free-low {low}, --free-high {high}: the low mark must be at most the "
                         f"high one, and that at most half of the {frames} frames")
    settings.update(free_low=low, free_high=high)


def _check(settings: Settings, given: Settings) -> None:
    policy, frames = all_policies()[str(settings["policy"])], number(settings, "frames")
    if settings["alloc"] == "global" and policy.is_local:
        raise UsageError(f"--alloc global with --policy {policy.name}: a working-set policy is "
                         "local by nature, since it runs on one process's virtual time; "
                         "name another policy, such as clock")
    if policy.max_frames and frames > policy.max_frames:
        raise UsageError(f"--frames {frames}: {policy.name} manages at most {policy.max_frames:,}")
    if settings["emulator"] == "bochs" and settings["boot"] != "grub":
        raise UsageError(f"--boot {settings['boot']}: Bochs boots only through GRUB")
    if settings["daemon"] == "paced" and settings["alloc"] != "global":
        raise UsageError("--daemon paced, as in --like svr4, needs --alloc global")
    if "quota" in given and number(given, "quota") > frames:
        raise UsageError(f"--quota {given['quota']}: there are only {frames} frames")
    if number(settings, "pff_low") > number(settings, "pff_high"):
        raise UsageError("--pff-low must be at most --pff-high")
    if paged_memory(settings) > MOST_PAGED_MEMORY:
        raise UsageError(f"--frames {frames} with --swap {settings['swap']}: together they may "
                         f"take at most {MOST_PAGED_MEMORY // MIB} MiB")


def complete(**given: Value) -> Settings:
    """Every setting in force, from those GIVEN."""
    settings: Settings = {key: option.default for key, option in OPTIONS.items()}
    settings.update(dict.fromkeys(SWITCHES, False))
    chosen = {**LIKE.get(given.get("like"), {}), **given}
    if chosen.get("alloc") == "global":
        chosen.setdefault("policy", SHARED["DEFAULT_GLOBAL_POLICY"])
    if chosen.get("emulator") == "bochs":
        chosen.setdefault("boot", "grub")
    settings.update(chosen)
    if settings["check"] or settings["check_every"]:
        settings.update(check=True, check_every=settings["check_every"] or CHECK_EVERY)
    _set_marks(settings)
    _check(settings, given)
    return settings


def read_list(option: Option, text: str) -> list[Value]:
    item = text
    try:
        values = []
        for item in split_list(text, MOST_RUNS):
            values.append(option.read(item))
        return values
    except ValueError as error:
        raise UsageError(f"{option.flag} {item or repr(text)}: {error}") from None


def combinations(lists: Mapping[str, list[Value]]) -> list[Settings]:
    runs = math.prod(len(values) for values in lists.values())
    if runs > MOST_RUNS:
        raise UsageError(f"those lists make {runs:,} runs; the most is {MOST_RUNS:,}")
    chosen = [dict(zip(lists, values)) for values in itertools.product(*lists.values())]
    if "quota" in lists and all(complete(**each)["alloc"] not in ("fixed", "pff")
                                for each in chosen):
        raise UsageError("--quota has a meaning only with --alloc fixed or --alloc pff")
    return [complete(**each) for each in chosen]


def kernel_options(settings: Settings, terminal: bool) -> str:
    words = {key: value for key, value in settings.items()
             if key not in LAUNCHER_ONLY and value is not None}
    words.update(disk_us=round(float(settings["disk_ms"] or 0) * 1000), terminal=terminal)
    if settings["icount"] != "off":
        words["cycles_per_ms"] = 1_000_000  # QEMU's cycle counter then counts nanoseconds
    return " ".join(
        f"{key.replace('_', '-')}={('on' if value else 'off') if type(value) is bool else value}"
        for key, value in words.items())
