"""Plots of a test's result, and of its p-values over many windows."""

from functools import partial
from textwrap import fill
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from reroot.methods.presentation.shown import Shown
from reroot.tables.numbers import significant

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_BLUE, _ORANGE, _RED = "#0072b2", "#e69f00", "#d55e00"
_PVALUE_TICKS = [0.001, 0.01, 0.05, 0.1, 0.5, 1]


def new_figure() -> "Figure":
    """Return a pyplot figure that a notebook shows only once.

    A notebook shows the value of a cell, and then every figure that is still open. So there the
    figure closes when it is first shown.
    """
    from matplotlib import pyplot  # slow to import

    figure = pyplot.figure()
    if "inline" in pyplot.get_backend():
        vars(figure)["_repr_mimebundle_"] = partial(_close, figure)
    return figure


def _close(figure: "Figure", **_: Any) -> None:
    from matplotlib import pyplot

    pyplot.close(figure)


def draw(result: Shown, figure: "Figure") -> "Figure":
    """Draw the series above, and the statistic's null distribution below."""
    figure.set_size_inches(7, 6)
    figure.set_layout_engine("constrained")
    above, below = figure.subplots(2)
    _draw_series(above, result)
    _draw_law(below, result)
    for axes in (above, below):
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(frameon=False, fontsize="small")
    return figure


def draw_pvalues(pvalues: pd.Series, figure: "Figure", *, title: str, note: str) -> "Figure":
    """Draw p-values against their dates, on a log scale that shows those near 5% well."""
    figure.set_size_inches(7, 4)
    figure.set_layout_engine("constrained")
    axes = figure.subplots()
    shown = pvalues.clip(lower=_PVALUE_TICKS[0])
    marker = "o" if len(pvalues) < 50 else ""
    axes.plot(_times(pvalues.index), shown, color=_BLUE, linewidth=1, marker=marker, markersize=3)
    axes.axhspan(0.0008, 0.05, color=_RED, alpha=0.12, linewidth=0, label="Rejected at 5%")
    axes.set(yscale="log", ylim=(0.0008, 1.1), xlabel="End of the window", ylabel="p-value")
    axes.set_yticks(_PVALUE_TICKS, ["≤0.001", *(f"{tick:g}" for tick in _PVALUE_TICKS[1:])])
    axes.minorticks_off()
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, fontsize="small")
    axes.set_title(title, parse_math=False)
    figure.supxlabel(fill(note, 110), fontsize="small", parse_math=False)
    return figure


def _times(index: pd.Index) -> pd.Index:
    """Return dates or numbers that Matplotlib can put on an axis."""
    times = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
    return times if times.dtype.kind in "iufM" else pd.RangeIndex(len(index))


def _draw_series(axes: "Axes", result: Shown) -> None:
    series, values = result.series, result.to_dict()
    break_date = values.get("break_date")
    times = _times(series.index)
    axes.plot(times, series, color=_BLUE, linewidth=1, label="Series")
    if result.fitted_trend is not None:
        label = "Fitted trend" + ("" if break_date is None else f", new regime from {break_date}")
        axes.plot(times, result.fitted_trend, "--", color=_ORANGE, label=label)
    axes.set_title(f"{values['title']} of {values['name']}", parse_math=False)


def _draw_law(axes: "Axes", result: Shown) -> None:
    """Draw the null density as the p-value's slope, over steps that smooth a simulated law."""
    values = result.to_dict()
    outer, edge, inner = values["critical_values"].values()
    rejects_high = outer > inner
    start, stop = (
        (0.0, 1.4 * outer)
        if rejects_high
        else (1.6 * outer - 0.6 * inner, 4.5 * inner - 3.5 * outer)
    )
    is_smooth = rejects_high and values["pvalue_method"] != "bootstrap"
    step = (stop - start) / (200 if is_smooth else 24)
    grid = np.union1d(np.linspace(start, stop, 160), [edge])
    density = np.array(
        [abs(result.pvalue_at(x + step) - result.pvalue_at(x - step)) / (2 * step) for x in grid]
    )
    rejected = grid >= edge if rejects_high else grid <= edge
    region = f"Rejected at 5%: {'above' if rejects_high else 'below'} {edge:.3f}"
    axes.plot(grid, density, color=_BLUE, label="Density under the null")
    axes.fill_between(grid[rejected], density[rejected], color=_RED, alpha=0.4, label=region)
    mark = f"Statistic {values['stat']:.3f} (p-value {significant(values['pvalue'])})"
    axes.axvline(values["stat"], color="black", linewidth=1, label=mark)
    axes.set(xlabel="Statistic", ylabel="Density", ylim=(0, None))
