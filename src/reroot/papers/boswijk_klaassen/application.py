"""Boswijk and Klaassen's Table 2 and Figures 2-3."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, cast

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from reroot.data.panels.aggregation import Target, aggregate
from reroot.exhibits import pandemic
from reroot.exhibits.chapters import Exhibits, Panels, SeriesByPanel
from reroot.exhibits.figures import Curve, Figure, Plot, curve, density, over_time
from reroot.exhibits.tables import (
    Cell,
    Heading,
    Table,
    Value,
    as_panels,
    axis,
    caption,
    coordinates,
    cross,
    probability,
    sample_note,
    starred,
    table,
    tested,
)
from reroot.methods.arguments.exclusion import Window
from reroot.methods.likelihood.ratios import GarchResult, Phi1Result, garch_lr, phi1
from reroot.methods.persistence import HalfLife, half_life
from reroot.papers.boswijk_klaassen.real_rates import CURRENCIES

SECTION, NULL = "Real exchange rates", "a unit root"
LOW, HIGH = ("quarterly", "monthly"), ("weekly", "daily")  # frequencies
_ESTIMATES = {"gamma_x1000": "γ̂ × 1000", "alpha": "α̂", "alpha_plus_beta": "α̂ + β̂", "nu": "ν̂"}
TABLE2_COLUMNS = [
    *cross(caption("p-values"), axis("stat", {"p_phi1": "Φ₁", "p_lr": "LR"})),
    *cross(caption("AR-GARCH-t estimates"), axis("stat", _ESTIMATES)),
]
_ROWS = cross(
    as_panels(axis("currency", CURRENCIES)),
    axis("frequency", {name: name.title() for name in LOW + HIGH}),
)
_CORRELOGRAM_LAGS = range(1, 51)
_BRIDGED_OR_LEFT_OUT = "is bridged by a straight line for Φ₁, and left out of the GARCH-t fit"


@dataclass(frozen=True)
class Tests:
    """The tests of one real rate at one frequency: a row of Table 2."""

    linear: Phi1Result
    garch: GarchResult

    @classmethod
    def of(cls, rate: pd.Series, exclude: Window | None = None) -> "Tests":
        return cls(phi1(rate, exclude=exclude), garch_lr(rate, exclude=exclude))

    @property
    def pretest(self) -> Cell:
        """Test GARCH-t against Gaussian i.i.d. errors. χ²(3) is conservative on a boundary."""
        residuals = self.linear.residuals.loc[self.garch.residuals.index].to_numpy()
        gaussian = -len(residuals) / 2 * (np.log(2 * np.pi * np.mean(residuals**2)) + 1)
        ratio = max(2 * (self.garch.loglik - gaussian), 0.0)
        return starred(ratio, float(chdtrc(3, ratio)), (0.05,))

    def entry(self, stat: str) -> Value:
        if stat == "p_phi1":
            return _pvalue(self.linear)
        if not self.pretest.stars:
            return None
        fit = self.garch
        entries: dict[str, Value] = {
            "p_lr": _pvalue(fit),
            "gamma_x1000": 1000 * fit.gamma,
            "alpha": fit.alpha,
            "alpha_plus_beta": (fit.alpha or 0) + (fit.beta or 0),
            "nu": fit.nu,
        }
        return entries[stat]


def exhibits(panels: Panels) -> Exhibits:
    rates = SeriesByPanel(panels)

    @cache
    def tests(currency: str, frequency: str, **at: str) -> Tests:
        return Tests.of(at_frequency(rates[currency], frequency), pandemic.exclude(at))

    return [
        _rates_figure(rates),
        _returns_figure({currency: 100 * rate.diff().dropna() for currency, rate in rates.items()}),
        _kurtosis_table(rates),
        _main_table(tests, rates),
        _split_table(tests, rates),
        _half_life_table(rates),
    ]


def table_of_rates(
    rates: SeriesByPanel, name: str, title: str, notes: Iterable[str] = (), **layout: Any
) -> Table:
    """Return a table of all three rates, whose first note gives their samples."""
    samples = sample_note({CURRENCIES[currency]: rate for currency, rate in rates.items()})
    return table(name, title, SECTION, notes=[*samples, *notes], panels=CURRENCIES, **layout)


def at_frequency(daily: pd.Series, frequency: str) -> pd.Series:
    """Return the rates at the end of each period."""
    return daily if frequency == "daily" else aggregate(daily, cast(Target, frequency), "last")


def kurtosis(rate: pd.Series) -> float:
    returns = rate.diff().dropna()
    centred = returns - returns.mean()
    return (centred**4).mean() / (centred**2).mean() ** 2


def _pvalue(result: Phi1Result) -> Cell:
    return replace(tested(result, value=result.pvalue), text=probability(result.pvalue).text)


def _with_and_without(rows: list[Heading], rates: SeriesByPanel) -> list[Heading]:
    return pandemic.with_and_without(rows, lambda currency, **_: rates.get(currency))


def _main_table(tests: Callable[..., Tests], rates: SeriesByPanel) -> Table:
    rows = _with_and_without(_ROWS, rates)
    return table_of_rates(
        rates,
        "table2",
        "Unit-root p-values and estimates for the real exchange rates",
        stub=["Frequency"],
        rows=rows,
        columns=TABLE2_COLUMNS,
        value=lambda stat, **row: tests(**row).entry(stat),
        digits=3,
        notes=[
            "Φ₁ is Dickey and Fuller's F-test, and LR the likelihood-ratio test with GARCH and t "
            "errors. The second is shown where its model fits better than Gaussian errors of "
            "constant variance, at the 5% level. A negative γ means reversion to the mean, α + β "
            "is the persistence of volatility, and a small ν means fat tails.",
            *pandemic.note(rows, _BRIDGED_OR_LEFT_OUT),
        ],
        null=NULL,
    )


def _split_table(tests: Callable[..., Tests], rates: SeriesByPanel) -> Table:
    def value(stat: str, **row: str) -> Value:
        found = tests(**row)
        if stat == "pretest":
            return found.pretest
        return getattr(found.garch, stat) if found.pretest.stars else None

    parts = {"stat": "Total", "lr_intercept": "Intercept", "lr_gamma": "γ", "rho": "ρ̂"}
    rows = _with_and_without(_ROWS, rates)
    unsettled = [
        f"The fit did not converge: {row.panel}, {at['frequency']}."
        for row in rows
        if (at := coordinates(row.key))["currency"] in rates and not tests(**at).garch.converged
    ]
    return table_of_rates(
        rates,
        "parts",
        "The pretest of GARCH-t, and the parts of the unit-root likelihood ratio",
        stub=["Frequency"],
        rows=rows,
        columns=cross(caption(""), axis("stat", {"pretest": "Pretest"}))
        + cross(caption("Unit-root LR"), axis("stat", parts)),
        value=value,
        digits=2,
        notes=[
            "The pretest is the LR statistic of GARCH-t against Gaussian i.i.d. errors; * marks "
            "the 5% level of χ²(3). The unit-root null is m = γ = 0. The intercept's part comes "
            "from freeing m, and only the rest, from freeing γ, bears on mean reversion. ρ̂ is the "
            "correlation between the errors and their scores.",
            *pandemic.note(rows, "is left out"),
            *unsettled,
        ],
        role="addition",
        null="Gaussian errors of constant variance",
    )


def _half_life_table(rates: SeriesByPanel) -> Table:
    years = {"estimate": "Estimate", "lower": "Lower", "upper": "Upper"}

    @cache
    def found(currency: str, **at: str) -> HalfLife:
        return half_life(at_frequency(rates[currency], "monthly"), exclude=pandemic.exclude(at))

    def value(stat: str, **row: str) -> Value:
        return getattr(found(**row), stat) / (12 if stat in years else 1)

    rows = _with_and_without(axis("currency", CURRENCIES), rates)
    return table_of_rates(
        rates,
        "half_lives",
        "Half-lives of the real exchange rates",
        stub=["Currency"],
        rows=rows,
        columns=cross(
            caption("Monthly autoregression"), axis("stat", {"lags": "Lags", "root": "Root"})
        )
        + cross(caption("Half-life in years, 90% interval"), axis("stat", years)),
        value=value,
        digits={"lags": 0, "root": 3, "": 1},
        notes=[
            "The paper has no half-lives. These come from end-of-month rates, with a constant and "
            "lagged differences chosen by BIC. The estimate is median-unbiased, and the interval "
            "comes from a grid bootstrap. At a root of one or more, a shock never halves, and the "
            "half-life is ∞.",
            *pandemic.note(rows),
        ],
        role="addition",
    )


def _kurtosis_table(rates: SeriesByPanel) -> Table:
    return table_of_rates(
        rates,
        "text",
        "Kurtosis of the daily real returns",
        stub=["Currency"],
        rows=axis("currency", CURRENCIES),
        columns=axis("stat", {"kurtosis": "Kurtosis"}),
        value=lambda currency, stat: kurtosis(rates[currency]),
        digits=2,
    )


def _rates_figure(rates: SeriesByPanel) -> Figure:
    return Figure(
        name="figure2",
        title="Daily log real exchange rates against the US dollar",
        section=SECTION,
        plots=[
            Plot(CURRENCIES[k], "Year", "Log, less its mean", [over_time(k, rate - rate.mean())], 0)
            for k, rate in rates.items()
        ],
        panels=tuple(CURRENCIES),
    )


def _returns_figure(returns: dict[str, pd.Series]) -> Figure:
    def correlogram(label: str, values: pd.Series) -> Curve:
        return curve(label, _CORRELOGRAM_LAGS, map(values.autocorr, _CORRELOGRAM_LAGS))

    grid, plots = np.linspace(-3, 3, 121), []
    for currency, r in returns.items():
        normal = np.exp(-((grid - r.mean()) ** 2) / (2 * r.var())) / np.sqrt(2 * np.pi * r.var())
        name = CURRENCIES[currency]
        plots += [
            Plot(name, "Year", "Return (%)", [over_time("Returns", r)]),
            Plot(
                name,
                "Lag (days)",
                "Autocorrelation",
                [correlogram("Returns", r), correlogram("Squared", r**2)],
                0,
            ),
            Plot(
                name,
                "Return (%)",
                "Density",
                [density("Returns", r.to_numpy(), grid), curve("Normal", grid, normal)],
            ),
        ]
    return Figure(
        name="figure3",
        title="Daily real returns: graphs, correlograms and densities",
        section=SECTION,
        plots=plots,
        columns=3,
        shared_y=False,
        panels=tuple(CURRENCIES),
    )
