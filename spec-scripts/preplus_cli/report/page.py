"""Puts the page together."""

from dataclasses import dataclass
from pathlib import Path

from .. import symbols, templating
from ..pgo.result import Result
from . import answers, drawing, listing
from .functions import Cut, Subject, Survey

DETAILED = 300  # The functions that get a section, by default.


@dataclass(frozen=True)
class Section:
    name: str
    subject: Subject
    excerpts: list[listing.Excerpt]
    cuts: list[tuple[Cut, str]]  # Each with its SVG.


def _sections(survey: Survey, names: list[str], source_dir: Path | None) -> list[Section]:
    cuts = [subject.details.cuts if subject.details and drawing.can_draw() else []
            for subject in survey.subjects]
    pictures = iter(drawing.draw([drawing.graphviz(cut, subject.origin)
                                  for subject, own in zip(survey.subjects, cuts) for cut in own]))
    return [Section(name, subject,
                    listing.excerpts(subject, subject.details, source_dir) if subject.details
                    else [], [(cut, next(pictures)) for cut in own])
            for name, subject, own in zip(names, survey.subjects, cuts)]


def write(survey: Survey, path: Path, source_dir: Path | None = None,
          result: Result | None = None) -> None:
    signatures = symbols.signatures(function.symbol for function in survey.functions)
    names = [signatures.get(function.symbol, function.name) for function in survey.functions]
    units = {unit: index for index, unit in enumerate(
        dict.fromkeys(function.unit for function in survey.functions))}
    path.write_text(templating.render(
        "functions.html", survey=survey, sections=_sections(survey, names, source_dir),
        result=result, answers=answers,
        anchors={symbols.source_function(subject.function.symbol): number
                 for number, subject in reversed(list(enumerate(survey.subjects, 1)))},
        can_draw=drawing.can_draw(), units=list(units),
        rows=[(name, units[function.unit], function.gain, function.transformations)
              for name, function in zip(names, survey.functions)]),
        encoding="utf-8", errors="replace")
