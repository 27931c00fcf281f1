"""The settings of one run: what each option takes, its default, and how the kernel is told."""
import itertools
import math
from typing import Mapping, NamedTuple

from ..base.errors import UsageError
from ..base.policies import all_policies, read_policy
from ..base.values import (KIB, MIB, PAGE_SIZE, Reader, Value, decimal, one_of, size, size_in_bytes,
                           split_list, whole)

Settings = dict[str, Value]

MOST_FRAMES = 200_000
MOST_RUNS = 1000
MOST_PAGED_MEMORY = 928 * MIB  # frames, swap and files: the kernel maps 1,008 MiB in all
CHECK_EVERY = 100
HOUR_MS = 3_600_000
ANY = 2**32 - 1
ON_OFF = one_of("on", "off")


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


GROUPS = {
    "the machine": [
        Option("frames", "N", whole(16, MOST_FRAMES, "; for a {}-frame exercise use sim"), 256,
               "frames for user pages, text included"),
        Option("swap", "SIZE", size(256 * KIB, 896 * MIB), "64M",
               "the swap area, which also bounds what programs can allocate"),
        Option("disk_ms", "MS", decimal(0, 10_000), 10,
               "time for one request, plus a tenth for each further page; 0: at once"),
        Option("copies", "N", whole(1, 1000), 1, "run N copies of the command line at once"),
        Option("icount", "SHIFT|off", _read_icount, 3,
               "an instruction takes 2^SHIFT ns, so runs repeat; off, as in a shell: real time"),
        Option("boot", "direct|grub|uefi|uefi32", one_of("direct", "grub", "uefi", "uefi32"),
               "direct", "who loads the kernel: QEMU itself, GRUB, or 64- or 32-bit UEFI"),
        Option("emulator", "qemu|bochs", one_of("qemu", "bochs"), "qemu",
               "Bochs is slower, checks segment limits, and boots through GRUB"),
    ],
    "replacement": [
        Option("policy", "NAME", read_policy, "wsclock", "see `clockhand sim --help` for the list"),
        Option("tau", "MS", whole(0, HOUR_MS), 100, "the working-set window, in virtual time"),
        Option("tick", "MS", whole(1, HOUR_MS), 20, "how often R bits are sampled, likewise"),
        Option("scan", "N", whole(1, MOST_FRAMES), 32, "wsclock: most pages in one turn"),
        Option("fallback", "oldest|clean|current", one_of("oldest", "clean", "current"), "oldest",
               "wsclock: the victim when all are in the working set"),
        Option("spread", "N", whole(1, MOST_FRAMES), None,
               "two-hand: frames between the hands (default: half the ring)"),
        Option("age_bits", "N", whole(1, 32), 8, "aging: bits in a counter"),
        Option("age_start", "ones|zeros", one_of("ones", "zeros"), "ones",
               "aging: a new page's counter"),
        Option("ties", "lowest|random", one_of("lowest", "random"), "random",
               "who loses among equals"),
        Option("seed", "N", whole(0, ANY), 1, "for all random numbers"),
    ],
    "allocation and load control": [
        Option("alloc", "MODE", one_of("ws", "fixed", "proportional", "pff", "global"), "ws",
               "how frames are divided: ws, fixed, proportional, pff or global"),
        Option("quota", "N", whole(1, MOST_FRAMES), None,
               "frames for a process's data under fixed (default: an equal share), "
               "and at the start under pff (default: by size)"),
        Option("pff_low", "N", whole(1, 1000), 10, "pff: fewer frames below N faults a second"),
        Option("pff_high", "N", whole(1, 1000), 100, "pff: more frames above N faults a second"),
        Option("free_low", "N", whole(1, MOST_FRAMES), None,
               "the page-out daemon starts below N free frames (default: 1/64 of all)"),
        Option("free_high", "N", whole(1, MOST_FRAMES), None,
               "and stops at N (default: twice as many)"),
        Option("daemon", "eager|paced", one_of("eager", "paced"), "eager",
               "global: it frees at once, or at a speed that follows the shortage"),
        Option("load_control", "on|off", ON_OFF, "on",
               "suspend whole processes when the working sets do not fit"),
        Option("prepage", "on|off", ON_OFF, "on",
               "load a suspended process's working set before it runs again"),
        Option("cluster", "N", whole(1, 256), 1,
               "most pages read at one fault, or written with one victim"),
        Option("like", "xp|linux|svr4", one_of("xp", "linux", "svr4"), None,
               "that system's way of paging; other options adjust it"),
    ],
    "checking, and faults made on purpose": [
        Option("check_every", "N", whole(1, ANY), None,
               f"verify the invariants at every Nth fault; --check means {CHECK_EVERY}"),
        Option("fail_allocation", "N", whole(1, ANY), None, "the kernel's Nth allocation fails"),
        Option("fail_reads", "N", whole(1, ANY), None, "one disk read in N fails"),
        Option("fail_writes", "N", whole(2, ANY), None, "one disk write in N fails"),
    ],
}
OPTIONS = {option.key: option for group in GROUPS.values() for option in group}

SWITCHES = {
    "soft_bits": "derive R and M from protection faults, as on a machine without them",
    "check": "verify the memory manager's invariants as it runs",
    "unknown_calls": "name each system call that gets ENOSYS, as it happens",
    "replay": "allow the system call by which `sim --kernel` replays a string",
}

LAUNCHER_ONLY = ("disk_ms", "icount", "like", "check", "boot", "emulator")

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
    # A paced daemon needs a wider band in which to change its speed.
    low = number(settings, "free_low") or min(max(frames // 64, 1), high or frames)
    high = high or min(low * (4 if settings["daemon"] == "paced" else 2), frames // 2)
    if not low <= high <= frames // 2:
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
        chosen.setdefault("policy", "clock")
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
