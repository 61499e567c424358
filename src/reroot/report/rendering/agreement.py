"""The picture of computed against printed numbers."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D

from reroot.report.rendering.drawing import COLOURS, WIDTH
from reroot.report.scoring.scorecard import Score

_MARKS: dict[str, dict[str, Any]] = {
    "Reproduced": {"marker": "o", "color": COLOURS[1], "ms": 2.6, "mew": 0},
    "Reproduced, fitted": {"marker": "o", "color": "#777777", "ms": 3.2, "mfc": "none", "mew": 0.4},
    "Differs": {"marker": "x", "color": COLOURS[2], "ms": 4, "mew": 0.9},
}
_COLUMNS = 3
_LINEAR = 0.5  # the size below which the scale is nearly linear
_LABEL_ROOM = 13  # the length of scale on which each power of ten can have a label
_FINE_TICKS = (-10, -5, -2, -1, -0.5, 0, 0.5, 1, 2, 5, 10)
_RESOLUTION = 200  # marks that share a cell of this grid are drawn once


def draw(panels: Mapping[str, Sequence[Score]]) -> Canvas:
    rows = math.ceil(len(panels) / _COLUMNS)
    columns = min(len(panels), _COLUMNS)
    canvas = Canvas(figsize=(WIDTH, 3.5 if rows > 1 else 2.3), layout="constrained")
    grid = canvas.subplots(rows, columns, squeeze=False).flatten()
    for axes, (title, scores) in zip(grid, panels.items(), strict=False):
        _panel(axes, title, scores)
    canvas.supxlabel("Printed", size="medium")
    canvas.supylabel("Computed", size="medium")

    used = {_kind(score) for scores in panels.values() for score in scores}
    keys = [Line2D([], [], linestyle="none", label=k, **_MARKS[k]) for k in _MARKS if k in used]
    for spare in grid[len(panels) :]:
        spare.set_axis_off()
    if len(grid) > len(panels):
        grid[-1].legend(handles=keys, loc="center left", markerscale=1.5, handlelength=1)
    else:
        canvas.legend(handles=keys, loc="outside right center", markerscale=1.5, handlelength=1)
    return canvas


def _kind(score: Score) -> str:
    if score.verdict == "differs":
        return "Differs"
    return "Reproduced, fitted" if score.basis == "fitted" else "Reproduced"


def _scaled(values: Any) -> np.ndarray:
    return np.arcsinh(np.asarray(values, dtype=float) / _LINEAR)


def _panel(axes: Axes, title: str, scores: Sequence[Score]) -> None:
    points = _scaled([(score.number, score.computed) for score in scores])
    finite = np.isfinite(points)
    low, high = points[finite].min(initial=0.0) - 0.3, points[finite].max(initial=0.0) + 0.3
    points = np.clip(points, low, high)  # an infinite value sits on the edge
    step, kinds = (high - low) / _RESOLUTION, np.array([_kind(score) for score in scores])

    axes.plot([low, high], [low, high], color="#999999", linewidth=0.6)
    for kind, style in _MARKS.items():
        marks = np.unique(np.round(points[kinds == kind] / step), axis=0) * step
        axes.plot(*marks.T, linestyle="none", clip_on=False, in_layout=False, **style)
    decades = math.ceil((high - low) / _LABEL_ROOM)
    powers = [sign * 10**k for k in range(decades - 1, 16, decades) for sign in (-1, 1)]
    ticks = [tick for tick in (0, *powers) if low <= _scaled(tick) <= high]
    if len(ticks) < 3:  # the numbers are all of one size
        ticks = [tick for tick in _FINE_TICKS if low <= _scaled(tick) <= high]
    labels = [f"{tick:g}".replace("-", "−") for tick in ticks]
    axes.set_xticks(_scaled(ticks), labels)
    axes.set_yticks(_scaled(ticks), labels)
    axes.set(xlim=(low, high), ylim=(low, high))
    axes.set_title(title, loc="left")
