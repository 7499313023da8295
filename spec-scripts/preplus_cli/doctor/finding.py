"""The outcome of one check."""

from dataclasses import dataclass

OK = "ok"
NOTE = "note"  # The plugin works all the same.
FAULT = "FAULT"


@dataclass(frozen=True)
class Finding:
    level: str
    subject: str
    text: str
    remedy: str = ""

    def __str__(self) -> str:
        lines = [*self.text.splitlines(), *([f"Run: {self.remedy}"] if self.remedy else [])]
        return f"{self.level:6}{self.subject + ':':10}" + f"\n{'':16}".join(lines)
