"""--report, in Chromium."""
import json

import pytest

from tests.support import guest, needs

pytestmark = needs.CHROMIUM
pytest.importorskip("selenium", reason="this system lacks python3-selenium")

from selenium.webdriver import ActionChains, Keys  # noqa: E402

from tools.bench import browser as browsing  # noqa: E402

HOSTILE = "</script><script>document.title=1</script><img src=x onerror=alert(1)><!--{{steps}}&amp;"
STRING = "2 3w 2 1 5 2 4 5w 3 2 5 2"


@pytest.fixture(scope="module")
def chromium():
    with browsing.chromium() as opened:
        yield opened


class Page:
    def __init__(self, browser, path):
        self.browser, self.path = browser, path

    def open(self):
        self.browser.get(self.path.as_uri())

    def run(self, line, **options):
        result = guest.run(line, report=self.path, **options)
        self.open()
        return result

    def sim(self, *words, **keywords):
        done = guest.clockhand("sim", "--json", "--report", self.path, *words, **keywords)
        assert done.returncode == 0, done.stderr
        self.open()
        return json.loads(done.stdout)

    def texts(self, selector):
        return self.value(f"[...document.querySelectorAll({selector!r})].map(e => e.textContent)")

    def value(self, script):
        return self.browser.execute_script(f"return {script}")

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def heading(self):
        return self.texts("#heading")[0]

    def pages(self):
        """As the dial shows them once the hand has stopped."""
        browsing.wait_for_the_hand(self.browser)
        return sorted(text.split(";")[0] for text in self.texts("#dial title"))

    def draw_every_step(self):
        self.value("steps.map(step => new Dial(step)).forEach(d => [700, 1e9].map(d.show, d))")


@pytest.fixture
def page(chromium, tmp_path):
    yield Page(chromium, tmp_path / "report.html")
    assert chromium.get_log("browser") == []
    assert chromium.execute_script("return performance.getEntriesByType('resource')") == []


def test_a_runs_report_agrees_with_its_json(page):
    result = page.run("thrash 24 30", copies=2, frames=40, tau=10, tick=2)
    charts = page.value("report.charts")
    assert page.value("steps.map(step => step.number)") == list(range(1, result["faults"] + 1))
    for series, key in dict(faults="faults", swapIns="swap_ins", swapOuts="swap_outs").items():
        assert charts[series][-1] == result[key]
    for series in ("user", "idle"):
        assert charts[series][-1] == pytest.approx(result[f"{series}_ms"], rel=0.01)
    assert sum(lane["suspensions"][-1] for lane in charts["lanes"]) == result["suspensions"] > 0
    lane = next(each for each in charts["lanes"] if each["name"] == "pid 2 (thrash 24 30)")
    assert 24 <= max(lane["workingSet"]) <= max(lane["resident"]) + 24
    assert 24 < max(lane["claim"]) < 30 and max(lane["claim"]) < max(charts["allClaims"])
    decisions = dict(page.value("report.texts"))["Load control"]
    assert decisions.count("is suspended: the claims come to") == result["suspensions"]
    assert "is resumed: its claim of" in decisions
    assert page.texts("#charts h2") == ["Pages", "Sets of pages", "Faults a second", "CPU use",
                                        "Suspensions"]
    assert page.texts("#figures dd")[0] == f"{result['faults']:,}"


def test_the_clock_follows_the_textbook_from_the_keyboard(page):
    page.sim("--policy", "clock", "--frames", 3, STRING)
    assert page.heading() == "Fault 4, at reference 5"  # the first with a victim
    assert page.pages() == ["1: R=0 M=0", "3: R=0 M=1", "5: R=1 M=0"]
    assert page.texts("#lines dd.victim") == [
        "page 2 in frame 0 (R=0 M=0): the first page under the hand with R=0"]
    page.press(Keys.RIGHT)
    assert page.pages() == ["1: R=0 M=0", "2: R=1 M=0", "5: R=1 M=0"]
    assert "it is dirty, so it is written to the disk" in page.texts("#lines dd")
    for keys, fault in [(Keys.LEFT, 4), ("]", 8), (Keys.RIGHT, 8), ("[", 1), ("v", 4),
                        (Keys.TAB + Keys.ENTER, 3)]:
        page.press(keys)
        assert page.heading().startswith(f"Fault {fault},")
    browsing.go_to_fault(page.browser, 7)
    # Playing soon ends by itself, so the label is noted as the key is taken.
    page.value("document.addEventListener('keydown', () =>"
               " window.noted = byId('play-label').textContent)")
    page.press("p")
    assert page.heading().startswith("Fault 8,") and page.value("window.noted") == "Pause"


def test_the_hand_moves_and_clears_as_it_goes(page):
    page.sim("--policy", "clock", "--frames", 3, STRING)
    seen = page.value("""(dial => [0, 270, 530].map(ms => (dial.show(ms), [
        document.querySelectorAll('#dial .referenced').length,
        Math.floor(dial.hand.transform.baseVal[0].angle / 120)])))(new Dial(steps[3]))""")
    assert seen == [[3, 0], [2, 1], [1, 2]]


def test_names_and_output_stay_text(page, tmp_path):
    program = tmp_path / "<img src=x>"
    program.write_bytes((guest.BUILD / "user/echo").read_bytes())
    line = f"'<img src=x>' '{HOSTILE}'; '<b>'"
    done = guest.clockhand("run", "--add", program, "--report", page.path, line)
    page.open()
    assert done.stdout.decode() == page.texts("pre")[0] == HOSTILE + "\n"
    assert page.texts("h1") == [line] and "<b>" in page.texts("pre")[1]
    assert f"<img src=x> {HOSTILE}" in page.texts("td")
    page.draw_every_step()
    assert (page.texts("img, b"), len(page.texts("script"))) == ([], 3)


@pytest.mark.parametrize("line, options", [
    ("scan 620 1", dict(frames=600, policy="clock", report_faults="600-620")),
    ("thrash 40 2", dict(frames=32, like="svr4")),
    ("forkbomb 40; violate kernel", dict(report_faults="1-5")),
])
def test_every_step_of_a_run_can_be_drawn(page, line, options):
    page.run(line, **options)
    page.draw_every_step()
    assert page.heading().startswith(("Fault", "The page-out daemon"))
    assert ("all the others share one" in page.texts("#chart-notes")[0]) == ("forkbomb" in line)


@pytest.mark.parametrize("words", [
    ["--policy", "opt", "A B C D A B"], ["--policy", "pff", "--tau", 1, STRING],
    ["--policy", "second-chance", STRING], ["--policy", "aging", "1 2 | 3 4 | 1 5"],
    ["--policy", "ws-window", "--tau", 70, " ".join(map(str, range(80)))],
    ["--policy", "wsclock", "--frames", 70, " ".join(map(str, range(80)))],
])
def test_every_step_of_a_simulation_can_be_drawn(page, words):
    result = page.sim(*words)
    assert page.value("[steps.length, time.faults.at(-1)]") == [result["faults"]] * 2
    page.draw_every_step()


def test_a_long_simulation_says_where_it_summarises(page):
    result = page.sim("--frames", 100, "-", stdin=" ".join(map(str, [*range(150)] * 60)).encode())
    assert page.value("time.faults.at(-1)") == result["faults"] == 9000
    assert "Summarised: of 9,000 faults" in page.texts("#clock-notes")[0]
    assert "Summarised: a column of the charts stands for 16" in page.texts("#chart-notes")[0]
    victims = page.value("steps.filter(step => step.victim)"
                         ".map(({dial, victim}) => [dial.pages[victim[0]], victim[1]])")
    assert victims and all(shown == evicted for shown, evicted in victims)


@pytest.mark.parametrize("words, complaint", [
    (["--report", "kept", "--policy", "fifo,lru", STRING], "--report follows one run"),
    (["--report", "kept", "1 2 $"], "$"),
    (["--report", "kept", "kept"], "that is the trace to be read"),
    (["--report", "kept", "--report-faults", "x", STRING], "is no range"),
    (["--report", "kept", "--kernel", STRING], "--report does not go with --kernel"),
    (["--report-faults", "1-2", STRING], "needs --report"),
])
def test_sims_refusals_lose_nothing(tmp_path, words, complaint):
    (tmp_path / "kept").write_text("1 2 3")
    done = guest.clockhand("sim", *words, cwd=tmp_path)
    assert done.returncode == 2 and complaint in done.stderr.decode()
    assert [each.read_text() for each in tmp_path.iterdir()] == ["1 2 3"]
