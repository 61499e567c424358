"""The plot of `reroot test`: the series with its fitted trend, and the null density."""

from pathlib import Path

import numpy as np

from reroot import files
from reroot.errors import RerootError
from reroot.exhibits.figures import Figure, Plot, curve, over_time
from reroot.methods.results import Result
from reroot.report.rendering import drawing

_FORMATS = ("png", "pdf", "svg")


def write(result: Result, path: Path) -> None:
    if (kind := path.suffix.lower().removeprefix(".")) not in _FORMATS:
        raise RerootError(f"--plot {path}: end the name in .png, .pdf or .svg.")
    plots = [_series(result), _null_density(result)]
    figure = Figure(name="", title=result.title, section="", plots=plots, shared_y=False)
    with files.replacing(path) as scratch:
        scratch.write_bytes(drawing.image(figure, kind))


def _series(result: Result) -> Plot:
    curves = [over_time(result.name, result.series)]
    if result.fitted_trend is not None:
        break_date = result.to_dict().get("break_date")
        label = "Fitted trend" + ("" if break_date is None else f", new regime from {break_date}")
        curves.append(over_time(label, result.fitted_trend))
    dated = isinstance(result.to_dict()["start"], str)
    return Plot(
        f"{result.title} of {result.name}", "Year" if dated else "Position", result.name, curves
    )


def _null_density(result: Result) -> Plot:
    """Differentiate the p-value, over steps wide enough to smooth a tabulated law."""
    outer, inner = result.critical_values["1%"], result.critical_values["10%"]
    rejects_high = outer > inner
    start, stop = (
        (0.0, 1.4 * outer)
        if rejects_high
        else (1.6 * outer - 0.6 * inner, 4.5 * inner - 3.5 * outer)
    )
    grid, step = np.linspace(start, stop, 160), (stop - start) / (200 if rejects_high else 24)
    density = [
        abs(result.pvalue_at(x + step) - result.pvalue_at(x - step)) / (2 * step) for x in grid
    ]
    marks = {
        f"Statistic {result.stat:.3f} (p = {result.pvalue:.3g})": result.stat,
        "5% critical value": result.critical_values["5%"],
    }
    lines = [curve(label, [x, x], [0, max(density)]) for label, x in marks.items()]
    return Plot(
        "Law under the null", "Statistic", "Density", [curve("Null density", grid, density), *lines]
    )
