"""Boswijk and Klaassen's Table 2 and Figures 2-3."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from reroot import timeline
from reroot.data.panels.aggregation import Target, aggregate
from reroot.exhibits.chapters import Exhibits, Panels
from reroot.exhibits.figures import Curve, Figure, Plot, curve, density, over_time
from reroot.exhibits.tables import (
    Cell,
    Table,
    Value,
    as_panels,
    axis,
    caption,
    cross,
    probability,
    starred,
    table,
    tested,
)
from reroot.methods.likelihood.ratios import GarchResult, Phi1Result, garch_lr, phi1
from reroot.methods.persistence import half_life
from reroot.papers.boswijk_klaassen.real_rates import CURRENCIES

SECTION = "Real exchange rates"
FREQUENCIES = ("quarterly", "monthly", "weekly", "daily")
_ESTIMATES = {"gamma_x1000": "γ̂ × 1000", "alpha": "α̂", "alpha_plus_beta": "α̂ + β̂", "nu": "ν̂"}
TABLE2_COLUMNS = [
    *cross(caption("p-values"), axis("stat", {"p_phi1": "Φ₁", "p_lr": "LR"})),
    *cross(caption("AR-GARCH-t estimates"), axis("stat", _ESTIMATES)),
]
_ROWS = cross(
    as_panels(axis("currency", CURRENCIES)),
    axis("frequency", {name: name.title() for name in FREQUENCIES}),
)
_CORRELOGRAM_LAGS = range(1, 51)


@dataclass(frozen=True)
class Tests:
    """The tests of one real rate at one frequency: a row of Table 2."""

    linear: Phi1Result
    garch: GarchResult

    @classmethod
    def of(cls, rate: pd.Series) -> "Tests":
        return cls(phi1(rate), garch_lr(rate))

    @property
    def pretest(self) -> Cell:
        """Test GARCH-t against Gaussian i.i.d. errors. χ²(3) is conservative on a boundary."""
        residuals = self.linear.residuals.to_numpy()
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
    rates = {currency: panel[currency] for currency, panel in panels.items()}
    tests = {
        currency: {frequency: Tests.of(at_frequency(daily, frequency)) for frequency in FREQUENCIES}
        for currency, daily in rates.items()
    }
    return [
        _rates_figure(rates),
        _returns_figure({currency: 100 * rate.diff().dropna() for currency, rate in rates.items()}),
        _kurtosis_table(rates),
        _main_table(tests, rates),
        _split_table(tests),
        _half_life_table(rates),
    ]


def at_frequency(daily: pd.Series, frequency: str) -> pd.Series:
    """Return the rates at the end of each period."""
    return daily if frequency == "daily" else aggregate(daily, cast(Target, frequency), "last")


def kurtosis(rate: pd.Series) -> float:
    returns = rate.diff().dropna()
    centred = returns - returns.mean()
    return (centred**4).mean() / (centred**2).mean() ** 2


def _pvalue(result: Phi1Result) -> Cell:
    return replace(tested(result, value=result.pvalue), text=probability(result.pvalue).text)


def _main_table(tests: dict[str, dict[str, Tests]], rates: dict[str, pd.Series]) -> Table:
    def value(currency: str, frequency: str, stat: str) -> Value:
        return tests[currency][frequency].entry(stat) if currency in tests else None

    spans = [
        f"{CURRENCIES[k]}: {len(rate):,} days, {timeline.span(rate.index)}."
        for k, rate in rates.items()
    ]
    return table(
        "table2",
        "Unit-root p-values and estimates for the real exchange rates",
        SECTION,
        stub=["Frequency"],
        rows=_ROWS,
        columns=TABLE2_COLUMNS,
        value=value,
        digits=3,
        notes=["GARCH-t is shown where it beats Gaussian i.i.d. errors at the 5% level.", *spans],
        panels=CURRENCIES,
    )


def _split_table(tests: dict[str, dict[str, Tests]]) -> Table:
    def value(currency: str, frequency: str, stat: str) -> Value:
        if currency not in tests:
            return None
        found = tests[currency][frequency]
        if stat == "pretest":
            return found.pretest
        return getattr(found.garch, stat) if found.pretest.stars else None

    parts = {"stat": "Total", "lr_intercept": "Intercept", "lr_gamma": "γ", "rho": "ρ̂"}
    unsettled = [
        f"{CURRENCIES[currency]}, {frequency}"
        for currency, by_frequency in tests.items()
        for frequency, found in by_frequency.items()
        if not found.garch.converged
    ]
    return table(
        "parts",
        "The pretest of GARCH-t, and the parts of the unit-root likelihood ratio",
        SECTION,
        stub=["Frequency"],
        rows=_ROWS,
        columns=cross(caption(""), axis("stat", {"pretest": "Pretest"}))
        + cross(caption("Unit-root LR"), axis("stat", parts)),
        value=value,
        digits=2,
        notes=[
            "The pretest is the LR statistic of GARCH-t against Gaussian i.i.d. errors; * marks "
            "the 5% level of χ²(3). The unit-root null is m = γ = 0. The intercept's part comes "
            "from freeing m, and only the rest, from freeing γ, bears on mean reversion.",
            *(f"The fit did not converge: {name}." for name in unsettled),
        ],
        panels=CURRENCIES,
        role="addition",
    )


def _half_life_table(rates: dict[str, pd.Series]) -> Table:
    found = {currency: half_life(at_frequency(rate, "monthly")) for currency, rate in rates.items()}
    years = {"estimate": "Estimate", "lower": "Lower", "upper": "Upper"}

    def value(currency: str, stat: str) -> Value:
        if currency not in found:
            return None
        return getattr(found[currency], stat) / (12 if stat in years else 1)

    return table(
        "half_lives",
        "Half-lives of the real exchange rates",
        SECTION,
        stub=["Currency"],
        rows=axis("currency", CURRENCIES),
        columns=cross(
            caption("Monthly autoregression"), axis("stat", {"lags": "Lags", "root": "Root"})
        )
        + cross(caption("Half-life in years, 90% interval"), axis("stat", years)),
        value=value,
        digits={"lags": 0, "root": 3, "": 1},
        notes=[
            "Not in the paper. From end-of-month rates, with a constant and lagged differences "
            "chosen by BIC. The estimate is median-unbiased, and the interval comes from a grid "
            "bootstrap. At a root of one or more, a shock never halves, and the half-life is ∞."
        ],
        panels=CURRENCIES,
        role="addition",
    )


def _kurtosis_table(rates: dict[str, pd.Series]) -> Table:
    return table(
        "text",
        "Kurtosis of the daily real returns",
        SECTION,
        stub=["Currency"],
        rows=axis("currency", CURRENCIES),
        columns=axis("stat", {"kurtosis": "Kurtosis"}),
        value=lambda currency, stat: kurtosis(rates[currency]) if currency in rates else None,
        digits=2,
        panels=CURRENCIES,
    )


def _rates_figure(rates: dict[str, pd.Series]) -> Figure:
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
