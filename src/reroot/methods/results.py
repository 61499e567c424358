"""What a test returns."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import numpy as np
import pandas as pd

from reroot.distributions.bootstrap import BootstrapLaw
from reroot.distributions.law import LEVELS, Law
from reroot.errors import RerootError
from reroot.methods.arguments.exclusion import date_at
from reroot.methods.arguments.observed import Observed
from reroot.methods.assumptions.doubts import Caution
from reroot.methods.presentation import plots, tables
from reroot.methods.presentation.summaries import Summary
from reroot.methods.regressions import Regression
from reroot.tables.numbers import p_equals, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class CriticalValues(Mapping[str, float]):
    """A read-only mapping from "1%", "5%" and "10%" to the critical values."""

    def __init__(self, law: Law) -> None:
        self._values = {f"{level:.0%}": law.critical_value(level) for level in LEVELS}

    def __getitem__(self, level: str) -> float:
        return self._values[level]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


@dataclass(frozen=True)
class FitDetails:
    """What a result was computed from."""

    series: Observed
    law: Law
    regression: Regression
    fitted: np.ndarray | None = None
    break_row: int | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """The outcome of a test. Printing it gives the hypotheses and the decision in words.

    Attributes
    ----------
    stat, pvalue : float
    critical_values : Mapping
        By level: ``"1%"``, ``"5%"`` and ``"10%"``.
    nobs : int
        Rows of the regression.
    lags : int
        Lagged differences, or the bandwidth of KPSS. `lag_rule` says how they were chosen.
    start, end, break_date
        Dates as in the input's index, or 0-based positions in undated input.
    asymptotic : bool
        Whether the p-value comes from the limit law.
    pvalue_method : {"table", "exact", "asymptotic", "bootstrap"}
    interpolated : int
        How many values of the series were filled in.
    excluded : tuple of pairs
        The first and last date of each span that `exclude` bridged or left out. `exclusion` says
        which it did, in a sentence.
    warnings : tuple of str
        Reasons for caution, each also raised as a `RerootWarning`.
    """

    null: ClassVar[str] = "has a unit root"
    alternative: ClassVar[str] = "is stationary around its deterministic terms"
    finite_sample_law: ClassVar[str] = "table"
    uses_bridges: ClassVar[bool] = True

    method: str
    title: str
    stat: float
    pvalue: float
    critical_values: Mapping[str, float]
    nobs: int
    lags: int
    lag_rule: str
    deterministic: str
    asymptotic: bool
    warnings: tuple[Caution, ...] = ()
    _fit_details: FitDetails = field(compare=False)

    @property
    def name(self) -> str:
        return self._fit_details.series.name

    @property
    def pvalue_method(self) -> str:
        if isinstance(self._fit_details.law, BootstrapLaw):
            return "bootstrap"
        return "asymptotic" if self.asymptotic else self.finite_sample_law

    @property
    def interpolated(self) -> int:
        return self._fit_details.series.interpolated

    @property
    def excluded(self) -> tuple[tuple[Any, Any], ...]:
        return self._fit_details.series.excluded

    @property
    def exclusion(self) -> str:
        return self._fit_details.series.exclusion_in_words(bridges_are_used=self.uses_bridges)

    @property
    def start(self) -> Any:
        return self._fit_details.series.labels[0]

    @property
    def end(self) -> Any:
        return self._fit_details.series.labels[-1]

    @property
    def break_date(self) -> Any:
        """The first observation of the new regime, or None."""
        row = self._fit_details.break_row
        return None if row is None else self._fit_details.series.labels[row]

    @property
    def series(self) -> pd.Series:
        """The sample that was tested."""
        return self._dated(self._fit_details.series.values, self.name)

    @property
    def fitted_trend(self) -> pd.Series | None:
        """The deterministic terms as fitted to the series; None in a likelihood-ratio test."""
        fitted = self._fit_details.fitted
        return None if fitted is None else self._dated(fitted, "fitted trend")

    @property
    def residuals(self) -> pd.Series:
        fit = self._fit_details.regression
        return self._dated(fit.residuals, "residual", fit.first_row).dropna()

    @property
    def regression(self) -> pd.DataFrame:
        """The fitted coefficients, with their standard errors and ratios."""
        fit = self._fit_details.regression
        table = pd.DataFrame({"coefficient": fit.coefficients, "se": fit.errors}, index=fit.names)
        return table.assign(t=table.coefficient / table.se)

    def pvalue_at(self, statistic: float) -> float:
        """Return the p-value that another value of the statistic would have."""
        return self._fit_details.law.pvalue(statistic)

    def to_dict(self) -> dict[str, Any]:
        """Return the result in plain types, ready for JSON. What does not apply is left out."""
        line = self._fit_details.series.timeline
        rows = {"start": 0, "end": -1, "break_date": self._fit_details.break_row}
        values = {
            "method": self.method,
            "name": self.name,
            **{f.name: getattr(self, f.name) for f in fields(self) if not f.name.startswith("_")},
            **{key: date_at(line, row) for key, row in rows.items() if row is not None},
            "pvalue_method": self.pvalue_method,
            "interpolated": self.interpolated,
            "excluded": self.excluded or None,
            "exclusion": self.exclusion or None,
        }
        return in_plain_types({key: value for key, value in values.items() if value is not None})

    def to_frame(self) -> pd.DataFrame:
        return tables.to_frame([self])

    def to_latex(self) -> str:
        return tables.to_latex([self])

    def summary(self) -> Summary:
        """Return what printing the result gives, and the fitted regression below it."""
        fit = self.regression.to_string(float_format="{:.4g}".format)
        return Summary(self._heading, self._lines(), fit)

    def plot(self) -> "Figure":
        """Draw the series with its trend, and the null law with the rejection region shaded."""
        return plots.draw(self, plots.new_figure())

    def __repr__(self) -> str:
        return repr(Summary(self._heading, self._lines()))

    def __str__(self) -> str:
        """Return the summary, or one line of it for a cell of `df.apply(reroot.adf)`."""
        if not is_printed_by_pandas():
            return repr(self)
        decision = "rejected" if self.pvalue <= 0.05 else "not rejected"
        line = f"{self.stat:.2f}, {p_equals(self.pvalue)}, {decision}"
        return f"{line}, warned" if self.warnings else line

    def _repr_html_(self) -> str:
        return Summary(self._heading, self._lines())._repr_html_()

    @property
    def _heading(self) -> str:
        return f"{self.title} of {self.name}"

    def _lines(self) -> list[tuple[str, str]]:
        series, row = self._fit_details.series, self._fit_details.break_row
        critical = ", ".join(
            f"{value:.4g} ({level})" for level, value in self.critical_values.items()
        )
        decision = "Reject the null" if self.pvalue <= 0.05 else "Do not reject the null"
        sample = f"{series.text(0)} to {series.text(-1)}, {self.nobs} rows in the regression"
        if series.interpolated:
            sample += f", {series.interpolated} interpolated"
        law = "asymptotic" if self.asymptotic else "for this sample size"
        if isinstance(self._fit_details.law, BootstrapLaw):
            law = f"from {self._fit_details.law.draws:,} bootstrap draws"
        return [
            ("Null", f"{self.name} {self.null}"),
            ("Alternative", f"{self.name} {self.alternative}"),
            ("Decision", f"{decision} at the 5% level"),
            ("Statistic", f"{self.stat:.4f}"),
            ("p-value", f"{significant(self.pvalue)} ({law})"),
            ("Critical values", critical),
            ("Lags", f"{self.lags} ({self.lag_rule})"),
            ("Deterministic", self.deterministic),
            *([] if row is None else [("Break", f"new regime from {series.text(row)}")]),
            ("Sample", sample),
            *([("Excluded", self.exclusion)] if self.exclusion else []),
            *self._details(),
            *(("Warning", warning) for warning in self.warnings),
        ]

    def _details(self) -> list[tuple[str, str]]:
        return []

    def _dated(self, values: np.ndarray, name: str, first: int = 0) -> pd.Series:
        index = self._fit_details.series.labels[first : first + len(values)]
        return pd.Series(values, index=index, name=name, copy=True)


Kind = TypeVar("Kind", bound=Result)


def result_of(kind: type[Kind], stat: float, details: FitDetails, **others: Any) -> Kind:
    """Build a result. The `others` are the fields that do not follow from the law and the fit."""
    if not np.isfinite(stat):
        raise RerootError(
            f"The test of {details.series.name} has no finite statistic, because its "
            "regression is nearly singular.",
            "Use fewer lags or covariates.",
        )
    return kind(
        stat=stat,
        pvalue=details.law.pvalue(stat),
        critical_values=CriticalValues(details.law),
        nobs=int(np.count_nonzero(np.isfinite(details.regression.residuals))),
        _fit_details=details,
        **others,
    )


def is_printed_by_pandas() -> bool:
    """Say if pandas called the `__str__` that asks. It has no hook for the text of a cell."""
    caller = sys._getframe(1).f_back
    return caller is not None and caller.f_globals.get("__name__") == "pandas.io.formats.printing"


def bootstrap_statistics(result: Result) -> np.ndarray:
    """Return the statistics of the bootstrap's draws, which are none without a bootstrap."""
    law = result._fit_details.law
    return law.statistics if isinstance(law, BootstrapLaw) else np.empty(0)


def in_plain_types(value: Any) -> Any:
    """Convert a value to the types that JSON has: dict, list, str, int, float, bool and None."""
    if isinstance(value, Mapping):
        return {str(key): in_plain_types(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return [in_plain_types(each) for each in value]
    if isinstance(value, str):
        return str(value)  # a message is a subclass, which remembers its options
    return value.item() if isinstance(value, np.generic) else value
