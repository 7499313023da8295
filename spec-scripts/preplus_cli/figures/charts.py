"""Draws charts as SVG, in the form of data URLs."""

import base64
import io
import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..results import WorkloadResult

# Okabe and Ito's palette, which readers with any colour vision tell apart.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442",
            "#555555", "#882255", "#aaaaaa")
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "preplus", "text.parse_math": False,
          "font.size": 9, "axes.spines.top": False, "axes.spines.right": False,
          "axes.axisbelow": True, "axes.formatter.useoffset": False, "grid.color": "#e4e4e4"}


@dataclass(frozen=True)
class Bar:
    height: float
    interval: tuple[float, float] | None = None


# The bar of one configuration for a group of workloads: a single one, or a whole set.
BarOf = Callable[[Sequence[WorkloadResult], str], Bar | None]


def _data_url(figure: Any, colours: Mapping[str, str]) -> str:
    # The space keeps Matplotlib from dropping a name that starts with an underscore.
    handles = [Patch(color=colour, label=f" {name}") for name, colour in colours.items()]
    figure.legend(handles=handles, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False,
                  ncol=min(len(handles), 6))
    svg = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # The browser's fonts draw the text.
        figure.savefig(svg, format="svg", bbox_inches="tight", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


class Charts:
    """Charts of one set of results. A configuration has the same colour in all of them."""

    def __init__(self, sets: Mapping[str, list[WorkloadResult]], configs: Sequence[str]) -> None:
        self._sets = sets
        self._colours = {config: _COLOURS[index % len(_COLOURS)]
                         for index, config in enumerate(configs)}

    def bars(self, axis_label: str, summary: str, bar_of: BarOf) -> str | None:
        """A panel for each set, ending in a group named `summary`. None if there is no bar."""
        panels = {name: [(workload.name, [workload]) for workload in workloads]
                  + [(summary, workloads)] * (len(workloads) > 1)
                  for name, workloads in self._sets.items()}
        colours = {config: colour for config, colour in self._colours.items()
                   if any(bar_of(group, config) for groups in panels.values()
                          for _, group in groups)}
        if not colours:
            return None
        sizes = [len(groups) for groups in panels.values()]
        width = 0.8 / len(colours)
        with matplotlib.rc_context(_STYLE):
            figure = Figure(figsize=(min(11, 4 + sum(sizes)), 2.8), layout="constrained")
            axes = figure.subplots(1, len(panels), sharey=True, squeeze=False,
                                   gridspec_kw={"width_ratios": sizes})[0]
            axes[0].set_ylabel(axis_label)
            for axis, (name, groups) in zip(axes, panels.items()):
                for slot, (config, colour) in enumerate(colours.items()):
                    for place, (_, group) in enumerate(groups):
                        _draw_bar(axis, place - 0.4 + (slot + 0.5) * width, width, colour,
                                  bar_of(group, config))
                if len(groups) > 1:
                    axis.axvspan(len(groups) - 1.5, len(groups) - 0.5, color="#f1f1f1", zorder=0)
                axis.set_xticks(range(len(groups)), [label for label, _ in groups])
                axis.set(title=f"{name} set", xlim=(-0.5, len(groups) - 0.5))
                axis.axhline(0, color="black", linewidth=0.7)
                axis.grid(axis="y")
            return _data_url(figure, colours)

    def scatter(self, x_label: str, y_label: str,
                points: Mapping[str, Sequence[tuple[float, float, float]]]) -> str | None:
        """Points (x, y, weight from 0 to 1) by configuration, about the line y = x."""
        colours = {config: self._colours[config] for config in points if points[config]}
        if not colours:
            return None
        with matplotlib.rc_context(_STYLE):
            figure = Figure(figsize=(6, 4.2), layout="constrained")
            axis = figure.subplots()
            for config, colour in colours.items():
                xs, ys, weights = zip(*points[config])
                axis.scatter(xs, ys, [6 + 250 * math.sqrt(weight) for weight in weights],
                             color=colour, alpha=0.55, linewidths=0)
            axis.axline((0, 0), slope=1, color="black", linewidth=0.7)
            axis.set(xlabel=x_label, ylabel=y_label)
            axis.grid()
            return _data_url(figure, colours)

    def trade_off(self, x_label: str, y_label: str,
                  curves: Sequence[Mapping[str, tuple[float, float]]]) -> str | None:
        """A point (x, y) for each configuration. A line joins those of one curve."""
        colours = {config: self._colours[config] for curve in curves for config in curve}
        if not colours:
            return None
        with matplotlib.rc_context(_STYLE):
            figure = Figure(figsize=(8, 4.2), layout="constrained")
            axis = figure.subplots()
            for curve in curves:
                axis.plot(*zip(*sorted(curve.values())), color="#999999", linewidth=0.8, zorder=1)
                for config, point in curve.items():
                    axis.scatter(*point, 50, color=colours[config], zorder=2)
            axis.set(xlabel=x_label, ylabel=y_label)
            axis.grid()
            return _data_url(figure, colours)


def _draw_bar(axis: Any, place: float, width: float, colour: str, bar: Bar | None) -> None:
    if bar is not None:
        axis.bar(place, bar.height, width * 0.92, color=colour)
        if bar.interval:
            axis.vlines(place, *bar.interval, color="black", linewidth=0.9)
