"""--trace: every event, in the JSON trace format of Chrome, which Perfetto opens.

A million faults make tens of millions of entries, so they are filled in from templates. Only
numbers, names of pages and what json.dumps has quoted go into those.
"""
import functools
import json

from ..machine.job import Job, Result
from .episodes import SOURCES, Episodes
from .events import IDLE_PID, PAGE_BITS, FaultResult, Kind, Passes, Transfer, TrimReason, page_name
from .mirror import Handler
from .model import Fault, Process
from .output import Output

MACHINE = 999_999_999  # stands for a pid, to give the machine tracks of its own
CPU, DISK, IDLE = (f'"pid":{MACHINE},"tid":{MACHINE + track}' for track in (1, 2, 3))

# Instants about a page of a space, with the name of the third word if it has a meaning.
PAGE_EVENTS = {
    **dict.fromkeys(SOURCES, "frame"), Kind.COW_COPY: "frame", Kind.JOIN: "frame",
    Kind.PIN: "locked", Kind.MOVE: "to_linear_address",
    **dict.fromkeys((Kind.SOFT_FAULT, Kind.READ_AHEAD, Kind.READ_UNUSED, Kind.STACK_GROWN,
                     Kind.UNMAP, Kind.USED, Kind.CLEAR_R, Kind.CLEAN), ""),
}
# Instants about a process, on its own track, with the names of the other words.
PROCESS_EVENTS = {Kind.FORK: ("space", "parent"), Kind.EXEC: ("space", "text_space"),
                  Kind.EXIT: ("status",), Kind.SUSPEND: ("working_set", "all_working_sets"),
                  Kind.RESUME: ("reason", "claim")}
TRANSFERS = [each.name.lower() for each in Transfer]
RESULTS: dict[int | None, str] = {each: each.name.lower() for each in FaultResult}

quoted = functools.lru_cache(maxsize=1 << 12)(json.dumps)


@functools.lru_cache(maxsize=1 << 18)
def _page(word: int) -> str:
    """As in sim's tables, * is R and + is M."""
    return page_name(word) + ("", "*", "+", "*+")[word & PAGE_BITS]


def _track(pid: int) -> str:
    return IDLE if pid == IDLE_PID else f'"pid":{pid},"tid":{pid}'


class Tracer:
    def __init__(self, episodes: Episodes, job: Job, output: Output) -> None:
        self._episodes, self._mirror, self._write = episodes, episodes.mirror, output.pieces.append
        self._job = job
        self._track = IDLE
        self._instant = f',\n{{"ph":"i","ts":0,{IDLE},"name":'  # how one that happens now begins
        self._running, self._running_since = self._mirror.current, 0
        self._queued_at: dict[int, int] = {}  # by frame
        self._disk_free_at = self._library_space = 0
        self._write(f'{{"traceEvents":[\n{{"ph":"M",{CPU},"name":"process_name",'
                    '"args":{"name":"machine"}}')
        for track, name in ((CPU, "CPU"), (DISK, "disk"), (IDLE, "while idle")):
            self._name("thread", track, name)
        self._listen()

    def _listen(self) -> None:
        mirror = self._mirror
        mirror.listen(self)
        for kind, third in PAGE_EVENTS.items():
            mirror.on(kind, self._page_handler(kind.name.lower(), third))
        for kind in (Kind.MAJOR_FAULT, Kind.EVICT):
            mirror.on(kind, self._slot_handler(kind.name.lower()))
        for kind, names in PROCESS_EVENTS.items():
            mirror.on(kind, self._process_handler(kind.name.lower(), names))
        for kind in (Kind.SWAP_IN, Kind.TEXT_LOAD, Kind.FILE_LOAD):
            mirror.on(kind, self._note_read)
        mirror.on_exec.append(self._name_process)
        self._episodes.on_fault.append(self._write_fault)

    def _name(self, what: str, track: str, name: str) -> None:
        self._write(f',\n{{"ph":"M",{track},"name":"{what}_name",'
                    f'"args":{{"name":{quoted(name)}}}}}')

    def _name_process(self, process: Process) -> None:
        for what in ("process", "thread"):
            self._name(what, _track(process.pid), process.command)

    def _microseconds(self, cycles: int) -> str:
        return f"{cycles * 1000 / self._mirror.cycles_per_ms:.3f}"

    def _slice(self, track: str, name: str, start: int, arguments: str) -> None:
        """One that ends now. NAME is quoted."""
        self._write(f',\n{{"ph":"X","ts":{self._microseconds(start)},'
                    f'"dur":{self._microseconds(self._mirror.now - start)},{track},'
                    f'"name":{name},"args":{{{arguments}}}}}')

    def _page_handler(self, name: str, third: str) -> Handler:
        def with_word(space: int, page: int, word: int) -> None:
            self._write(f'{self._instant}"{name}","args":{{"space":{space},'
                        f'"page":"{_page(page)}","{third}":{word}}}}}')

        def without(space: int, page: int, _word: int) -> None:
            self._write(f'{self._instant}"{name}","args":{{"space":{space},'
                        f'"page":"{_page(page)}"}}}}')
        return with_word if third else without

    def _slot_handler(self, name: str) -> Handler:
        def handle(space: int, page: int, slot: int) -> None:
            home = '0,"in_file":true' if self._mirror.is_in_archive(slot) else slot
            self._write(f'{self._instant}"{name}","args":{{"space":{space},'
                        f'"page":"{_page(page)}","slot":{home}}}}}')
        return handle

    def _process_handler(self, name: str, names: tuple[str, ...]) -> Handler:
        def handle(pid: int, *words: int) -> None:
            self._write(f',\n{{"ph":"i","ts":{self._microseconds(self._mirror.now)},{_track(pid)},'
                        f'"name":"{name}","args":{json.dumps(dict(zip(names, words)))}}}')
        return handle

    def _write_fault(self, fault: Fault) -> None:
        self._slice(_track(fault.process.pid), '"fault"', fault.start,
                    f'"number":{fault.number},"page":"{page_name(fault.page_address)}",'
                    f'"linear_address":"0x{fault.address:08x}","eip":"0x{fault.eip:08x}",'
                    f'"access":"{"write" if fault.is_write else "read"}",'
                    f'"error_code":{fault.error},'
                    f'"result":"{RESULTS.get(fault.result, "unfinished")}"')

    def at_time(self, _a: int, _b: int, _c: int) -> None:
        self._instant = (f',\n{{"ph":"i","ts":{self._microseconds(self._mirror.now)},'
                         f'{self._track},"name":')

    def _end_turn(self) -> None:
        if self._running.pid != IDLE_PID:
            self._slice(CPU, quoted(self._running.label), self._running_since, "")

    def at_switch(self, pid: int, low: int, high: int) -> None:
        self._end_turn()
        self._running, self._running_since = self._mirror.current, self._mirror.now
        self._track = _track(pid)
        self.at_time(0, low, high)

    def at_fork(self, pid: int, _space: int, _parent: int) -> None:
        self._name_process(self._mirror.processes[pid])

    def at_own_i_space(self, space: int, text_space: int, _c: int) -> None:
        self._write(f'{self._instant}"own_i_space","args":{{"space":{space},'
                    f'"text_space":{text_space}}}}}')

    def at_library(self, space: int, _start: int, _end: int) -> None:
        self._library_space = space

    def at_library_at(self, _address: int, _b: int, _c: int) -> None:
        library = self._mirror.spaces[self._library_space].libraries[0]
        self._write(f'{self._instant}"library","args":{{"space":{self._library_space},'
                    f'"file":{quoted(self._episodes.names.library(library))},'
                    f'"start":"0x{library.start:08x}","end":"0x{library.end:08x}"}}}}')

    def at_tick(self, space_id: int, virtual_time: int, working_set: int) -> None:
        space = self._mirror.spaces[space_id]
        self._write(f'{self._instant}"tick","args":{{"space":{space_id},'
                    f'"virtual_time":{virtual_time}}}}}'
                    f',\n{{"ph":"C","ts":{self._microseconds(self._mirror.now)},{self._track},'
                    f'"name":"{"data" if space.program is None else "code"} pages",'
                    f'"args":{{"resident":{len(space.pages)},"working_set":{working_set}}}}}')

    def at_claim(self, space: int, claim: int, all_claims: int) -> None:
        self._write(f'{self._instant}"claim","args":{{"space":{space},"claim":{claim},'
                    f'"all_claims":{all_claims}}}}}')

    def at_trim(self, space: int, reason: int, _c: int) -> None:
        self._write(f'{self._instant}"trim","args":{{"space":{space},'
                    f'"reason":"{TrimReason(reason).name.lower()}"}}}}')

    def at_neighbour(self, for_surplus: int, _b: int, _c: int) -> None:
        self._write(f'{self._instant}"neighbour","args":{{"for_surplus":{for_surplus}}}}}')

    def at_choose(self, space: int, virtual_time: int, size: int) -> None:
        self._write(f'{self._instant}"choose","args":{{"space":{space},'
                    f'"virtual_time":{virtual_time},"set_size":{size}}}}}')

    @staticmethod
    def _passes(passes: Passes, with_spaces: bool) -> str:
        _, spaces, pages, last_uses = passes.T.tolist()
        return (f'"passed":"{" ".join(map(_page, pages))}",'
                f'"passed_last_use":"{" ".join(map(str, last_uses))}"'
                + (f',"passed_space":"{" ".join(map(str, spaces))}"' if with_spaces else ""))

    def at_victim(self, space: int, page: int, _reason: int) -> None:
        choice = self._episodes.choice
        assert choice
        passes = self._passes(choice.passes, with_spaces=not choice.space)
        self._write(f'{self._instant}"victim","args":{{"space":{space},"page":"{_page(page)}",'
                    f'"reason":{quoted(choice.reason)},"last_use":{choice.last_use},'
                    f'"counter":{choice.counter},{passes}}}}}')

    def at_request(self, transfer: int, _b: int, _c: int) -> None:
        self._write(f'{self._instant}"request","args":{{"transfer":"{TRANSFERS[transfer]}"}}}}')

    def _note_read(self, _space: int, _page: int, frame: int) -> None:
        self._queued_at[frame] = self._mirror.now

    def at_swap_out(self, frame: int, slot: int, _c: int) -> None:
        self._queued_at[frame] = self._mirror.now
        self._write(f'{self._instant}"swap_out","args":{{"frame":{frame},"slot":{slot}}}}}')

    def at_disk_done(self, frame: int, transfer: int, has_failed: int) -> None:
        start = max(self._queued_at.pop(frame), self._disk_free_at)
        self._disk_free_at = self._mirror.now
        self._slice(DISK, f'"{TRANSFERS[transfer]}"', start,
                    f'"frame":{frame},"failed":{has_failed}')

    def finish(self, result: Result) -> None:
        self._end_turn()
        about = {"command": self._job.command, "options": self._job.settings,
                 "status": result.status, "error": result.problem or None}
        self._write(f'\n],"otherData":{json.dumps(about)}}}\n')
