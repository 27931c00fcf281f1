"""What C and Python share is defined once, and Python reads it as the C compiler does."""
import re
import subprocess

import pytest

from tests.support import altered
from tests.support.guest import ROOT, clockhand, run
from tools.clockhand.base import abi
from tools.clockhand.machine import messages, settings
from tools.package import manual

SHOW_OPTIONS = r"""
#include <stdio.h>
#include "kernel/base/options.c"

const struct policy *policy_find(const char *name)
{
    static struct policy any;

    any = (struct policy){.name = name, .choose = (void *)policy_find};
    return &any;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        settings.replacement.policy = NULL;
        if (options_read(argv[i]))
            return 1;
        for (const struct option *each = table; each < table + ARRAY_SIZE(table); each++)
            printf("%s=%u ", each->name, *each->value);
        printf("policy=%s\n", settings.replacement.policy->name);
    }
}
"""


def output_of_c(folder, source, others=(), arguments=()):
    (folder / "main.c").write_text(source)
    subprocess.run(["cc", "-w", "-I.", folder / "main.c", *others, "-o", folder / "main"],
                   cwd=ROOT, check=True)
    return subprocess.run([folder / "main", *arguments], capture_output=True, text=True,
                          check=True).stdout


def test_the_launcher_and_a_bare_kernel_choose_the_same_defaults(tmp_path):
    cases = [{}, {"frames": 16}, {"frames": 5000}, {"frames": 5000, "free_high": 9},
             {"free_low": 100}, {"alloc": "global"}, {"alloc": "global", "daemon": "paced"}]
    lines = []
    for given in cases:
        lines.append(" ".join(f"{key.replace('_', '-')}={given[key]}" for key in given))
        lines.append(settings.kernel_options(settings.complete(**given, icount="off"), True))
    shown = output_of_c(tmp_path, SHOW_OPTIONS,
                        ["mm/base/settings.c", "lib/format.c", "lib/string.c"], lines).splitlines()
    assert len(shown) == len(lines) and shown[::2] == shown[1::2]
    assert [re.search(r"free-low=(\d+) free-high=(\d+)", line).groups() for line in shown[::2]] == [
        ("4", "8"), ("1", "2"), ("78", "156"), ("9", "9"), ("100", "128"), ("4", "8"), ("4", "16")]


def test_python_reads_the_numbers_that_c_compiles(tmp_path):
    headers = ["lib/abi/events.h", "lib/abi/statuses.h", "lib/info.h", "kernel/base/host.h"]
    ours = {name: value for tag in ("event_kind", "exit_status", "load_reason", "message_kind")
            for name, value in abi.read(*headers).members(tag).items()}
    ours |= {f"offsetof(struct paging_counts, {name})": 8 * place
             for place, name in enumerate(messages.COUNTS)}
    ours |= {"sizeof(struct system_info)": messages.SYSTEM_INFO.size,
             "offsetof(struct process_info, command)": messages.PROCESS_INFO.size}
    source = "".join(f'#include "{name}"\n' for name in ["stdio.h", *headers])
    source += "int main(void) {" + "".join(f'printf("%d ", (int){name});' for name in ours) + "}"
    assert len(ours) > 70
    assert dict(zip(ours, map(int, output_of_c(tmp_path, source).split()))) == ours


def test_the_manual_has_every_status_and_counter():
    shown = {int(word) for entry in manual.statuses() for word in re.findall(r"\d+", entry.term)}
    assert shown == {128, *abi.read("lib/abi/statuses.h").members("exit_status").values()}
    page = (ROOT / "docs/command.md").read_text()
    assert [name for name in messages.COUNTS if f"`{name}`" not in page] == []


def test_a_spread_of_0_is_half_the_ring():
    default, zero, one = (run("hotcold 10 40 30", like="svr4", frames=24, **spread)
                          for spread in ({}, {"spread": 0}, {"spread": 1}))
    assert zero["status"] == 0 and zero["faults"] == default["faults"] != one["faults"]


@pytest.mark.parametrize("row, status, said", [
    ('NUMBER(settings.mine, "mine", 1, HOUR_MS / 2, 7, "N", "a /* b */ c")', 0,
     r"--mine N +a /\* b \*/ c \(default: 7\)"),
    ('NUMBER(settings.mine, "mine", 1, 9, "N", "no default")', 125, "the row of --mine has none"),
    ('CHOICE(settings.mine, "mine", "c", "", "help", "a", "b")', 125, "the row of --mine has none"),
    ('NUMBER(settings.mine, "mine", 1, SOME, 7, "N", "")', 125, "cannot read SOME in lib/abi"),
    ('NUMBER(settings.mine, "mine", 1, 1 ? 2 : 3, 7, "N", "")', 125, "cannot read `.*1 \\? 2")])
def test_a_new_row_is_an_option_or_is_refused_by_name(tmp_path, row, status, said):
    altered.copy_tree(tmp_path, ["clockhand", "lib", "kernel", "tools/clockhand"])
    options = tmp_path / "lib/abi/options.def"
    heading = 'GROUP("replacement")\n'
    options.write_text(options.read_text().replace(heading, f"{heading}{row}\n"))
    done = clockhand("run", "--help", command=tmp_path / "clockhand")
    assert done.returncode == status and re.search(said, (done.stdout + done.stderr).decode())
