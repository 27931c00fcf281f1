"""The package's imports run down its floors, and never in a circle."""
import ast
import graphlib
import importlib.util
import re

from tests.support.guest import ROOT

PACKAGE = "tools.clockhand"
FLOORS = {"": 0, "base": 1, "machine": 2, "show": 2, "quiz": 2,
          "watch": 3, "gdb": 3, "labs": 3, "commands": 4}
MODULES = {".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
           for path in (ROOT / "tools/clockhand").rglob("*.py")}


def imports_of(module):
    """The project's modules that it imports anywhere, even inside a function."""
    path, found = MODULES[module], set()
    folder = ".".join(path.parent.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), folder)
            names = (f"{source}.{alias.name}" for alias in node.names)
            found |= {name if name in MODULES else source for name in names}
    return {name for name in found if name.split(".")[0] in ("tools", "tests")}


IMPORTS = {module: imports_of(module) for module in MODULES}


def floor_of(module):
    return FLOORS[module.removeprefix(PACKAGE).lstrip(".").split(".")[0]]


def test_the_package_imports_nothing_else_of_the_project():
    imported = set().union(*IMPORTS.values())
    assert len(imported) > 50 and imported - MODULES.keys() == set()


def test_imports_run_down():
    assert [(module, other) for module, others in IMPORTS.items() for other in others
            if floor_of(other) > floor_of(module)] == []


def test_no_imports_run_in_a_circle():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) >= MODULES.keys()


def test_only_gdbs_own_python_is_told_where_the_package_is():
    paths = [ROOT / "clockhand", ROOT / "Makefile",
             *(path for folder in ("boot", "tests", "tools") for pattern in ("*.py", "*.mk")
               for path in (ROOT / folder).rglob(pattern))]
    assert [path.name for path in paths
            if re.search(r"PYTHON[P]ATH|sys\.path\b", path.read_text())] == ["debug.py"]
