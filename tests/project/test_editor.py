"""The dev container's and the editor's configurations, as far as they run without either."""
import json
import os
import subprocess

import pexpect

from tests.support.guest import CLOCKHAND, ROOT, TIME_LIMIT
from tools.clockhand.base import host
from tools.clockhand.commands import debug


def read(path):
    return json.loads((ROOT / path).read_text().replace("${workspaceFolder}", str(ROOT)))


(LAUNCH,) = read(".vscode/launch.json")["configurations"]


def test_the_container_installs_the_debugger_that_the_editor_names(tmp_path):
    """With no apt-get on PATH, install-packages lists the packages."""
    installing = read(".devcontainer/devcontainer.json")["postCreateCommand"].split("&&")[0]
    listed = subprocess.run(installing.split(), cwd=ROOT, env={"PATH": str(tmp_path)}, text=True,
                            capture_output=True, check=True).stderr.split()
    assert {os.path.basename(LAUNCH["miDebuggerPath"]), "qemu-system-x86"} <= set(listed)


def test_the_editors_commands_reach_a_breakpoint():
    (source,) = LAUNCH["customLaunchSetupCommands"]
    assert source["text"] == f"source {debug.ATTACH_SCRIPT}"
    assert LAUNCH["program"] == str(debug.DEBUG_KERNEL)
    with pexpect.spawn(str(CLOCKHAND), ["debug", "--wait", "--timeout", "200", "true"],
                       timeout=TIME_LIMIT, encoding="utf-8") as machine:
        machine.expect(r"source (\S+)\s")  # another test's machine may have the usual path
        with pexpect.spawn(host.debugger_name(), ["-q", "-nx", "--interpreter=mi"],
                           timeout=TIME_LIMIT, encoding="utf-8") as gdb:
            for command in (f"source {machine.match[1]}", "-break-insert -f fault_handle"):
                gdb.sendline(command)
                gdb.expect(r"\^(done|connected)")
            gdb.sendline(f"-{LAUNCH['launchCompleteCommand']}")
            gdb.expect(r'\*stopped,reason="breakpoint-hit".*func="fault_handle"')
