"""Draw figures in one style. Curves differ in dash and marker too, so they read in grey."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from reroot import files
from reroot.exhibits.figures import Curve, Figure, Plot

_STYLE = {
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "hatch.linewidth": 0.5,
    "text.parse_math": False,  # a dollar sign in a user's name stays one
    "pdf.fonttype": 42,
    "svg.hashsalt": "reroot",
    "savefig.dpi": 150,
}
_COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#9b4f96", "#8c6d1f")
_DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)))
_MARKERS = "os^Dvx"
_FILLS = (("#12436d", ""), ("#f2b880", ""), ("#ffffff", "/////"), ("#7f9fb5", ""))
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
_WIDTH = 6.6  # inches


def save(figure: Figure, stem: Path, *, quick: bool = False) -> None:
    """Write the figure as PDF and SVG, and its numbers as CSV."""
    with _styled():
        canvas = _canvas(figure)
        if quick and not figure.panels:
            canvas.suptitle("Quick run: few replications", x=1, ha="right", size=7, color="grey")
        canvas.draw_without_rendering()
        canvas.set_layout_engine("none")  # both formats share the layout, which is slow to find
        for kind, metadata in _UNDATED.items():
            with files.replacing(stem.with_name(f"{stem.name}.{kind}")) as scratch:
                canvas.savefig(scratch, format=kind, metadata=metadata)
    files.write_text(stem.with_name(f"{stem.name}.csv"), figure.points().to_csv(index=False))


def image(figure: Figure, kind: str) -> bytes:
    with _styled():
        content = io.BytesIO()
        _canvas(figure).savefig(content, format=kind, metadata=_UNDATED.get(kind))
    return content.getvalue()


@contextmanager
def _styled() -> Iterator[None]:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # a user's script may be beyond the font
        yield


def _canvas(figure: Figure) -> Canvas:
    columns = min(figure.columns, len(figure.plots))
    rows = math.ceil(len(figure.plots) / columns)
    height = 0.5 + rows * (2.7 if rows == columns == 1 else 2.0 if rows < 3 else 1.7)
    if _is_dot_chart(figure.plots[0]):
        height = 0.8 + 0.19 * len(figure.plots[0].categories)
    canvas = Canvas(figsize=(_WIDTH, height), layout="constrained")
    grid = canvas.subplots(rows, columns, sharey=figure.shared_y, squeeze=False)
    legends = {tuple(curve.label for curve in plot.curves) for plot in figure.plots}
    for position, axes in enumerate(grid.flat):
        if position >= len(figure.plots):
            axes.remove()
            continue
        plot = figure.plots[position]
        _draw(axes, plot)
        if figure.shared_y and position % columns:
            axes.set_ylabel("")
        if len(legends) > 1 and len(plot.curves) > 1:
            if not figure.shared_y:  # make room for the legend above the curves
                low, high = axes.get_ylim()
                axes.set_ylim(top=high + 0.35 * (high - low))
            axes.legend(fontsize=7, handlelength=2, frameon=True, framealpha=1, edgecolor="white")
    if len(legends) == 1 and (count := len(figure.plots[0].curves)) > 1:
        entries = grid.flat[0].get_legend_handles_labels()
        canvas.legend(*entries, loc="outside lower center", ncols=count if count < 6 else 3)
    return canvas


def _is_dot_chart(plot: Plot) -> bool:
    return bool(plot.categories) and plot.curves[0].mark == "points"


def _draw(axes: Axes, plot: Plot) -> None:
    axes.set_title(plot.title, loc="left")
    if _is_dot_chart(plot):
        _dot_chart(axes, plot)
        return
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label)
    axes.locator_params(steps=[1, 2, 5, 10])
    if plot.reference is not None:
        axes.axhline(plot.reference, color="#666666", linewidth=0.7)
    if plot.categories:
        axes.set_xticks(range(len(plot.categories)), plot.categories)
        axes.grid(False, axis="x")
    for number, curve in enumerate(plot.curves):
        if curve.mark == "bars":
            width, (colour, hatch) = 0.8 / len(plot.curves), _FILLS[number % len(_FILLS)]
            places = np.array(curve.x) - 0.4 + width * (number + 0.5)
            style = {"color": colour, "hatch": hatch, "edgecolor": "black", "linewidth": 0.4}
            axes.bar(places, curve.y, width, label=curve.label, **style)  # type: ignore[arg-type]
        else:
            _line(axes, curve, number % len(_COLOURS))


def _line(axes: Axes, curve: Curve, number: int) -> None:
    points = curve.mark == "points"
    axes.plot(
        curve.x,
        curve.y,
        label=curve.label,
        color=_COLOURS[number],
        linestyle="none" if points else _DASHES[number],
        linewidth=0.5 if len(curve.x) > 1000 else 1.1,
        marker=_MARKERS[number] if points or len(curve.x) <= 25 else None,
        markersize=4 if points else 2.8,
        markerfacecolor="white",
        markeredgewidth=0.8,
    )


def _dot_chart(axes: Axes, plot: Plot) -> None:
    """Specifications run down the page. A root scale spreads out the small p-values."""
    (dots,) = plot.curves
    labels = [label if len(label) <= 60 else f"{label[:59]}…" for label in plot.categories]
    axes.plot(dots.y, dots.x, "o", color=_COLOURS[1], clip_on=False)
    axes.axvline(plot.reference or 0, color="black", linestyle="--", linewidth=0.9)
    axes.set_xscale("function", functions=(lambda p: np.sqrt(np.abs(p)), np.square))
    axes.set_xticks(ticks := (0, 0.01, 0.05, 0.1, 0.25, 0.5, 1), [f"{tick:g}" for tick in ticks])
    axes.set_yticks(range(len(labels)), labels)
    axes.set(xlim=(0, 1), ylim=(len(labels) - 0.5, -0.5), xlabel=plot.y_label, ylabel=plot.x_label)
