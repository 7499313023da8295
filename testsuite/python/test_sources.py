"""Faults in the plugin's source that neither the compiler nor the linker reports."""

import collections
import re
from fnmatch import fnmatchcase

import pytest

from projects import CHECKOUT

_FOLDERS = ("core", "gcc-support", "rtl-passes", "gimple-passes", "plugin")
# clang-format starts a line with each of these, and indents those that are members.
_LANDMARK = re.compile(r"^namespace (?P<opened>[\w:]*) ?\{$|(?P<closed>^\} // namespace)|"
                       r"^(?:template <.*> )?(?:class|struct|union|enum(?: class)?) "
                       r"(?P<type>\w+)(?: final)?(?: : [^{;]*)? \{", re.MULTILINE)


def shared_types(text):
    """The full names of the types that `text` defines, but for those private to their file."""
    namespaces = []
    for mark in _LANDMARK.finditer(text):
        if mark["opened"] is not None:
            namespaces.append(mark["opened"])
        elif mark["closed"]:
            namespaces.pop()
        elif all(namespaces):
            yield "::".join([*namespaces, mark["type"]])


def test_no_two_types_have_one_name():
    """The linker would give both the same destructor, wherever that is not inlined."""
    places = collections.defaultdict(set)
    for folder in _FOLDERS:
        for path in (CHECKOUT / folder).rglob("*"):
            if path.suffix in (".h", ".cc"):
                for name in shared_types(path.read_text()):
                    places[name].add(str(path.relative_to(CHECKOUT)))
    assert places["preplus::Problem"] == {"core/motion/problem.h"}
    assert {name: files for name, files in places.items() if len(files) > 1} == {}


_CORE_GRAPH = "core/base core/graph"
_CORE_MOTION = f"{_CORE_GRAPH} core/motion"
_SUPPORT_LOW = "gcc-support/base gcc-support/profile gcc-support/target"
_SUPPORT_MIDDLE = f"{_SUPPORT_LOW} gcc-support/cost gcc-support/report"

# What each room may include besides itself.  The first pattern that fits a room counts.
_MAY_INCLUDE = {
    "core/base": "",
    "core/graph": "core/base",
    "core/motion": _CORE_GRAPH,
    "core/proof": _CORE_GRAPH,
    "core/check": _CORE_MOTION,
    "core/gospel": "core/base",
    "core/resource": f"{_CORE_MOTION} core/placement core/paths core/machines",
    "core/*": _CORE_MOTION,
    "gcc-support/base": "core/*",
    "gcc-support/profile": "core/* gcc-support/base",
    "gcc-support/target": "core/* gcc-support/base gcc-support/profile",
    "gcc-support/cost": f"core/* {_SUPPORT_LOW}",
    "gcc-support/report": f"core/* {_SUPPORT_LOW}",
    "gcc-support/trials": f"core/* {_SUPPORT_MIDDLE}",
    "gcc-support/pass": f"core/* {_SUPPORT_MIDDLE} gcc-support/trials",
    "rtl-passes/validate":
        f"{_CORE_GRAPH} core/proof {_SUPPORT_LOW} gcc-support/report gcc-support/pass",
    "rtl-passes/*": "core/* gcc-support/* rtl-passes/common",
    "gimple-passes/*": "core/* gcc-support/* gimple-passes/common",
    "plugin": "*",
}
_MAY_READ_STRESS = ("gcc-support/base", "gcc-support/profile", "gcc-support/cost",
                    "gcc-support/report", "gcc-support/trials", "plugin")
# A GCC tree code is no macro of a target.
_TARGET_MACRO = re.compile(
    r"\b(?!TARGET_MEM_REF\b|TARGET_EXPR\b)"
    r"(?:TARGET_\w+|PREPLUS_(?:X86|AARCH64|IA64)|STACK_REGS|(?:FIRST|LAST)_\w+_REG|"
    r"(?:MMX|SSE|ALL_SSE|FP|GR|FR|PR|BR)_REG(?:S|NO_P|_P)?|__(?:x86_64|i386|aarch64|ia64)__)\b")


def code_of_plugin():
    """Each file's name, its room, and its text without comments."""
    for folder in _FOLDERS:
        for path in sorted((CHECKOUT / folder).rglob("*")):
            if path.suffix in (".h", ".cc"):
                name = str(path.relative_to(CHECKOUT))
                yield name, room_of(name), re.sub(r"//.*", "", path.read_text())


def room_of(name):
    return "/".join(name.split("/")[:-1][:2])


def may_include(room, other):
    rule = next(rule for pattern, rule in _MAY_INCLUDE.items() if fnmatchcase(room, pattern))
    return other == room or any(fnmatchcase(other, pattern) for pattern in rule.split())


@pytest.mark.parametrize("room, other", [
    ("core/graph", "core/motion"), ("core/check", "core/placement"),
    ("core/proof", "core/motion"), ("core/cmp", "gcc-support/base"),
    ("gcc-support/cost", "gcc-support/trials"), ("gcc-support/pass", "rtl-passes/common"),
    ("rtl-passes/late", "rtl-passes/post-ra"), ("rtl-passes/common", "rtl-passes/pre"),
    ("rtl-passes/pre", "gimple-passes/common"), ("rtl-passes/validate", "rtl-passes/common"),
    ("rtl-passes/validate", "core/placement"), ("gimple-passes/signs", "plugin")])
def test_the_table_of_rooms_forbids(room, other):
    assert not may_include(room, other)


def test_a_room_includes_only_what_the_table_allows():
    includes = [(name, room, header) for name, room, code in code_of_plugin()
                for header in re.findall(r'#include "(.*)"', code)
                if header.split("/")[0] in (*_FOLDERS, "..", ".")]
    assert len(includes) > 100
    assert [(name, header) for name, room, header in includes
            if not may_include(room, room_of(header))] == []


def test_core_has_no_header_of_gcc():
    """The standard library's headers have no suffix, and GCC's all have one."""
    foreign = {header for name, _, code in code_of_plugin() if name.startswith("core/")
               for header in re.findall(r'#include [<"](.*\..*)[>"]', code)
               if not header.startswith("core/")}
    assert foreign == {"built-in.inc", "toml++/toml.h"}


def test_no_pass_knows_of_stress():
    readers = {room for _, room, code in code_of_plugin()
               if re.search(r"(\.|->)stress\b", code)}
    assert "gcc-support/cost" in readers
    assert readers <= set(_MAY_READ_STRESS)


def test_the_macros_of_targets_stay_in_their_room():
    rooms = {room for _, room, code in code_of_plugin()
             if _TARGET_MACRO.search(re.sub(r'".*"', "", code))}
    assert rooms == {"gcc-support/target"}
