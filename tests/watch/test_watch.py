"""--explain, --trace and --record, as a user runs them."""
import collections
import gzip
import json
import re
import subprocess
import time

import pexpect
import pytest

from tests.support import guest
from tools.clockhand.machine import session, settings
from tools.clockhand.machine.job import Job
from tools.clockhand.watch.events import Kind

LINE, OPTIONS = "thrash 30 30 & cow 8 & hotcold 10 20 30", dict(frames=40, tau=10, tick=2)


def paragraphs(text):
    """Each narrated fault by its number."""
    found = re.findall(r"^fault (\d+) at (.*?)\n\n", text, re.M | re.S)
    assert len(found) == len(dict(found))
    return {int(number): story for number, story in found}


def entries(path):
    with (gzip.open if path.suffix == ".gz" else open)(path) as file:
        return json.load(file)["traceEvents"]


def without_stderr(result):
    return {key: value for key, value in result.items() if key != "stderr"}


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("watched")
    files = {option: folder / option for option in ("trace", "record", "report")}
    return {"result": guest.run_clean(LINE, explain=True, **files, **OPTIONS), **files}


def test_watching_changes_nothing(watched):
    assert watched["result"]["suspensions"] > 0
    assert without_stderr(watched["result"]) == without_stderr(guest.run(LINE, **OPTIONS))


def test_each_fault_is_told_whole_though_they_interleave(watched):
    result = watched["result"]
    told = paragraphs(result["stderr"])
    assert sorted(told) == list(range(1, result["faults"] + 1)) != list(told)
    for story in told.values():
        steps = re.findall(r"^  (\w+)", story, re.M)
        assert (steps[0], steps[-1], steps.count("why")) == ("why", "restart", 1)
    for process in result["processes"]:
        titles = [story.split("\n")[0] for story in told.values()]
        assert sum(f"pid {process['pid']} (" in title for title in titles) == process["faults"]
    assert result["stderr"].count(") is suspended: ") == result["suspensions"]
    assert result["stderr"].count("is filled with zeros") == result["zero_fills"]
    assert "the suspension takes" in result["stderr"] and "prepage" in result["stderr"]


def test_a_page_is_read_from_the_slot_that_it_was_written_to():
    result = guest.run_clean("thrash 20 3", frames=16, policy="clock", explain=True)
    told = paragraphs(result["stderr"])
    slots, reads = {}, 0
    for story in told.values():
        if read := re.search(r"page (\S+) is not in memory: it is in swap.*reads slot (\d+)",
                             story, re.S):
            assert slots.get(read[1], read[2]) == read[2]
            reads += read[1] in slots
        slots.update(re.findall(r"victim +(\S+) of pid 2 .*\n.*to slot (\d+)", story))
    assert reads > 10
    assert any(re.search(r"reads D-space 0x1.* \(page_\w+\+0x\w+\)\n.*\n  hand .*\n.*R=1, so spared"
                         r".*\n(.*\n)*  victim .*R=0 M=1\): the first page under the hand with R=0",
                         story) for story in told.values())


def test_a_long_sweep_is_told_briefly():
    told = paragraphs(guest.run_clean("scan 1030 1", frames=1024, policy="clock", tick=1000,
                                      explain_faults="1000-")["stderr"])
    longest = next(story for story in told.values() if "passes 1,0" in story)
    assert re.search(r"1,0\d\d with R=1.* and 1,0\d\d more", longest)
    assert len(longest.splitlines()) < 10 and min(told) == 1000


def test_narration_can_be_narrowed(watched):
    everything = paragraphs(watched["result"]["stderr"])
    told = paragraphs(guest.run(LINE, explain_pid=2, explain_faults="20-150", **OPTIONS)["stderr"])
    assert told and told == {number: story for number, story in everything.items()
                             if 20 <= number <= 150 and "pid 2 (" in story.split("\n")[0]}
    assert "none of the" in guest.run("true", explain_pid=9)["stderr"]


@pytest.mark.parametrize("line, options, words", [
    ("violate null", {}, "refuse   no region holds that address"),
    ("pager 4 2 1", {}, "signal   its region does not allow that access, so the program's handler"),
    ("cow 4", {}, "copy     the shared page is copied to frame"),
    ("thrash 20 3", dict(frames=16, policy="aging"), ", counter 255): the lowest counter"),
    ("thrash 20 3", dict(frames=16, policy="second-chance"), "had R=1, now cleared"),
    ("thrash 4 50", dict(soft_bits=True), "protected so that the kernel can note R and M"),
    ("phases fresh 20:9 20:9 20:9", dict(frames=40, tau=2, tick=1), "outside the working set"),
])
def test_narration_names_the_cause(line, options, words):
    assert words in guest.run(line, explain=True, **options)["stderr"]


def test_narration_in_the_shell_comes_before_the_run_ends():
    with pexpect.spawn(str(guest.CLOCKHAND), ["run", "--explain-pid", "2", "--timeout", "60"],
                       timeout=60) as shell:
        shell.expect(r"\$ ")
        shell.sendline("echo hello")
        shell.expect(r"pid 2 \(echo hello\) fetches I-space")
        waited = float(shell.expect(r"after ([\d.]+) ms") or shell.match[1])
        assert 10 <= waited < 10_000  # in real time, so the clock's rate had to be told
        shell.sendline("exit")
        shell.expect(pexpect.EOF)


def test_the_trace_has_every_event(watched):
    stream = bytearray()
    session.run(Job(settings.complete(**OPTIONS), LINE), session.Console(on_events=stream.extend))
    happened = collections.Counter(Kind(kind).name.lower() for kind in stream[::16])
    trace = entries(watched["trace"])
    written = collections.Counter(each["name"] for each in trace)
    victims = [each["args"] for each in trace if each["name"] == "victim"]
    written.update({"pass": sum(len(each["passed"].split()) for each in victims),
                    "rank": sum("counter" in each for each in victims),
                    "fault_done": sum(each["args"].get("result") == "handled" for each in trace),
                    "disk_done": sum("failed" in each["args"] for each in trace)})
    for kind in happened.keys() - {"boot", "time", "switch", "command"}:  # times, tracks and names
        assert written[kind] == happened[kind], kind
    assert written["fault"] == watched["result"]["faults"]
    assert max(each.get("ts", 0) for each in trace) == pytest.approx(
        watched["result"]["elapsed_ms"] * 1000, rel=0.1)


def test_slices_on_a_track_do_not_overlap(watched):
    ends = collections.defaultdict(float)
    for each in entries(watched["trace"]):
        if each["ph"] == "X":
            assert each["ts"] >= ends[each["tid"]] - 0.002 and each["dur"] >= 0
            ends[each["tid"]] = each["ts"] + each["dur"]
    assert len(ends) > 5


def test_sim_reads_a_record(watched):
    lines = watched["record"].read_text().splitlines()
    references = [line for line in lines[1:] if not line.startswith("#") and "tick" not in line]
    assert lines[0] == "clockhand-trace 1" and {"# pid 2: thrash 30 30", "2 tick"} < set(lines)
    assert all(re.fullmatch(r"[2-9] [ID] 0x[0-9a-f]+ [rw] (fault|sampled)", line)
               for line in references)
    done = guest.clockhand("sim", "--json", "--frames", 1000, watched["record"])
    assert json.loads(done.stdout)["references"] == len(references)


def test_a_record_has_the_programs_pages_in_order(tmp_path):
    output = guest.run_clean("reference '3 1w 2 1'", record=tmp_path / "record")["output"]
    first = int(re.search(r"page 0 at (\w+)", output)[1], 16) // 4096
    lines = re.findall(r"^2 D (\S+) ([rw]) (\w+)", (tmp_path / "record").read_text(), re.M)
    numbered = [(int(page, 16) - first, *rest) for page, *rest in lines]
    own = [line for line in numbered if 0 <= line[0] < 4]
    assert [page for page, _, how in own if how == "fault"] == [3, 1, 2]
    assert own[3:] == [(1, "w", "sampled"), (2, "r", "sampled"), (3, "r", "sampled")]


def test_names_stay_text(tmp_path):
    line = "echo '\"}],\\' '\u009b31m'\necho 2 tick"
    result = guest.run_clean(line, explain=True, trace=tmp_path / "t.gz", record=tmp_path / "r")
    assert 'echo "}],\\ ?31m' in [each["args"].get("name") for each in entries(tmp_path / "t.gz")]
    assert "\u009b" not in result["stderr"].split("-- ")[0]
    assert guest.clockhand("sim", tmp_path / "r").returncode == 0


def test_a_run_that_times_out_leaves_what_was_seen(tmp_path):
    files = {option: tmp_path / option for option in ("trace", "record", "report")}
    assert guest.run("thrash 300 3000000", timeout=1, **files)["status"] == 124
    assert json.loads(files["trace"].read_text())["otherData"]["status"] == 124
    assert "# cut short" in files["record"].read_text()
    assert "still running after" in files["report"].read_text()


def test_waiting_for_a_reader_does_not_count_against_the_timeout():
    line = [guest.CLOCKHAND, "run", "--explain", "--timeout", "4", "thrash 300 100"]
    with subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        process.stderr.readline()
        time.sleep(4.5)
        process.communicate(timeout=guest.TIME_LIMIT)
    assert process.returncode == 0


@pytest.mark.parametrize("words, complaint", [
    (["--explain", "--frames", "32,64"], "--explain follows one run"),
    (["--trace", "kept", "--policy", "fifo,lru"], "--trace follows one run"),
    (["--trace", "kept", "--record", "./kept"], "--trace names that file too"),
    (["--add", "kept", "--report", "kept"], "--add names that file too"),
    (["--trace", "kept", "--report", "no/folder"], "there is no folder"),
    (["--explain-faults", "9-3"], "is no range of faults"),
    (["--explain-pid", "0"], "is no pid"),
    (["--report-faults", "1-9"], "needs --report"),
])
def test_refusals_lose_nothing(tmp_path, words, complaint):
    (tmp_path / "kept").write_text("mine")
    done = guest.clockhand("run", *words, "echo ran", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, b"") and complaint in done.stderr.decode()
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept", "mine")]


def test_a_full_disk_is_named_and_spoils_no_other_file(tmp_path):
    (tmp_path / "kept").write_text("mine")
    done = guest.clockhand("run", "--trace", "/dev/full", "--record", tmp_path / "kept", "true")
    assert done.returncode == 125 and b"cannot write /dev/full: No space left" in done.stderr
    assert [each.read_text() for each in tmp_path.iterdir()] == ["mine"]


def test_a_victim_of_another_process_has_a_reason(watched):
    stories = paragraphs(watched["result"]["stderr"]).values()
    for story in stories:
        taker = re.search(r"pid \d+", story)[0]
        if set(re.findall(r"victim +D:\w+ of (pid \d+)", story)) - {taker}:
            assert "\n  share " in story
    assert any("holds less than its neighbour" in story for story in stories)


def test_working_sets_are_charted_before_the_first_tick(tmp_path):
    guest.run_clean("thrash 20 0", tick=1000, report=tmp_path / "report.html")
    charted = re.findall(r'"workingSet": ?(\[.*?\])', (tmp_path / "report.html").read_text())
    assert 20 <= max(max(json.loads(each)) for each in charted) < 30
