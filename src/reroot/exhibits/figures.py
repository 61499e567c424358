"""A figure is a set of numbers and labels. How it looks is the report's business."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.exhibits.tables import Exhibit
from reroot.simulation.summaries import Estimate

Mark = Literal["line", "points", "bars"]


@dataclass(frozen=True)
class Curve:
    label: str
    x: list[float]
    y: list[float]
    se: list[float] | None = None
    mark: Mark = "line"


@dataclass(frozen=True)
class Plot:
    """One panel of a figure.

    `reference` draws a level line. With `categories`, the x values are positions in it.
    """

    title: str
    x_label: str
    y_label: str
    curves: list[Curve]
    reference: float | None = None
    categories: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Figure(Exhibit):
    plots: list[Plot]
    columns: int = 1
    shared_y: bool = True

    def points(self) -> pd.DataFrame:
        """Return the numbers behind the figure, one point to a row."""
        rows = [
            (plot.title, line.label, plot.categories[int(x)] if plot.categories else x, y, se)
            for plot in self.plots
            for line in plot.curves
            for x, y, se in zip(line.x, line.y, line.se or [np.nan] * len(line.x), strict=True)
        ]
        return pd.DataFrame(rows, columns=["plot", "curve", "x", "y", "se"])


def curve(label: str, x: Iterable[float], y: Iterable[float], mark: Mark = "line") -> Curve:
    return Curve(label, [float(value) for value in x], [float(value) for value in y], mark=mark)


def simulated(
    label: str, x: Iterable[float | str], estimates: Iterable[Estimate], mark: Mark = "line"
) -> Curve:
    values, errors = zip(*((float(e.value), float(e.se)) for e in estimates), strict=True)
    return Curve(label, [float(value) for value in x], list(values), list(errors), mark)


def over_time(label: str, series: pd.Series) -> Curve:
    """Place a series on an axis of years, or of positions if it has no dates."""
    line = timeline.Timeline.of(series.index)
    if not line.dated:
        return curve(label, series.index, series)
    starts = pd.DatetimeIndex(line.moments)
    return curve(label, starts.year + (starts.day_of_year - 1) / 366, series)


def density(label: str, values: np.ndarray, grid: np.ndarray) -> Curve:
    """Return a Gaussian kernel estimate, with Scott's bandwidth."""
    from scipy.stats import gaussian_kde  # slow to import

    return curve(label, grid, gaussian_kde(values)(grid))
