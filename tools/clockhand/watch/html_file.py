"""Makes one HTML file of a report's data and the sources in web/."""
import json
import re
from pathlib import Path

from .output import Output

SOURCES = Path(__file__).with_name("web")


def to_json(value: object) -> str:
    """Safe inside a <script> element, whatever the strings say."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def write(output: Output, report: dict[str, object], steps: list[str]) -> None:
    """Each {{NAME}} of the template is replaced, in one pass, so no data is ever searched."""
    data = {"report": to_json(report), "steps": "[" + ",\n".join(steps) + "]"}
    output.pieces.append(re.sub(
        r"\{\{([\w.]+)\}\}",
        lambda name: data.get(name[1]) or (SOURCES / name[1]).read_text("utf-8"),
        (SOURCES / "report.html").read_text("utf-8")))
