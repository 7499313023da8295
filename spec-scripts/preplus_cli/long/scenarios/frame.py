"""What all scenarios share: types, helpers that the compiler cannot see into, and `main`."""

from dataclasses import dataclass, field

_PRELUDE = """\
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned u32;
typedef unsigned long long u64;
#define OPAQUE __attribute__((noipa, unused)) static

int ref, wrong;
u64 total, cells[64];

OPAQUE void note(u64 value) { total = total * 31 + value; }
OPAQUE u64 same(u64 value) { return value; }

/* The bits of a number, well stirred. */
OPAQUE u64 stir(u64 value) {
  value = (value + 1) * 0x9e3779b97f4a7c15;
  return value ^ value >> 29;
}
"""
_MAIN = """\
int main(int argc, char **argv) {{
  ref = argc > 1;
  for (int i = 0; i < 64; i++)
    cells[i] = stir(i);
{steps}
  for (int i = 0; i < 64; i++)
    note(cells[i]);
  __builtin_printf("%llx\\n", total);
  return wrong != 0;
}}
"""


def _indented(text: str) -> str:
    lines, depth = [], 0
    for line in filter(None, map(str.strip, text.splitlines())):
        lines.append("  " * (depth - line.startswith("}")) * (not line.startswith("#")) + line)
        depth += line.count("{") - line.count("}")
        if not depth and line.endswith("}"):
            lines.append("")
    return "\n".join(lines)


@dataclass
class Scenario:
    """A program prints `total`, and fails if one of its own checks has set `wrong`."""

    head: str = ""  # Comes first in the file.
    language: str = "c"
    flags: list[str] = field(default_factory=list)
    same_messages: bool = True  # Whether the compiler must say just what stock says.
    definitions: list[str] = field(default_factory=list)
    steps: list[str] = field(default_factory=list)

    def include(self, *headers: str) -> None:
        self.head += "".join(f"#include <{header}>\n" for header in headers)

    def define(self, text: str) -> None:
        self.definitions.append(text)

    def step(self, body: str) -> None:
        """Have `main` run these statements, as a function of their own."""
        name = f"step{len(self.steps)}"
        self.define(f"OPAQUE void {name}(void) {{\n{body}\n}}")
        self.steps.append(f"  {name}();")

    def text(self) -> str:
        return "\n".join([self.head + _PRELUDE, _indented("\n".join(self.definitions)),
                          _MAIN.format(steps="\n".join(self.steps))])
