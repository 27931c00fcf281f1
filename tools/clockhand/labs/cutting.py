"""Empties named functions in a C file that is laid out as .clang-format says."""
import re
from typing import Collection

INCLUDE = '#include "labs/not_written.h"\n'
EMPTY_BODY = "    NOT_WRITTEN();\n"

COMMENT = r"/\*(?:[^*]|\*(?!/))*\*/"
FUNCTION = re.compile(rf"^(?:{COMMENT}\n)?(?P<type>\w[^\n(]*?)\b(?P<name>\w+)\([^;{{}}]*\)\n"
                      r"\{\n(?P<body>.*?)^\}\n\n?", re.MULTILINE | re.DOTALL)


def functions_in(text: str) -> dict[str, re.Match[str]]:
    return {found["name"]: found for found in FUNCTION.finditer(text)}


def with_body(text: str, name: str, body: str) -> str:
    """Raises KeyError if TEXT does not define the function NAME."""
    start, end = functions_in(text)[name].span("body")
    return text[:start] + body + text[end:]


def _unused(text: str) -> list[re.Match[str]]:
    def is_used(function: re.Match[str]) -> bool:
        rest = re.sub(COMMENT, "", text[:function.start()] + text[function.end():])
        return bool(re.search(rf"\b{function['name']}\b", rest))

    return [each for each in functions_in(text).values()
            if each["type"].startswith("static ") and not is_used(each)]


def cut(text: str, names: Collection[str], given: Collection[str]) -> str:
    """The static functions that only NAMES called are part of the solution, unless GIVEN."""
    staying = {*names, *given, *(each["name"] for each in _unused(text))}
    for name in names:
        text = with_body(text, name, EMPTY_BODY)
    while helper := next((each for each in _unused(text) if each["name"] not in staying), None):
        text = text[:helper.start()] + text[helper.end():]
    *_, last_include = re.finditer(r"^#include .*\n", text, re.MULTILINE)
    return text[:last_include.end()] + INCLUDE + text[last_include.end():]
