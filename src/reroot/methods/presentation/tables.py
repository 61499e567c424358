"""Gather results in one table."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from reroot import markup
from reroot.distributions.law import LEVELS
from reroot.errors import RerootError

if TYPE_CHECKING:
    from reroot.methods.results import Result

STARS_NOTE = "*, ** and *** reject the test's null at the 10%, 5% and 1% levels."
_DIFFERENCES = ("", "Δ", "Δ²")


def to_frame(results: "Result | Iterable[Result]") -> pd.DataFrame:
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


def to_latex(results: "Result | Iterable[Result]") -> str:
    r"""Write results as one booktabs table, one to a row.

    pandas leaves a series its name when it is differenced or logged. Where the table holds both,
    the one that was derived is named so.

    Examples
    --------
    >>> import numpy as np, reroot
    >>> y = np.random.default_rng(0).standard_normal(200).cumsum()
    >>> print(reroot.to_latex([reroot.adf(y), reroot.kpss(y)]).splitlines()[0])
    \begin{tabular}{llllrrrr}
    """
    listed = _listed(results)
    head = ["Series", "Test", "Terms", "Sample", "Lags", "Statistic", "5% value", "p-value"]
    rows = []
    for name, result in zip(_names(listed), listed, strict=True):
        values = result.to_dict()
        words = [name, result.title.removesuffix(" test"), result.deterministic]
        words += [f"{values['start']} to {values['end']}", str(result.lags)]
        numbers = [decimal(result.critical_values["5%"]), probability(result.pvalue)]
        statistic = latex_marked(decimal(result.stat), stars(result.pvalue))
        rows.append([*map(markup.latex, words), statistic, *map(markup.latex, numbers)])
    return tabular("llllrrrr", [latex_row(map(markup.latex, head))], rows, [STARS_NOTE])


def stars(pvalue: float) -> str:
    return "*" * sum(pvalue <= level for level in LEVELS)


def decimal(number: float, digits: int = 3) -> str:
    return f"{number:z.{digits}f}".replace("-", "−")


def probability(pvalue: float) -> str:
    return "<0.001" if pvalue < 0.001 else decimal(pvalue)


def latex_marked(number: str, marks: str) -> str:
    return markup.latex(number) + (f"$^{{{marks}}}$".replace("†", r"\dagger") if marks else "")


def latex_row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def tabular(columns: str, head: list[str], rows: list[list[str]], notes: list[str]) -> str:
    """Lay out cells that are LaTeX already, above notes that are plain text."""
    across = rf"\multicolumn{{{len(columns)}}}{{l}}"
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", *head, r"\midrule"]
    lines += [*map(latex_row, rows), r"\bottomrule"]
    lines += [latex_row([rf"{across}{{\footnotesize {markup.latex(note)}}}"]) for note in notes]
    return "\n".join([*lines, r"\end{tabular}", ""])


def _listed(results: "Result | Iterable[Result]") -> "list[Result]":
    listed = list(results) if isinstance(results, Iterable) else [results]
    if not listed or not all(hasattr(result, "pvalue_at") for result in listed):
        raise RerootError(
            "There is nothing to tabulate.", "Pass a list of results of reroot's tests."
        )
    return listed


def _names(results: "list[Result]") -> list[str]:
    """Tell series of one name apart: by how one derives from another, or else by a number."""
    series = [result.series for result in results]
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


def _derivation(derived: pd.Series, source: pd.Series) -> str:
    forms = {"": source} | ({"log ": np.log(source)} if (source > 0).all() else {})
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
    return any(np.allclose(a, b, rtol=1e-9, atol=0) for a, b in pairs)
