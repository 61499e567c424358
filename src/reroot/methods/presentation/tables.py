"""Gather results in one table."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from reroot.distributions.law import LEVELS
from reroot.errors import RerootError
from reroot.methods.arguments.exclusion import rows_in, windows_of
from reroot.methods.arguments.inputs import observe
from reroot.methods.presentation.shown import Shown
from reroot.tables import latex, numbers
from reroot.tables.model import Entry, Grid, Row

STARS_NOTE = "*, ** and *** reject the test's null at the 10%, 5% and 1% levels."
_DIFFERENCES = ("", "Δ", "Δ²")


def to_frame(results: Shown | Iterable[Shown]) -> pd.DataFrame:
    """Gather results in a DataFrame, one to a row.

    Examples
    --------
    >>> import numpy as np, reroot
    >>> y = np.random.default_rng(0).standard_normal(200).cumsum()
    >>> reroot.to_frame([reroot.adf(y), reroot.kpss(y)])[["method", "lags", "nobs"]]
      method  lags  nobs
    0    adf     0   199
    1   kpss     9   200
    """
    rows = []
    for result in _listed(results):
        row = result.to_dict()
        row |= {f"critical_{level}": value for level, value in row.pop("critical_values").items()}
        rows.append(row | {"warnings": " ".join(row["warnings"])})
    return pd.DataFrame(rows)


def to_latex(results: Shown | Iterable[Shown]) -> str:
    r"""Write results as one booktabs table, one to a row.

    The table has no caption, and fits an article with margins of one inch. pandas leaves a series
    its name when it is differenced or logged. Where the table holds both, the one that was derived
    is named so.

    Examples
    --------
    >>> import numpy as np, reroot
    >>> y = np.random.default_rng(0).standard_normal(200).cumsum()
    >>> "& KPSS & constant & 0 to 199 &" in reroot.to_latex([reroot.adf(y), reroot.kpss(y)])
    True
    """
    listed = _listed(results)
    head = ["Test", "Terms", "Sample", "Lags", "Statistic", "5% value", "p-value"]
    rows = [
        Row((name,), _entries(result.to_dict()))
        for name, result in zip(_names(listed), listed, strict=True)
    ]
    columns = [(name,) for name in head]
    return latex.written(Grid(stub=("Series",), columns=columns, rows=rows, notes=[STARS_NOTE]))


def _entries(values: dict[str, Any]) -> list[Entry]:
    sample = f"{values['start']} to {values['end']}"
    if excluded := values.get("excluded"):
        sample += ", without " + " and ".join(f"{first} to {last}" for first, last in excluded)
    return [
        Entry(values["title"].removesuffix(" test")),
        Entry(values["deterministic"]),
        Entry(sample),
        Entry.number(values["lags"]),
        Entry.number(values["stat"], 3, stars=numbers.stars(values["pvalue"], LEVELS)),
        Entry.number(values["critical_values"]["5%"], 3),
        Entry.probability(values["pvalue"]),
    ]


def _listed(results: Shown | Iterable[Shown]) -> list[Shown]:
    listed = list(results) if isinstance(results, Iterable) else [results]
    if not listed or not all(hasattr(result, "pvalue_at") for result in listed):
        raise RerootError(
            "There is nothing to tabulate.", "Pass a list of results of reroot's tests."
        )
    return listed


def _names(results: list[Shown]) -> list[str]:
    """Tell series of one name apart: by how one derives from another, or else by a number."""
    series = [_without_bridges(result) for result in results]
    names: list[str] = []
    for one in series:
        namesakes = (other for other in series if other.name == one.name)
        prefix = max((_derivation(one, other) for other in namesakes), key=len)
        name, number = f"{prefix}{one.name}", 1
        while name in names and not _agree(one, series[names.index(name)]):
            number += 1
            name = f"{prefix}{one.name} ({number})"
        names.append(name)
    return names


def _without_bridges(result: Shown) -> pd.Series:
    """Return the series that was tested, with NaN for the values that `exclude` replaced."""
    series, windows = result.series, windows_of(result.to_dict().get("excluded"))
    return series.mask(rows_in(windows, observe(series, "y").timeline)) if windows else series


def _derivation(derived: pd.Series, source: pd.Series) -> str:
    """Return the prefix, such as "Δlog ", that makes `derived` of `source`; "" if there is none."""
    forms = {"": source} | ({"log ": np.log(source)} if source.min() > 0 else {})
    for word, form in forms.items():
        for symbol in _DIFFERENCES:
            if _agree(derived, form):
                return symbol + word
            form = form.diff().iloc[1:]
    return ""


def _agree(one: pd.Series, other: pd.Series) -> bool:
    """Compare where both have values: by date, and from the end for those that have no dates."""
    if not one.index.is_unique or not other.index.is_unique:
        return False
    if isinstance(one.index, pd.RangeIndex) and isinstance(other.index, pd.RangeIndex):
        shared = min(len(one), len(other))
        pairs = [(one.iloc[-shared:], other.iloc[-shared:]), (one[:shared], other[:shared])]
    elif one.index.dtype == other.index.dtype:
        pairs = [one.align(other, join="inner")]
    else:
        return False
    # Samples that do not overlap give no reason to think them different series.
    return any(_are_close(a.to_numpy(), b.to_numpy()) for a, b in pairs)


def _are_close(one: np.ndarray, other: np.ndarray) -> bool:
    return bool((np.isclose(one, other, rtol=1e-9, atol=0) | np.isnan(one + other)).all())
