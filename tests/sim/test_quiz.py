"""`clockhand quiz`. The solvers here see only a question's words, as a student does."""
import hashlib
import json
import re
import shutil
import subprocess
from fractions import Fraction

import pytest

from tests.support import simulator
from tests.support.guest import ROOT, clockhand
from tools.clockhand.quiz import kinds, sheet

SEEDS = range(25)
FORMS = [name for name in kinds.names() if ":" in name]


class Worded:
    def __init__(self, question):
        self.text = " ".join(question.split())
        self.rows = [re.split(r" {2,}", line.strip()) for line in question.splitlines()
                     if line.startswith("  ")]

    def number(self, pattern):
        """The number that stands where PATTERN has a #."""
        return int(re.search(pattern.replace("#", r"(0x[0-9A-F]+|\d+)"), self.text)[1], 0)

    def across(self, row):
        return [None if cell == "-" else int(cell) for cell in self.rows[row][1:]]

    def body(self):
        return [[int(word) for cell in row for word in cell.split()] for row in self.rows[1:]]


def only_lowest(items, key):
    lowest, = (item for item in items if key(item) == min(map(key, items)))
    return lowest


def replacement(asked, policy=None):
    policy = policy or re.search(r"policy is (\w+)", asked.text)[1]
    string, count = asked.across(0), asked.number("has # frames")
    frames, loaded, loaded_at, used_at, referenced, hand = [], [], {}, {}, {}, 0
    for now, page in enumerate(string):
        frame = None
        if page not in frames:
            if len(frames) < count:
                frame = len(frames)
                frames.append(page)
            elif policy == "clock":
                while referenced[frames[hand]]:
                    referenced[frames[hand]], hand = False, (hand + 1) % count
                frame, hand = hand, (hand + 1) % count
            elif policy == "OPT":
                assert "OPT" not in asked.text or "the one in the lowest frame goes" in asked.text
                distances = [(string[now:] + [held]).index(held) for held in frames]
                frame = distances.index(max(distances))
            else:
                times = {"FIFO": loaded_at, "LRU": used_at}[policy]
                frame = frames.index(only_lowest(frames, times.get))
            frames[frame], loaded_at[page] = page, now
        used_at[page], referenced[page] = now, True
        loaded.append(frame)
    return {"loaded": loaded, "faults": len(loaded) - loaded.count(None)}


def victim(asked):
    rows = asked.body()
    if "is aging" in asked.text:
        assert asked.number("counter of # bits") == len(rows[0]) - 1
        return {"victim": str(only_lowest(rows, lambda row: row[:0:-1])[0])}
    if "is NRU" in asked.text:
        return {"victim": str(only_lowest(rows, lambda row: 2 * row[2] + row[3])[1])}
    hand = asked.number("hand is at frame #")
    ring = [row[1:] for row in rows[hand:] + rows[:hand]]
    if "is WSClock" in asked.text:
        now, tau = asked.number("now is #"), asked.number("tau is #")
        found = [page for page, r, m, used in ring if not r and not m and now - used > tau]
    elif "enhanced" in asked.text:
        found = [page for wanted in ([0, 0], [0, 1], [1, 0], [1, 1])
                 for page, *bits in ring if bits == wanted]
    else:
        found = [page for page, r in ring if not r]
    assert found[0] != ring[0][0]
    return {"victim": str(found[0])}


def working_set(asked):
    string, window = asked.across(0), asked.number("last # references")
    sets = [set(string[:end][-window:]) for end in range(len(string) + 1)]
    faults = sum(page not in before for page, before in zip(string, sets))
    assert faults > len(set(string))
    return {"faults": faults, "peak_resident": max(map(len, sets))}


def translation(asked):
    address = asked.number("the virtual address #")
    if "directory" in asked.text:
        size = 2 ** asked.number("the low #")
        indexes = list(divmod(address // size, 2 ** asked.number("the next #")))
        assert indexes[0] < 2 ** asked.number("The top #")
        frame, = [row[2] for row in asked.body() if row[:2] == indexes] or [None]
        parts = {"indexes": indexes}
    else:
        size = asked.number("page has # bytes")
        frame, parts = asked.across(1)[address // size], {"page": address // size}
    return {**parts, "offset": address % size,
            "physical": None if frame is None else frame * size + address % size}


def segments(asked):
    parts = {}
    if "The top 2" in asked.text:
        number, offset = divmod(asked.number("the virtual address #"),
                                2 ** (asked.number("has # bits") - 2))
        parts = {"segment": number, "segment_offset": offset}
    else:
        number, offset = asked.number("in segment #"), asked.number("of offset #")
    if "own page table" in asked.text:
        (_, length, *frames), size = asked.body()[number], asked.number("page has # bytes")
        physical = frames[offset // size] * size + offset % size
    else:
        _, base, length = asked.body()[number]
        physical = base + offset
    return {**parts, "physical": physical if offset < length else None}


def fits(asked, fit=None):
    fit = fit or re.search(r"(\w+) fit takes", asked.text)[1]
    holes, taken, last = asked.across(1), [], 0
    order = {"First": lambda at: at, "Best": lambda at: (holes[at], at),
             "Worst": lambda at: (-holes[at], at), "Next": lambda at: (at - last) % len(holes)}[fit]
    for request in map(int, re.search("Requests for (.*?) bytes", asked.text)[1].split(",")):
        taken.append(min((at for at, size in enumerate(holes) if size >= request), key=order,
                         default=None))
        if taken[-1] is not None:
            last = taken[-1]
            holes[last] -= request
    return {"holes_taken": taken, "sizes_left": holes}


def table_size(asked):
    entry = asked.number("entry (?:of either )?has # bytes")
    if "one-level" in asked.text:
        entries = 2 ** asked.number("has # bits") // asked.number("page has # bytes")
        return {"entries": entries, "bytes": entries * entry}
    top, low = 2 ** asked.number("The top #"), 2 ** asked.number("the next #")
    return {"least_bytes": (top + low) * entry, "most_bytes": (top + top * low) * entry}


def access_time(asked):
    share = Fraction(asked.number("#%"), 100)
    if "TLB" in asked.text:
        reads = 1 + (1 - share) * asked.number("# levels")
        mean = asked.number("which takes # ns") + reads * asked.number("memory takes # ns")
    else:
        fault = (1 - share) * asked.number("takes # ms") + share * asked.number("and # ms")
        period = asked.number("One access in #")
        mean = ((period - 1) * asked.number("takes # ns") + fault * 10 ** 6) / period
    return {"effective_access_ns": float(mean)}


SOLVERS = {"replacement": replacement, "victim": victim, "working-set": working_set,
           "translation": translation, "segments": segments, "fits": fits,
           "table-size": table_size, "access-time": access_time}
RIVALS = {"replacement": ["FIFO", "LRU", "clock", "OPT"],
          "fits": ["First", "Best", "Worst", "Next"]}


def quiz(*words):
    done = clockhand("quiz", *words)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout.decode()


def objects(*words):
    return [json.loads(line) for line in quiz("--json", *words).splitlines()]


@pytest.mark.parametrize("form", FORMS)
def test_a_question_as_worded_gives_its_answer(form):
    drawn = [question for seed in SEEDS for question in kinds.draw_quiz([form], seed, 1)]
    entries = [json.loads(line) for line in sheet.json_lines(drawn, True)]
    for entry in entries:
        solve, asked = SOLVERS[entry["kind"]], Worded(entry["question"])
        assert solve(asked) == entry["answer"], entry["question"]
        if rivals := RIVALS.get(entry["kind"]):
            assert [solve(asked, rival) for rival in rivals].count(entry["answer"]) == 1
    assert len({entry["question"] for entry in entries}) > 0.8 * len(SEEDS)
    assert len({str(entry["answer"]) for entry in entries}) > 3
    if "physical" in entries[0]["answer"]:
        assert 0 < sum(entry["answer"]["physical"] is None for entry in entries) < len(SEEDS) / 2


def test_the_command_gives_the_answer_and_doubts_nothing():
    for entry in objects("--answers", *FORMS):
        done = simulator.call(*entry["command"], "--json")
        result = json.loads(done.stdout.splitlines()[0])
        assert done.stderr == "" and entry["answer"].items() <= result.items()


def test_a_seed_gives_the_same_questions_everywhere():
    """If this fails, keys printed for sheets already handed out would be wrong."""
    commands = [entry["command"] for entry in objects("--answers", "--seed", "2024", *FORMS)]
    assert hashlib.sha256(json.dumps(commands).encode()).hexdigest()[:16] == "c5bbfcbfe569ec23"


def test_more_questions_or_kinds_leave_the_others_alone():
    every = objects("--count", "40")
    assert [entry["kind"] for entry in every] == list(SOLVERS) * 5
    assert [entry for entry in every if entry["kind"] == "fits"][:3] == objects("fits", "--count=3")
    assert len({entry["question"] for entry in every}) == 40
    assert {key for entry in every for key in entry} == {"kind", "question"}


@pytest.mark.parametrize("style", [[], ["--markdown"], ["--latex"]])
def test_answers_come_only_when_asked_for_and_after_every_question(style):
    questions, both = quiz(*style), quiz("--answers", *style)
    assert not re.search("Answer|clockhand", questions) and both.count("$ clockhand") == 8
    assert both.startswith(questions.removesuffix("\\end{document}\n"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles_and_fits_the_page(tmp_path):
    text = quiz("--latex", "--answers", *FORMS)
    (tmp_path / "quiz.tex").write_text(text)
    done = subprocess.run(["pdflatex", "-halt-on-error", "quiz.tex"], cwd=tmp_path, timeout=120,
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout
    assert r"\% of accesses hit" in " ".join(text.split())


@pytest.mark.parametrize("words, complaint", [
    ("paging", "there are replacement, victim"), ("victim:lru", "it has clock,"),
    ("fits --count 1 nonesuch", "no kind"), ("--count 0", "the least is 1"),
    ("--count 1001", "the most is 1,000"), ("--seed ann", "give a whole number"),
    ("--json --latex", "not allowed with"),
    ("table-size:one-level --count 1000", "give a lower --count")])
def test_bad_input_is_refused(words, complaint):
    done = clockhand("quiz", *words.split())
    assert (done.returncode, done.stdout) == (2, b"") and complaint in done.stderr.decode()


def test_the_manual_lists_every_kind_with_its_forms():
    page = (ROOT / "docs/quizzes.md").read_text().replace("`", "")
    rows = re.findall(r"(?m)^\| ([\w-]+) \| .* \| (.*) \|$", page)[1:]
    assert [f"{kind}:{form}" for kind, forms in rows for form in forms.split(", ")] == FORMS
