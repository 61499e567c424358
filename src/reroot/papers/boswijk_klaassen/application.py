"""Boswijk and Klaassen's Table 2 and Figures 2-3."""

from dataclasses import dataclass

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
    starred,
    table,
    tested,
)
from reroot.methods.likelihood_ratio import GarchResult, Phi1Result, garch_lr, phi1
from reroot.papers.boswijk_klaassen.real_rates import CURRENCIES

_SECTION = "Real exchange rates"
_LOWER: tuple[Target, ...] = ("quarterly", "monthly", "weekly")
_ROWS = cross(
    as_panels(axis("currency", CURRENCIES)),
    axis("frequency", {name: name.title() for name in (*_LOWER, "daily")}),
)
_CORRELOGRAM_LAGS = range(1, 51)


@dataclass(frozen=True)
class _Tests:
    linear: Phi1Result
    garch: GarchResult

    @property
    def pretest(self) -> Cell:
        """Test GARCH-t against Gaussian i.i.d. errors. χ²(3) is conservative on a boundary."""
        residuals = self.linear.residuals.to_numpy()
        gaussian = -len(residuals) / 2 * (np.log(2 * np.pi * np.mean(residuals**2)) + 1)
        ratio = max(2 * (self.garch.loglik - gaussian), 0.0)
        return starred(ratio, float(chdtrc(3, ratio)), (0.05,))


def exhibits(panels: Panels) -> Exhibits:
    rates = {currency: panel[currency] for currency, panel in panels.items()}
    tests: dict[tuple[str, str], _Tests] = {}
    for currency, daily in rates.items():
        for frequency in (*_LOWER, None):
            y = aggregate(daily, frequency, "last") if frequency else daily
            tests[currency, frequency or "daily"] = _Tests(phi1(y), garch_lr(y))
    returns = {currency: 100 * rate.diff().dropna() for currency, rate in rates.items()}
    return [
        _rates_figure(rates),
        _returns_figure(returns),
        _kurtosis_table(returns),
        _main_table(tests, rates),
        _split_table(tests),
    ]


def _main_table(tests: dict[tuple[str, str], _Tests], rates: dict[str, pd.Series]) -> Table:
    def value(currency: str, frequency: str, stat: str) -> Value:
        if (found := tests.get((currency, frequency))) is None:
            return None
        if stat == "p_phi1":
            return tested(found.linear, value=found.linear.pvalue)
        if not found.pretest.stars:
            return None
        fit = found.garch
        estimates: dict[str, Value] = {
            "p_lr": tested(fit, value=fit.pvalue),
            "gamma_x1000": 1000 * fit.gamma,
            "alpha": fit.alpha,
            "alpha_plus_beta": (fit.alpha or 0) + (fit.beta or 0),
            "nu": fit.nu,
        }
        return estimates[stat]

    spans = [
        f"{CURRENCIES[k]}: {len(rate):,} days, {timeline.span(rate.index)}."
        for k, rate in rates.items()
    ]
    estimates = {"gamma_x1000": "γ̂ × 1000", "alpha": "α̂", "alpha_plus_beta": "α̂ + β̂", "nu": "ν̂"}
    return table(
        "table2",
        "Unit-root p-values and estimates for the real exchange rates",
        _SECTION,
        stub=["Frequency"],
        rows=_ROWS,
        columns=cross(caption("p-values"), axis("stat", {"p_phi1": "Φ₁", "p_lr": "LR"}))
        + cross(caption("AR-GARCH-t estimates"), axis("stat", estimates)),
        value=value,
        digits=3,
        notes=["GARCH-t is shown where it beats Gaussian i.i.d. errors at the 5% level.", *spans],
        panels=CURRENCIES,
    )


def _split_table(tests: dict[tuple[str, str], _Tests]) -> Table:
    def value(currency: str, frequency: str, stat: str) -> Value:
        if (found := tests.get((currency, frequency))) is None:
            return None
        if stat == "pretest":
            return found.pretest
        return getattr(found.garch, stat) if found.pretest.stars else None

    parts = {"stat": "Total", "lr_intercept": "Intercept", "lr_gamma": "γ", "rho": "ρ̂"}
    unsettled = [f"{CURRENCIES[k[0]]}, {k[1]}" for k, t in tests.items() if not t.garch.converged]
    return table(
        "parts",
        "The pretest of GARCH-t, and the parts of the unit-root likelihood ratio",
        _SECTION,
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
    )


def _kurtosis_table(returns: dict[str, pd.Series]) -> Table:
    def value(currency: str, stat: str) -> Value:
        if currency not in returns:
            return None
        centred = returns[currency] - returns[currency].mean()
        return (centred**4).mean() / (centred**2).mean() ** 2

    return table(
        "text",
        "Kurtosis of the daily real returns",
        _SECTION,
        stub=["Currency"],
        rows=axis("currency", CURRENCIES),
        columns=axis("stat", {"kurtosis": "Kurtosis"}),
        value=value,
        digits=2,
        panels=CURRENCIES,
    )


def _rates_figure(rates: dict[str, pd.Series]) -> Figure:
    return Figure(
        name="figure2",
        title="Daily log real exchange rates against the US dollar",
        section=_SECTION,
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
        section=_SECTION,
        plots=plots,
        columns=3,
        shared_y=False,
        panels=tuple(CURRENCIES),
    )
