"""Makes one HTML file of a report's data and the sources in web/."""
import re
from pathlib import Path

from launcher.watch.output import Output
from launcher.watch.steps import to_json

SOURCES = Path(__file__).with_name("web")


def write(output: Output, report: dict[str, object], steps: list[str]) -> None:
    """Each {{NAME}} of the template is replaced, in one pass, so no data is ever searched."""
    data = {"report": to_json(report), "steps": "[" + ",\n".join(steps) + "]"}
    output.pieces.append(re.sub(
        r"\{\{([\w.]+)\}\}",
        lambda name: data.get(name[1]) or (SOURCES / name[1]).read_text("utf-8"),
        (SOURCES / "report.html").read_text("utf-8")))
