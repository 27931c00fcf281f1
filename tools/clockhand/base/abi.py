"""Reads what C headers define, so that Python keeps no copy of it. Most of them are in lib/abi/.

This is no C compiler. It knows enums, macros, and lists of rows such as `NAME(a, b)`. Their
expressions must mean the same in Python as in C, apart from `/` and a number's final U.
"""
import enum
import functools
import re
from typing import Any

from .. import ROOT

STRING = r'"(?:[^"\\\n]|\\.)*"'


class Unreadable(Exception):
    """A header lacks what the host needs of it, or has it in a form that the host cannot read."""


class Headers(dict[str, Any]):
    """The files that PATTERNS match. A macro's name gives its value, or a function."""

    def __init__(self, *patterns: str) -> None:
        super().__init__(MIN=min, MAX=max)
        self._place = " or ".join(patterns)
        text = "\n".join(path.read_text("utf-8", "replace") for pattern in patterns
                         for path in sorted(ROOT.glob(pattern)))
        self._text = re.sub(rf"({STRING})|/\*.*?\*/|//[^\n]*|\\\n", lambda match: match[1] or " ",
                            text, flags=re.DOTALL)
        self._macros = {name: (parameters, body) for name, parameters, body in
                        re.findall(r"(?m)^#define (\w+)(?:\((.*?)\))?(.*)", self._text)}

    def _unreadable(self, what: str) -> Unreadable:
        return Unreadable(f"cannot read {what} in {self._place}; "
                          "tools/clockhand/base/abi.py says what the host can read")

    def __missing__(self, name: str) -> Any:
        if name not in self._macros:
            raise self._unreadable(name)
        parameters, body = self._macros[name]
        self[name] = self._value(f"lambda {parameters}: {body}" if parameters else body)
        return self[name]

    def _value(self, expression: str) -> Any:
        python = re.sub(rf"({STRING})|\b(0x[0-9A-Fa-f]+|[0-9]+)U\b|/",
                        lambda match: match[1] or match[2] or "//", expression)
        try:
            return eval(f"({python})", self)
        except (SyntaxError, TypeError):
            raise self._unreadable(f"`{' '.join(expression.split())}`") from None

    def members(self, tag: str) -> dict[str, int]:
        """The names and values of `enum TAG`."""
        found = re.search(rf"\benum {tag} *{{(.*?)}}", self._text, re.DOTALL)
        if not found:
            raise self._unreadable(f"enum {tag}")
        members, value = {}, -1
        for name, given in re.findall(r"(\w+)\s*(?:=([^,]+))?", found[1]):
            value = self._value(given) if given else value + 1
            members[name] = self[name] = value
        return members

    def enumeration(self, tag: str, prefix: str) -> Any:
        """An IntEnum of those members of `enum TAG` that begin with PREFIX, which they lose."""
        return enum.IntEnum(tag, {name.removeprefix(prefix): value
                                  for name, value in self.members(tag).items()
                                  if name.startswith(prefix)})

    def rows(self) -> list[tuple[str, list[Any]]]:
        """The name and arguments of each row. A first argument that names a member is left out."""
        rows = []
        for kind, text in re.findall(r"(?ms)^([A-Z_]+)\((?:[a-z_]+\.[\w.]+,)?(.*?)\) *$",
                                     self._text):
            # A macro may stand for several arguments.
            rows.append((kind, [each for value in self._value(text + ",")
                                for each in (value if isinstance(value, tuple) else [value])]))
        return rows

    def first_arguments(self, macro: str) -> list[str]:
        """For `#define MACRO(X) X(a, ...) X(b, ...)`, the names a and b."""
        if macro not in self._macros:
            raise self._unreadable(macro)
        parameter, body = self._macros[macro]
        return re.findall(rf"\b{parameter}\((\w+)", body)


read = functools.lru_cache(maxsize=None)(Headers)
