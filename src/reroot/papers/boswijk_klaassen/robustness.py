"""Do the decisions of Table 2 stand? With holidays filled, and with the yen's skewness allowed."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from reroot.exhibits.chapters import Exhibits, Panels, SeriesByPanel
from reroot.exhibits.robustness import STAGES, TOO_CLOSE, Decision, Robustness, until_clear
from reroot.exhibits.tables import (
    Table,
    Value,
    as_panels,
    axis,
    caption,
    cross,
    probability,
    sample_note,
    table,
)
from reroot.methods.likelihood.ratios import GarchResult, garch_lr, phi1
from reroot.papers.boswijk_klaassen.application import (
    HIGH,
    LOW,
    NULL,
    SECTION,
    TABLE2_COLUMNS,
    Tests,
    at_frequency,
    kurtosis,
    table_of_rates,
)
from reroot.papers.boswijk_klaassen.real_rates import CURRENCIES

_REJECTIONS = {"jpy": {"weekly": 0.10, "daily": 0.01}}  # of the GARCH-t test, in section 4
_MOST_DRAWS = {"weekly": 9_999, "daily": 1_999}  # long series are slow to resample
OTHER_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday")


def _garch_lr(rate: pd.Series, **options: Any) -> GarchResult:
    return _remembered(rate.to_numpy(float).tobytes(), **options)


@lru_cache(maxsize=8)  # two tables show the yen's bootstrap, which takes seconds
def _remembered(values: bytes, **options: Any) -> GarchResult:
    return garch_lr(np.frombuffer(values), **options)


def _resample(
    panels: Panels, exhibit: str, currency: str, frequency: str, stat: str, **options: Any
) -> float:
    test = phi1 if stat == "p_phi1" else _garch_lr
    return test(at_frequency(SeriesByPanel(panels)[currency], frequency), **options).pvalue


def _decision(currency: str, frequency: str, stat: str) -> Decision:
    level = _REJECTIONS.get(currency, {}).get(frequency) if stat == "p_lr" else None
    return Decision(
        group=CURRENCIES[currency],
        label=f"{'Φ₁' if stat == 'p_phi1' else 'LR'}, {frequency}",
        paper_rejects=level is not None,
        level=level or 0.05,
        exhibit="table2",
        where={"currency": currency, "frequency": frequency, "stat": stat},
        most_draws=_MOST_DRAWS.get(frequency, STAGES[-1]),
    )


ROBUSTNESS = Robustness(
    title="Do the decisions stand? Tests of a unit root in the real exchange rates",
    null=NULL,
    decisions=tuple(
        _decision(currency, frequency, stat)
        for currency in CURRENCIES
        for stat, frequencies in (("p_phi1", LOW + HIGH), ("p_lr", HIGH))
        for frequency in frequencies
    ),
    resample=_resample,
    panels=CURRENCIES,
    notes=(
        "The level is 5%, unless the paper rejects at another. It dismisses the daily mark's "
        "p-value of 0.074, since γ̂ is positive. The bootstrap of LR resamples the standardised "
        "residuals, and so keeps their skewness. Weekly series get at most "
        f"{_MOST_DRAWS['weekly']:,} draws, and daily ones {_MOST_DRAWS['daily']:,}.",
    ),
)


def sensitivities(panels: Panels) -> Exhibits:
    rates = SeriesByPanel(panels)
    return [_yen_table(rates.get("jpy")), _holidays_table(rates)]


def _yen_measures(daily: pd.Series, frequency: str) -> dict[str, Value]:
    rate = at_frequency(daily, frequency)
    returns, fit = rate.diff().dropna(), _garch_lr(rate)
    driftless = _garch_lr(rate - returns.mean() * np.arange(len(rate)))

    def resampled(pvalue: str, level: float) -> Value:
        def test(**options: Any) -> float:
            return getattr(_garch_lr(rate, **options), pvalue)

        return until_clear(test, level, _MOST_DRAWS[frequency])

    measures = {
        "joint": probability(fit.pvalue),
        "joint_bootstrap": resampled("pvalue", _REJECTIONS["jpy"][frequency]),
        "gamma": probability(fit.pvalue_gamma),
        "gamma_bootstrap": resampled("pvalue_gamma", 0.05),
        "driftless": probability(driftless.pvalue),
        "se_gamma": 1000 * fit.regression["se"].iloc[1],
        "mean_t": returns.mean() / returns.sem(),
        "skewness": returns.skew(),
    }
    for day in OTHER_WEEKDAYS if frequency == "weekly" else ():
        weekly = daily.resample(f"W-{day[:3].upper()}").last().dropna()
        measures[day] = probability(_garch_lr(weekly).pvalue)
    return measures


def _yen_table(daily: pd.Series | None) -> Table:
    found = {} if daily is None else {each: _yen_measures(daily, each) for each in HIGH}
    pvalues = {
        "joint": "m = γ = 0, as in Table 2",
        "joint_bootstrap": "m = γ = 0, by the bootstrap",
        "gamma": "γ = 0 against γ < 0, with m free",
        "gamma_bootstrap": "γ = 0 against γ < 0, by the bootstrap",
        "driftless": "m = γ = 0, once the mean return is removed",
        **{day: f"m = γ = 0, with weeks that end on {day.title()}" for day in OTHER_WEEKDAYS},
    }
    moments = {
        "se_gamma": "Standard error of γ̂ × 1000",
        "mean_t": "t-ratio of the mean return",
        "skewness": "Skewness of the returns",
    }
    return table(
        "yen",
        "What drives the test of the yen?",
        SECTION,
        stub=[""],
        rows=cross(as_panels(caption("p-value of the GARCH-t test of")), axis("stat", pvalues))
        + cross(as_panels(caption("Estimates")), axis("stat", moments)),
        columns=axis("frequency", {frequency: frequency.title() for frequency in HIGH}),
        value=lambda stat, frequency: found.get(frequency, {}).get(stat),
        digits={**dict.fromkeys(moments, 2), "": 3},
        notes=[
            *sample_note({"the real yen": daily}),
            "The paper's null is joint, and only γ bears on mean reversion. A symmetric t "
            "likelihood puts the centre of skewed returns away from their mean, and the intercept "
            "m takes up the gap. So the joint test can reject even when the mean return is exactly "
            "zero. The bootstrap keeps the skewness. It draws until its decision is clear, at the "
            "paper's level for the joint test and at 5% for γ. * marks a rejection by it, and "
            f"{TOO_CLOSE} one that is too close to call.",
        ],
        panels=["jpy"],
        role="sensitivity",
        null=NULL,
    )


def _holidays_table(rates: SeriesByPanel) -> Table:
    filled = {
        currency: rate.reindex(rate.index.union(pd.bdate_range(*rate.index[[0, -1]]))).ffill()
        for currency, rate in rates.items()
    }
    tests = {currency: Tests.of(rate) for currency, rate in filled.items()}

    def value(currency: str, stat: str) -> Value:
        if currency not in filled:
            return None
        return kurtosis(filled[currency]) if stat == "kurtosis" else tests[currency].entry(stat)

    added = [f"{len(filled[k]) - len(rates[k]):,} to the {CURRENCIES[k]}" for k in rates]
    return table_of_rates(
        rates,
        "holidays",
        "The daily rows of Table 2, with holidays filled",
        stub=["Currency"],
        rows=axis("currency", CURRENCIES),
        columns=TABLE2_COLUMNS + cross(caption("Returns"), axis("stat", {"kurtosis": "Kurtosis"})),
        value=value,
        digits={"kurtosis": 2, "": 3},
        notes=[
            "Each weekday without a quote takes the last real rate, as some vendors' series do. "
            "The lower frequencies do not change. The paper does not say how it treats holidays; "
            "this treatment was found by search, for its effect on ν̂, and is not scored.",
            *([f"It adds days: {', '.join(added)}."] if added else []),
        ],
        role="sensitivity",
        null=NULL,
    )
