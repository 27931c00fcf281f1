"""Takes the kernel's types and addresses from gdb, as plain data that the relay can use too."""
from typing import Optional

import gdb

from .structures import Layout, Shape

VARIABLES = ("current", "idle", "processes", "frames", "swap", "settings", "global_set",
             "spaces", "referenced_bit", "modified_bit", "kernel_directory", "slot_lists")
# What assembly defines has no type in a kernel that clang built.
CASTS = {"kernel_directory": "*(pte_t (*)[1024])&"}
FUNCTIONS = ("kernel_main", "info_report_exec", "directory_share_i_space", "check_memory",
             "clock_now", "clock_rewind_to")
STRUCTURES = ("region", "mapping", "trap_frame", "violation")  # that no member points to
ENUMS = ("process_activity", "region_kind", "access", "mapping_state", "transfer", "load_reason")


def _structure_name(kind: gdb.Type, layout: Layout) -> Optional[str]:
    """Also adds the structure to LAYOUT, with all that it leads to."""
    if kind.code != gdb.TYPE_CODE_STRUCT or not kind.tag:
        return None
    if kind.tag not in layout["structures"]:
        whole = gdb.lookup_type(f"struct {kind.tag}")
        members = layout["structures"][kind.tag] = {}
        layout["sizes"][kind.tag] = whole.sizeof
        for member in whole.fields():
            assert member.type is not None and member.bitpos is not None  # as for any C member
            members[str(member.name)] = _shape(member.type, member.bitpos, member.bitsize, layout)
    return kind.tag


def _shape(kind: gdb.Type, first_bit: int, bits: int, layout: Layout) -> Shape:
    kind = kind.strip_typedefs()
    is_pointer = kind.code == gdb.TYPE_CODE_PTR
    inner = kind.target().strip_typedefs() if is_pointer else kind
    return {"first_bit": first_bit, "bits": bits or kind.sizeof * 8, "is_pointer": is_pointer,
            "is_array": kind.code == gdb.TYPE_CODE_ARRAY,
            "structure": _structure_name(inner, layout)}


def describe() -> Layout:
    """Before any program's symbols are loaded: they have a `struct page` of their own."""
    variables: dict[str, Shape] = {}  # as the members of one structure, at address 0
    layout: Layout = {"structures": {"globals": variables}, "sizes": {}, "functions": {},
                      "enums": {}}
    for name in VARIABLES:
        value = gdb.parse_and_eval(CASTS.get(name, "") + name)
        assert value.address is not None
        variables[name] = _shape(value.type, int(value.address) * 8, 0, layout)
    for name in FUNCTIONS:
        layout["functions"][name] = int(gdb.parse_and_eval(f"(unsigned)&{name}"))
    for name in STRUCTURES:
        _structure_name(gdb.lookup_type(f"struct {name}"), layout)
    for name in ENUMS:
        layout["enums"][name] = [str(each.name).split("_", 1)[1].lower().replace("_", " ")
                                 for each in gdb.lookup_type(f"enum {name}").fields()]
    return layout
