"""Do the decisions of Table 2 stand? With holidays filled, and with the yen's skewness allowed."""

from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd

from reroot.exhibits.chapters import Exhibits, Panels
from reroot.exhibits.robustness import DRAWS, SEED, Decision, Robustness
from reroot.exhibits.tables import Table, Value, as_panels, axis, caption, cross, probability, table
from reroot.methods.likelihood.ratios import GarchResult, garch_lr, phi1
from reroot.papers.boswijk_klaassen.application import (
    FREQUENCIES,
    SECTION,
    TABLE2_COLUMNS,
    Tests,
    at_frequency,
    kurtosis,
)
from reroot.papers.boswijk_klaassen.real_rates import CURRENCIES

_HIGH = ("weekly", "daily")
_REJECTIONS = {"jpy": {"weekly": 0.10, "daily": 0.01}}  # of the GARCH-t test, in section 4


def _garch_lr(rate: pd.Series, **options: Any) -> GarchResult:
    return _remembered(rate.to_numpy(float).tobytes(), **options)


@lru_cache(maxsize=8)  # two tables show the yen's bootstrap, which takes seconds
def _remembered(values: bytes, **options: Any) -> GarchResult:
    return garch_lr(np.frombuffer(values), **options)


def _resample(currency: str, frequency: str, stat: str, panels: Panels, **options: Any) -> float:
    test = phi1 if stat == "p_phi1" else _garch_lr
    return test(at_frequency(panels[currency][currency], frequency), **options).pvalue


def _decision(currency: str, frequency: str, stat: str) -> Decision:
    level = _REJECTIONS.get(currency, {}).get(frequency) if stat == "p_lr" else None
    return Decision(
        group=CURRENCIES[currency],
        label=f"{'Φ₁' if stat == 'p_phi1' else 'LR'}, {frequency}",
        paper_rejects=level is not None,
        level=level or 0.05,
        exhibit="table2",
        where={"currency": currency, "frequency": frequency, "stat": stat},
        resample=partial(_resample, currency, frequency, stat),
    )


ROBUSTNESS = Robustness(
    title="Do the decisions stand? Tests of a unit root in the real exchange rates",
    decisions=tuple(
        _decision(currency, frequency, stat)
        for currency in CURRENCIES
        for stat, frequencies in (("p_phi1", FREQUENCIES), ("p_lr", _HIGH))
        for frequency in frequencies
    ),
    panels=tuple(CURRENCIES),
    notes=(
        "The level is 5%, unless the paper rejects at another. It dismisses the daily mark's "
        "p-value of 0.074, since γ̂ is positive. The bootstrap of LR resamples the standardised "
        "residuals, and so keeps their skewness.",
    ),
)


def sensitivities(panels: Panels) -> Exhibits:
    rates = {currency: panel[currency] for currency, panel in panels.items()}
    return [_yen_table(rates.get("jpy")), _holidays_table(rates)]


def _yen_table(daily: pd.Series | None) -> Table:
    def measures(rate: pd.Series) -> dict[str, Value]:
        returns = rate.diff().dropna()
        asymptotic, resampled = _garch_lr(rate), _garch_lr(rate, bootstrap=DRAWS, seed=SEED)
        driftless = _garch_lr(rate - returns.mean() * np.arange(len(rate)))
        return {
            "joint": probability(asymptotic.pvalue),
            "joint_bootstrap": probability(resampled.pvalue),
            "gamma": probability(asymptotic.pvalue_gamma),
            "gamma_bootstrap": probability(resampled.pvalue_gamma),
            "driftless": probability(driftless.pvalue),
            "mean_t": returns.mean() / returns.sem(),
            "skewness": returns.skew(),
        }

    found = {} if daily is None else {each: measures(at_frequency(daily, each)) for each in _HIGH}
    pvalues = {
        "joint": "m = γ = 0, as in Table 2",
        "joint_bootstrap": "m = γ = 0, by the bootstrap",
        "gamma": "γ = 0 against γ < 0, with m free",
        "gamma_bootstrap": "γ = 0 against γ < 0, by the bootstrap",
        "driftless": "m = γ = 0, once the mean return is removed",
    }
    moments = {"mean_t": "t-ratio of the mean", "skewness": "Skewness"}
    return table(
        "yen",
        "What drives the test of the yen?",
        SECTION,
        stub=[""],
        rows=cross(as_panels(caption("p-value of the GARCH-t test of")), axis("stat", pvalues))
        + cross(as_panels(caption("Real returns")), axis("stat", moments)),
        columns=axis("frequency", {frequency: frequency.title() for frequency in _HIGH}),
        value=lambda stat, frequency: found.get(frequency, {}).get(stat),
        digits={**dict.fromkeys(moments, 2), "": 3},
        notes=[
            "The paper's null is joint, and only γ bears on mean reversion. A symmetric t "
            "likelihood puts the centre of skewed returns away from their mean, and the intercept "
            "m takes up the gap. So the joint test can reject even when the mean return is exactly "
            f"zero. The bootstrap keeps the skewness, and has {DRAWS} draws."
        ],
        panels=["jpy"],
        role="sensitivity",
    )


def _holidays_table(rates: dict[str, pd.Series]) -> Table:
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
    return table(
        "holidays",
        "The daily rows of Table 2, with holidays filled",
        SECTION,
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
        panels=CURRENCIES,
        role="sensitivity",
    )
