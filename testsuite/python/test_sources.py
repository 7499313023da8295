"""Faults in the plugin's source that neither the compiler nor the linker reports."""

import collections
import re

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
