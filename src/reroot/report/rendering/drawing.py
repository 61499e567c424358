"""Draw figures in one style. Curves differ in dash and marker too, so they read in grey.

matplotlib is slow to import, so import this only when there is a figure.
"""

import io
import math
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from reroot import files
from reroot.exhibits.figures import Curve, Figure, Plot
from reroot.tables import csv

_STYLE = {
    # STIX comes with matplotlib, matches the text, and is far quicker to embed than DejaVu.
    "font.family": ["serif", "DejaVu Sans"],
    "font.serif": ["STIXGeneral", "Times New Roman", "Times", "Liberation Serif", "Nimbus Roman"],
    "font.size": 9.5,
    "axes.titlesize": 10,
    "axes.titley": 1.0,  # saves a search for its place
    "path.simplify_threshold": 0.4,
    "svg.fonttype": "none",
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
COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#9b4f96", "#8c6d1f")
_DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)))
_MARKERS = "os^Dvx"
_FILLS = (("#12436d", ""), ("#f2b880", ""), ("#ffffff", "/////"), ("#7f9fb5", ""))
_KINDS = ("pdf", "svg")
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
WIDTH = 6.6  # inches


def save(figure: Figure, stem: Path, *, quick: bool = False) -> None:
    """Write the figure as PDF and SVG, and its numbers as CSV."""
    stamp = "Quick run: few replications" if quick and not figure.panels else ""
    save_canvas(lambda: _canvas(figure, stamp), stem)
    points = figure.points()
    csv.write(Path(f"{stem}.csv"), points.columns, points.itertuples(index=False))


def save_canvas(draw: Callable[[], Canvas], stem: Path) -> list[Path]:
    """Write what `draw` returns as PDF and SVG."""
    images = {Path(f"{stem}.{kind}"): image for kind, image in _images(draw, _KINDS).items()}
    for path, image in images.items():
        with files.replacing(path) as scratch:
            scratch.write_bytes(image)
    return list(images)


def svg(figure: Figure) -> bytes:
    return _images(lambda: _canvas(figure), ["svg"])["svg"]


def _images(draw: Callable[[], Canvas], kinds: Iterable[str]) -> dict[str, bytes]:
    """Draw a canvas in the report's style, and return it in each format."""
    # Starting from the defaults keeps a user's matplotlibrc out of the report.
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a user's script may be beyond the fonts
        canvas, made = draw(), {}
        # The formats share one layout. Left on, the engine would draw each of them twice.
        if engine := canvas.get_layout_engine():
            engine.execute(canvas)
        canvas.set_layout_engine(None)
        for kind in kinds:
            content = io.BytesIO()
            canvas.savefig(content, format=kind, metadata=_UNDATED[kind])
            made[kind] = content.getvalue()
    return made


def _canvas(figure: Figure, stamp: str = "") -> Canvas:
    columns = min(figure.columns, len(figure.plots))
    rows = math.ceil(len(figure.plots) / columns)
    height = 0.5 + rows * {1: 2.0, 2: 1.5}.get(rows, 1.3)
    if _is_dot_chart(figure.plots[0]):
        height = 0.8 + 0.19 * len(figure.plots[0].categories)
    canvas = Canvas(figsize=(WIDTH, height), layout="constrained")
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
        below = figure.plots[position + columns : position + columns + 1]
        if below and below[0].x_label == plot.x_label:
            axes.set_xlabel("")
        if len(legends) > 1 and len(plot.curves) > 1:
            if not figure.shared_y:  # make room for the legend above the curves
                low, high = axes.get_ylim()
                axes.set_ylim(top=high + 0.35 * (high - low))
            axes.legend(fontsize=8, handlelength=2, frameon=True, framealpha=1, edgecolor="white")
    if len(legends) == 1 and (count := len(figure.plots[0].curves)) > 1:
        entries = grid.flat[0].get_legend_handles_labels()
        canvas.legend(*entries, loc="outside lower center", ncols=count if count < 6 else 3)
    if stamp:
        canvas.text(1, 0, stamp, ha="right", va="bottom", size=6.5, color="grey", rotation=90)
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
            _line(axes, curve, number % len(COLOURS))


def _line(axes: Axes, curve: Curve, number: int) -> None:
    points = curve.mark == "points"
    axes.plot(
        curve.x,
        curve.y,
        label=curve.label,
        color=COLOURS[number],
        linestyle="none" if points else _DASHES[number],
        linewidth=0.5 if len(curve.x) > 1000 else 1.1,
        marker=_MARKERS[number] if points or len(curve.x) <= 25 else None,
        markersize=4 if points else 2.8,
        markerfacecolor="white",
        markeredgewidth=0.8,
    )


def _dot_chart(axes: Axes, plot: Plot) -> None:
    """Draw a dot for the p-value of each specification.

    Specifications run down the page. A root scale spreads out the small p-values.
    """
    (dots,) = plot.curves
    labels = [label if len(label) <= 60 else f"{label[:59]}…" for label in plot.categories]
    axes.plot(dots.y, dots.x, "o", color=COLOURS[1], clip_on=False)
    axes.axvline(plot.reference or 0, color="black", linestyle="--", linewidth=0.9)
    axes.set_xscale("function", functions=(lambda p: np.sqrt(np.abs(p)), np.square))
    axes.set_xticks(ticks := (0, 0.01, 0.05, 0.1, 0.25, 0.5, 1), [f"{tick:g}" for tick in ticks])
    axes.set_yticks(range(len(labels)), labels)
    axes.set(xlim=(0, 1), ylim=(len(labels) - 0.5, -0.5), xlabel=plot.y_label, ylabel=plot.x_label)
