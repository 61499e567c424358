"""Print the tables of docs/applied.md: how often an order is right, and a half-life's interval.

Name parts to print only those: orders, awkward, coverage, moving_average.
"""

import sys
from collections.abc import Callable, Iterable
from itertools import product

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import reroot
from reroot.kernels.compiler import always_compile
from reroot.methods.finishing import quietly
from reroot.simulation.experiments import stream

LENGTH, REPLICATIONS, DRAWS = 100, 500, 199
# Numerator and denominator of the filter that makes the stationary part.
ERRORS = {
    "White noise": ([1], [1]),
    "AR(1), 0.5": ([1], [1, -0.5]),
    "MA(1), 0.5": ([1, 0.5], [1]),
    "MA(1), −0.5": ([1, -0.5], [1]),
    "MA(1), −0.8": ([1, -0.8], [1]),
    "ARMA(1, 1), 0.8 and −0.5": ([1, -0.5], [1, -0.8]),
}
SEASONS = np.array([-1.4, -1.6, 0, -0.2, 0.5, 0.2, 0.2, 0.5, -0.5, -0.1, 0.2, 2.4])


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def head(*names: str, words: int = 1) -> None:
    row(*names)
    print("|" + "---|" * words + "---:|" * (len(names) - words))


def per_cent(happened: Iterable[bool]) -> str:
    return f"{100 * np.mean(list(happened)):.1f}"


def shocks(name: str, length: int = LENGTH) -> np.ndarray:
    return stream(1, name).standard_normal((REPLICATIONS, length))


def on_each(method: Callable, series: Iterable, draws: int = DRAWS, **options: object) -> list:
    return [quietly(method, y, bootstrap=draws, seed=k, **options) for k, y in enumerate(series)]


def orders() -> None:
    head("Stationary part", "I(0)", "I(1)", "I(2)", "I(1) in doubt", "I(1) wrong, and no doubt")
    for name, weights in ERRORS.items():
        series, found = lfilter(*weights, shocks(name)), []
        for _ in range(3):
            found.append(on_each(reroot.integration_order, series))
            series = series.cumsum(1)
        right = [per_cent(each.orders.item() == d for each in found[d]) for d in range(3)]
        row(name, *right, *doubted(found[1]))


def doubted(found: list) -> tuple[str, str]:
    """Return how often the order of an I(1) series is in doubt, and how often silently wrong."""
    silent = (each.orders.item() != 1 and not each.warnings for each in found)
    return per_cent(bool(each.warnings) for each in found), per_cent(silent)


def awkward() -> None:
    months = pd.period_range("2010-01", periods=120, freq="M")
    unadjusted = shocks("seasons", 120).cumsum(1) + np.tile(2 * SEASONS / SEASONS.std(), 10)
    drift = np.where(np.arange(LENGTH) < 30, 1.5, 0.5)
    designs = {
        "Seasons, 120 months": [pd.Series(y, months) for y in unadjusted],
        "A slowing drift": (lfilter([1], [1, -0.3], shocks("drift")) + drift).cumsum(1),
    }
    head("I(1) series", "Options", "Right", "In doubt", "Wrong, and no doubt", words=2)
    for name, series in designs.items():
        for label, options in {
            "default": {},
            "auto": {"trend": "auto", "seasonal": "auto"},
        }.items():
            found = on_each(reroot.integration_order, series, **options)
            row(name, label, per_cent(each.orders.item() == 1 for each in found), *doubted(found))


def coverage() -> None:
    with_x = ("Coverage with x", "Length with x")
    head("Root", "Weight of Δy(t−1)", "Coverage", "Length", *with_x, words=0)
    for root, second in [(0.8, 0), (0.9, 0), (0.95, 0), (1.0, 0), (0.9, 0.4), (1.0, 0.4)]:
        parts = stream(1, f"{root} {second}").standard_normal((2, REPLICATIONS, LENGTH))
        series = lfilter([1], [1, -root - second, second], parts.sum(0))
        helped = [
            quietly(reroot.half_life, y, x, bootstrap=DRAWS, seed=seed)
            for seed, (y, x) in enumerate(zip(series, parts[0], strict=True))
        ]
        cells = []
        for found in ([each.without_covariates for each in helped], helped):
            length = np.median([each.root_upper - each.root_lower for each in found])
            cells += [
                per_cent(f.root_lower <= root <= f.root_upper for f in found),
                f"{length:.3f}",
            ]
        row(root, second, *cells)


def moving_average() -> None:
    head("Errors", "Lags", "Unit root rejected", "Warned", "Rejected, and no warning", words=2)
    # The fewer the draws, the more often a warning says that the seed could decide.
    _rejections("White noise", "bic", draws=499)
    for name, lags in product(("MA(1), −0.5", "MA(1), −0.8"), ("bic", "maic")):
        _rejections(name, lags)


def _rejections(errors: str, lags: str, draws: int = DRAWS) -> None:
    series = lfilter(*ERRORS[errors], shocks(errors)).cumsum(1)
    found = on_each(reroot.half_life, series, draws, lags=lags)
    rejected = np.array([each.root_upper < 1 for each in found])
    warned = np.array([bool(each.warnings) for each in found])
    row(errors, lags.upper(), *map(per_cent, (rejected, warned, rejected & ~warned)))


if __name__ == "__main__":
    always_compile()
    parts = {part.__name__: part for part in (orders, awkward, coverage, moving_average)}
    for name in sys.argv[1:] or parts:
        parts[name]()
        print()
