"""Exam questions beyond a string: starting states, R bits, processes, dirty pages, another CPU."""
import random

import pytest

from tests.support.simulator import FAST, call, output, policies, random_string, refusal, run, runs

TABLE = "Page,Loaded,Last used,R,M\n0,40,90,1,0\n1,55,70,0,1\n2,60,80,0,0\n3,30,95,1,1\n"
BITS = "0110 | 1010 | 0011 |"


def victims(options, state, *string):
    return [each["victim"] for each in runs(options, "--start", state, *string)]


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "state.csv").write_bytes(text.encode(encoding))
    return tmp_path / "state.csv"


@pytest.mark.parametrize("text, encoding", [
    (TABLE, "utf-8"),
    (TABLE.replace("\n", ",,\r\n") + ",,,,,,\r\n", "utf-8-sig"),
    (TABLE.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
    ("Page table of week 3\n\n" + TABLE.replace("0,", "0.0,"), "utf-8"),
    (TABLE.replace("Loaded", "Loaded (ms)").replace(",R", ",R (0/1)"), "utf-8"),
    ("sep=;\n" + TABLE.replace(",", ";").replace("Last used", '"Last ref."'), "utf-8"),
    ("frame page loaded lastuse R M\n10 3 30 95 1 1\n7 0 40 90 1 0\n8 1 55 70 0 1\n"
     "9 2 60 80 0 0\n", "utf-8")])
def test_which_page_goes_next(text, encoding, tmp_path):
    assert victims("--policy nru,fifo,lru,second-chance,clock,lifo,mru,lru-counter,lru-matrix",
                   saved(tmp_path, text, encoding)) == list("231112311")


def test_the_answer_has_its_reason(tmp_path):
    assert output("sim", "--policy", "fifo", "--start", saved(tmp_path, TABLE)).endswith(
        "The next to go is page 3, in frame d: loaded first. It is dirty, so it must be written "
        "first.\n")
    assert "No page goes next" in output("sim", "--start", "4 . 5")
    assert "lru: The next to go is page 5," in output("sim", "--policy", "all", "--start", "4 >5")
    assert "lru does not read R" in output("sim", "--policy", "lru", "--start", "4* 5")


def test_the_textbooks_wsclock_figure():
    result = run("--policy wsclock --tau 400 --now 2204 --start",
                 "5@1620 6*@2032 7*@2020 >0*@2014 1@1213 2*@1980 3*@2003 4*@2084")
    assert (result["victim"], result["reason"]) == ("1", "clean, and older than tau")
    assert result["search"]["frames"][3] == {"page": "0", "r": 0, "m": 0, "last_use": 2204}
    assert (result["start"]["hand"], result["search"]["hand"], result["faults"]) == (3, 4, 0)


def test_a_state_and_a_string():
    result = run("--start", "4* >5* 6+ .", "7 8 4w 9")
    assert (result["loaded"], result["writes"], result["victim"]) == ([3, 2, None, 1], 1, "6")
    assert (result["faults"], result["references"], result["distinct_pages"]) == (3, 4, 4)
    assert run("--load-r 0 --start", ". 1 >2", "3 4 5 6")["loaded"] == [0, 2, 0, 1]
    assert victims("--policy opt", "42 7 9", "1 9 42 7") == ["7"]
    assert victims("--policy fifo", "P >Q", "R") == ["Q"]
    assert victims("--policy fifo --page-size 100", "42", "4200 100") == ["42"]
    assert run("--tlb 2 --table two-level --start", "1 2", "1 2 1")["tlb_misses"] == 2
    assert run("--start", "1 2", "-", input="1 2 " * 5000 + "3")["faults"] == 1


@pytest.mark.parametrize("policy", ["clock", "enhanced-clock", "two-hand", "aged-clock", "aging",
                                    "nfu", "nru", "ws", "wsclock", "lru-counter", "lru-matrix"])
def test_a_printed_column_carries_on_as_the_run_did(policy):
    words = random_string(policy, 120, 9, ticks=0).split()
    options = f"--policy {policy} --frames 5 --tick 4 --tau 6"
    head, *rows = output("sim", "--csv", *options.split(), " ".join(words[:60])).splitlines()
    state = " ".join(row.split(",")[-1] for row in rows[:5])
    rest = run(f"{options} --now 60 --start", state, " ".join(words[60:]))
    assert rest["loaded"] == run(options, " ".join(words))["loaded"][60:]


@pytest.mark.parametrize("words, message", [
    (["--start", "4 4"], "page 4 in two frames"),
    (["--start", ">4 >5"], "more than one hand"),
    (["--start", "4 * 5"], "cannot read '*'"),
    (["--start", "4w 5"], "with + after it for M=1"),
    (["--start", "4@3 5"], "last use for 1 of its 2 pages"),
    (["--start", "4@99999999999"], "a time is a whole number"),
    (["--start", "4@9", "--now", "8"], "before the time 9"),
    (["--start", ". ."], "has no page"),
    (["--start", "1 2 3", "--frames", "2"], "has 3 frames"),
    (["--start", "P Q", "1 2"], "in the same way"),
    (["--start", "1 2", "A0 B0"], "in the same way"),
    (["--start", "p3:0", "1 2", "3 4"], "no process p3"),
    (["--start", "1=2 2=1", "--policy", "aging"], "binary digits"),
    (["--start", "1=21", "--policy", "aged-clock"], "no page has under aged-clock"),
    (["--start", "1 2", "--policy", "opt"], "give the references"),
    (["--start", "1 2", "--kernel", "1"], "for the simulator alone"),
    (["--start", "A0 B0", "--alloc", "fixed"], "which process faults"),
    (["--start", "missing.csv"], "cannot read missing.csv"),
    (["--start", " ".join(map(str, range(1001)))], "at most 1000 frames"),
    (["--now", "3", "1 2"], "give that with --start"),
    (["--r-bits", "0110 101"], "cannot read '101'"),
    (["--r-bits", "--start", "1 2", "011"], "needs as many pages"),
    (["--quota", "A=1,C=1", "A0 B0"], "no process 'C'; it has A, B"),
    (["--quota", "A=1,a=1", "A0 B0"], "twice"),
    (["--quota", "A=2", "A0 B0"], "no frame of the 2 for process B"),
    (["--quota", "A=2,B=2", "--frames", "3", "A0 B0"], "give --frames 4"),
    (["--quota", "3", "A0 B0"], "as in A=3,B=2"),
    (["--quota", "A=1", "1 2"], "needs processes"),
    (["--quota", "A=1,B=2", "--start", "A0 A1 B0", "B1"], "has 2 frames in --start")],
    ids=lambda value: str(value)[:40])
def test_refusals(words, message):
    assert message in refusal("sim", *words)


@pytest.mark.parametrize("text, message", [
    ("0,40,90\n", "no column '0'"),
    ("page,age\n0,3\n", "no column 'age'"),
    ("page,loaded\n,40\n1,50\n", "line 2 has no page, and yet it has '40'"),
    ("page,R\nn/a,1\n", "line 2: cannot read 'n/a' as a page"),
    ("page,R\n0,2\n", "line 2: '2' is not a bit"),
    ("page,R\n0\n", "line 2: '' is not a bit"),
    ("page,R\n0,1,1\n", "has 3 cells"),
    ("page,loaded,last used\n0,9,3\n", "changed places"),
    ("frame,page\n1,1\n1,2\n", "two rows")])
def test_wrong_tables(text, message, tmp_path):
    assert message in refusal("sim", "--start", saved(tmp_path, text))


def test_steps_never_overwrite_the_state(tmp_path):
    path = saved(tmp_path, TABLE)
    assert "overwrite" in refusal("sim", "--start", path, "--steps", path, "1 2")
    assert path.read_text() == TABLE


def test_r_bits(tmp_path):
    assert "give --r-bits" in call("sim", BITS).stderr
    assert call("sim", "--r-bits", BITS).stderr == ""
    for operand in (BITS, saved(tmp_path, BITS + "\r\n")):
        result = run("--r-bits", operand)
        assert [f"{frame['counter']:08b}" for frame in result["steps"][-1]["frames"]] == [
            "01000000", "00100000", "11100000", "10000000"]
        assert (len(result["steps"]), result["victim"]) == (3, "1")
    frames = run("--r-bits --start", "7=100 9=011", "00 01")["steps"][-1]["frames"]
    assert [(frame["page"], frame["counter"]) for frame in frames] == [("7", 1), ("9", 4)]


def faults_of(result):
    return {each["name"]: each["faults"] for each in result["processes"]}


def test_local_against_global():
    string = "A0 B0 A1 A2 A0 B0"
    assert list(map(faults_of, runs("--policy lru --frames 4 --alloc global,fixed", string))) == [
        {"A": 3, "B": 1}, {"A": 4, "B": 1}]
    assert [each["frames"] for each in run("--quota b=1 --frames 6", "A0 B0 C0")["processes"]] == [
        2, 1, 2]
    assert victims("--policy lru --alloc all", "A0@10 A1@7 A2@5 B0@9 B1@4 C1@3", "A6") == [
        "C:1", "A:2"]
    assert "4 faults in 4 references, with 2 frames" in output("sim", "--quota", "A=2,B=1", string)
    assert faults_of(run("--start p2:3 --frames 9", "1 2", "3 4")) == {"p1": 2, "p2": 1}


@pytest.mark.parametrize("length", [200, 3000])
def test_a_fixed_share_is_like_running_alone(length):
    fixed = ",".join(policy["name"] for policy in policies() if policy["fixed"])
    options = f"--policy {fixed} --tick 7 --tau 9"
    quotas = {"A": 3, "B": 5, "C": 1}
    alone = {name: random_string(name, length, 12, ticks=0).split() for name in quotas}
    turns = random.Random(1).sample([*quotas] * length, 3 * length)
    left = {name: iter(words) for name, words in alone.items()}
    together = runs(f"{options} --quota A=3,B=5,C=1", "-",
                    input=" ".join(name + next(left[name]) for name in turns))
    for name, frames in quotas.items():
        assert [faults_of(each)[name] for each in together] == [
            each["faults"] for each in runs(f"{options} --frames {frames}", " ".join(alone[name]))]


def test_dirty_at_the_end():
    result = run("--policy fifo", "1w 2w 3 4w")
    assert (result["writes"], result["dirty_pages"]) == (1, ["4", "2"])
    assert "not counted as writes: 4, 2." in output("sim", "--policy", "fifo", "1w 2w 3 4w")
    results = runs("--policy lru --frames 100-500:100 --dirty", "-",
                   input=" ".join(f"{page}{'w' * (page % 2)}" for page in range(2000)))
    assert [each["dirty_at_end"] for each in results] == [50, 100, 150, 200, 250]


def test_another_cpu():
    string = random_string(1, 600, 40)
    none, few, many = runs("--frames 16 --other-cpu 0,2,32", string, program=FAST)
    assert none["loaded"] == run("--frames 16", string)["loaded"]
    assert none["most_passed"] == 16 < few["most_passed"] < 32 * 16 < many["most_passed"]
    assert few["other_cpu_stops"] == 0 < many["other_cpu_stops"]
    assert run("--policy wsclock --frames 16 --other-cpu 32", string)["most_passed"] == 16
