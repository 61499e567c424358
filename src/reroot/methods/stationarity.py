"""Stationarity tests. Their null is stationarity, and they reject for high statistics."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reroot import dates
from reroot.distributions.law import Law
from reroot.distributions.quadratic_forms import LIMIT_LENGTH, RatioLaw, exact_law, split_law
from reroot.errors import RerootError
from reroot.kernels import long_run, stationarity
from reroot.methods import inputs, options, regressions, spacing
from reroot.methods.inputs import Observed
from reroot.methods.options import Missing, Trend
from reroot.methods.results import Result, Workings, announce, verdict


@dataclass(frozen=True, kw_only=True, repr=False)
class StationarityResult(Result):
    null: ClassVar[str] = "is stationary around its deterministic terms"
    alternative: ClassVar[str] = "has a random-walk component (a unit root)"
    finite_sample_law: ClassVar[str] = "exact"


def lbi(
    y: ArrayLike,
    *,
    kind: Literal["stock", "flow"] = "stock",
    trend: Trend = "c",
    intervals: ArrayLike | None = None,
    break_date: Any = None,
    seasonal: bool = False,
    variant: Literal["standard", "exact", "split", "aggregated"] = "standard",
    missing: Missing = "raise",
    asymptotic: bool = False,
) -> StationarityResult:
    """Locally best invariant stationarity test for a stock or a flow, at any spacing.

    The p-value is exact for Gaussian errors without serial correlation. For serially correlated,
    regularly spaced data use `kpss`.

    Parameters
    ----------
    y : Series or sequence
    kind : {"stock", "flow"}
        A stock is measured at an instant, and a gap in it is irregular spacing. A flow is the
        total over its interval.
    trend : {"n", "c", "ct"}
    intervals : sequence, optional
        For each observation, its time less that of the one before. By default they come from
        the dates, in calendar periods, scaled so that the longest is 1.
    break_date : date or int, optional
        The first observation after a level shift; a 0-based position in undated input.
    seasonal : bool
        Remove a dummy for each month or quarter.
    variant : {"standard", "exact", "split", "aggregated"}
        L_S or L_F*; L_F for a flow; the sum of the statistics before and after a change of
        frequency; or the statistic of the data aggregated to the longest interval.
    missing, asymptotic
        As in `adf`.

    Returns
    -------
    Result

    References
    ----------
    Busetti and Taylor (2004), equations (3.2), (3.6), (3.7) and (5.4).

    Examples
    --------
    >>> import reroot
    >>> from statsmodels.datasets import nile
    >>> flow = nile.load().data.set_index("year").volume
    >>> round(reroot.lbi(flow, kind="flow", break_date=1899).stat, 3)
    0.089
    """
    options.one_of("kind", kind, ("stock", "flow"))
    options.one_of("variant", variant, ("standard", "exact", "split", "aggregated"))
    flow = kind == "flow"
    series, deltas = spacing.observe(y, intervals, missing, flow=flow)
    if variant == "aggregated":
        series = spacing.aggregate(series, deltas, flow=flow)
        deltas = np.ones(len(series))
    terms = _Terms.checked(series, trend, break_date, seasonal, asymptotic)

    law: Law
    if variant == "split":
        if seasonal or break_date is not None:
            raise RerootError("variant='split' takes no break_date or seasonal. Use 'standard'.")
        first = spacing.first_part(deltas)
        statistic = stationarity.split_statistic(series.values[None], first, trend)[0]
        parts = series[:first], series[first:]
        regression = _joined([terms.fit(part, np.ones(len(part)), flow=False) for part in parts])
        law = split_law(None if asymptotic else (first, len(series) - first), trend)
    else:
        regression = terms.fit(series, deltas, flow=flow)
        design = terms.design(deltas, flow=flow, exact=flow and variant == "exact")
        statistic = design.statistic(series.values[None])[0]
        law = terms.limit_law(deltas, flow=flow) if asymptotic else exact_law(design)
    fitted = series.values - regression.residuals
    return StationarityResult(
        **verdict(statistic, Workings(series, law, regression, fitted, terms.break_row)),
        method="lbi",
        title=f"LBI {kind} test" if variant == "standard" else f"LBI {kind} ({variant}) test",
        nobs=len(series),
        lags=0,
        lag_rule="the test has none",
        deterministic=terms.text,
        asymptotic=bool(asymptotic),
    )


def kpss(
    y: ArrayLike,
    *,
    trend: Trend = "c",
    lags: int | Literal["auto"] = "auto",
    break_date: Any = None,
    seasonal: bool = False,
    missing: Missing = "raise",
    asymptotic: bool = False,
) -> StationarityResult:
    """KPSS stationarity test: `lbi` for regular data, with a long-run variance.

    The p-value comes from the exact law of the statistic without lags, for these deterministic
    terms and this sample size.

    Parameters
    ----------
    y : Series or sequence
    lags : int or "auto"
        The bandwidth of the Bartlett kernel; by default that of Hobijn, Franses and Ooms.
    trend, break_date, seasonal, missing, asymptotic
        As in `lbi`.

    Returns
    -------
    Result

    References
    ----------
    Kwiatkowski, Phillips, Schmidt and Shin (1992), as used in Busetti and Taylor (2004), 4.4.

    Examples
    --------
    >>> import reroot
    >>> from statsmodels.datasets import nile
    >>> reroot.kpss(nile.load().data.volume).pvalue < 0.01
    True
    """
    bandwidth = options.count_or("lags", lags, ("auto",))
    series = inputs.univariate(y, missing)
    regressions.refuse_line(series)
    length, deltas = len(series), np.ones(len(series))
    terms = _Terms.checked(series, trend, break_date, seasonal, asymptotic)
    regression, design = terms.fit(series, deltas, flow=False), terms.design(deltas, flow=False)
    residuals = regression.residuals
    used = long_run.hobijn_lags(residuals) if isinstance(bandwidth, str) else bandwidth
    if used >= length:
        raise RerootError(
            f"{length} observations are too few for lags={used}. "
            f"The largest lag that fits is {length - 1}."
        )
    correction = long_run.bartlett_variance(residuals, 0) / long_run.bartlett_variance(
        residuals, used
    )
    law = terms.limit_law(deltas, flow=False) if asymptotic else exact_law(design)
    workings = Workings(series, law, regression, series.values - residuals, terms.break_row)
    caution = (
        f"The p-value does not allow for the lags, and {used} lags in {length} observations can "
        "make the test reject too often. Use fewer lags, or a longer sample."
    )
    result = StationarityResult(
        warnings=(caution,) * (used > length / 10),
        **verdict(design.statistic(series.values[None])[0] * correction, workings),
        method="kpss",
        title="KPSS test",
        nobs=length,
        lags=used,
        lag_rule="Hobijn-Franses-Ooms bandwidth" if bandwidth == "auto" else "given",
        deterministic=terms.text,
        asymptotic=bool(asymptotic),
    )
    return announce(result)


@dataclass(frozen=True)
class _Terms:
    """The deterministic terms: the trend, and named dummies for a level shift and the seasons."""

    trend: str
    break_row: int | None
    seasons: dict[str, np.ndarray]

    @classmethod
    def checked(
        cls, series: Observed, trend: str, break_date: Any, seasonal: bool, asymptotic: bool
    ) -> "_Terms":
        options.one_of("trend", trend, options.TRENDS)
        options.flags(seasonal=seasonal, asymptotic=asymptotic)
        if trend == "n" and (seasonal or break_date is not None):
            raise RerootError("seasonal and break_date need a constant. Use trend='c' or 'ct'.")
        row = None if break_date is None else series.row_of_break(break_date)
        return cls(trend, row, _seasons(series) if seasonal else {})

    @property
    def text(self) -> str:
        extras = ["level shift"] * (self.break_row is not None)
        extras += ["seasonal dummies"] * bool(self.seasons)
        return ", ".join([options.TRENDS[self.trend], *extras])

    def dummies(self, length: int) -> dict[str, np.ndarray]:
        if self.break_row is None:
            return self.seasons
        return {"level shift": np.arange(length) >= self.break_row, **self.seasons}

    def design(self, deltas: np.ndarray, *, flow: bool, exact: bool = False) -> stationarity.Design:
        dummies = list(self.dummies(len(deltas)).values())
        return stationarity.design(
            deltas, flow=flow, trend=self.trend, dummies=dummies, exact=exact
        )

    def limit_law(self, deltas: np.ndarray, *, flow: bool) -> RatioLaw:
        """Seasonal dummies vanish in the limit (Phillips and Jin 2002)."""
        times = math.ceil(LIMIT_LENGTH / len(deltas))
        dense = _Terms(self.trend, self.break_row and self.break_row * times, {})
        return exact_law(dense.design(deltas.repeat(times), flow=flow)).limit()

    def fit(self, series: Observed, deltas: np.ndarray, *, flow: bool) -> regressions.Regression:
        """Fit the terms, with residuals in the units of the series."""
        regressions.refuse_constant(series)
        if np.ptp(deltas) == 0:
            regressions.refuse_line(series)
        dummies = self.dummies(len(series))
        terms, scale = stationarity.regressors(deltas, flow, self.trend, list(dummies.values()))
        if len(series) < len(terms) + 3:
            raise RerootError(
                f"{len(series)} observations are too few for {len(terms)} deterministic terms. "
                "Use a longer sample, or fewer terms."
            )
        names = [*regressions.TERM_NAMES[: len(terms) - len(dummies)], *dummies]
        fit = regressions.least_squares(series.name, names, terms, series.values / scale)
        regressions.refuse_deterministic(series, fit.residuals * scale)
        return regressions.Regression(names, fit.coefficients, fit.errors, fit.residuals * scale)


def _seasons(series: Observed) -> dict[str, np.ndarray]:
    kind = dates.frequency(series.index)
    if kind not in ("monthly", "quarterly"):
        raise RerootError(
            f"seasonal=True needs monthly or quarterly dates, and {series.name} is {kind}. "
            "Give it such an index, or leave out seasonal."
        )
    index: pd.PeriodIndex = series.index
    word, seasons = ("month", index.month) if kind == "monthly" else ("quarter", index.quarter)
    return {f"{word} {season}": np.asarray(seasons == season) for season in np.unique(seasons)[1:]}


def _joined(parts: list[regressions.Regression]) -> regressions.Regression:
    return regressions.Regression(
        [f"{name}, part {k + 1}" for k, part in enumerate(parts) for name in part.names],
        np.concatenate([part.coefficients for part in parts]),
        np.concatenate([part.errors for part in parts]),
        np.concatenate([part.residuals for part in parts]),
    )
