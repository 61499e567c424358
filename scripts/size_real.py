"""Print the first tables of docs/size.md: the pandemic, trends, seasons and other real traits.

Name parts to print only those: pandemic, power, traits.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from size_table import DRAWS, show

import reroot
from reroot.kernels.compiler import always_compile
from reroot.methods.finishing import quietly, unchecked
from reroot.simulation.experiments import stream

REPLICATIONS = 1000
SEASONS = np.array([-1.4, -1.6, 0, -0.2, 0.5, 0.2, 0.2, 0.5, -0.5, -0.1, 0.2, 2.4])
_DISCARDED = 100


def autoregression(shocks: np.ndarray, *coefficients: float) -> np.ndarray:
    return lfilter([1], [1, *(-np.array(coefficients))], shocks)


class Pandemic(NamedTuple):
    """A series like a real one, and the `path` that the pandemic adds to it from `first` on."""

    length: int
    trend: str
    drift: float
    sigma: float
    ar: tuple[float, ...]
    decimals: int
    first: int
    path: tuple[float, ...]
    stationary_root: float

    @property
    def window(self) -> tuple[int, int]:
        return self.first, self.first + len(self.path) - 1

    def samples(self, method: str, rng: np.random.Generator, root: float) -> list[tuple]:
        """Return a method's data without and with the pandemic. A covariate has R² = 0.5."""
        fast, noise = rng.standard_normal((2, self.length, 3)) / 3**0.5
        shocks = self.sigma * (fast + noise).sum(1) / 2**0.5
        if method not in ("kpss", "lbi"):  # whose null is white noise about the trend
            in_levels = np.diff([-root, *self.ar, 0])  # y(t) = root·y(t−1) + lagged differences
            shocks = autoregression(shocks, *in_levels)
        y = (shocks + self.drift * np.arange(self.length)).round(self.decimals)
        added = np.zeros(self.length)
        added[self.first : self.first + len(self.path)] = self.path
        if method not in ("cadf", "mcadf"):
            return [(y,), (y + added,)]
        hit = fast + np.diff(added, prepend=0)[:, None] / (3 * self.sigma)
        pairs = (y, fast), (y + added, hit)
        return [(y, x.ravel() if method == "mcadf" else x.sum(1)) for y, x in pairs]


PANDEMICS = {
    "Output": Pandemic(
        104, "ct", 0.9, 1, (0.35,), 9, 80, (-3.4, -19.3, -6.6, -5.6, -4.1, -2.3, -1.8), 0.85
    ),
    "Unemployment": Pandemic(
        318,
        "c",
        0,
        0.14,
        (0, 0.17, 0.17, 0.12, 0.15),
        1,
        242,
        (0.8, *(11.2 * 0.87 ** np.arange(23))),
        0.97,
    ),
}
BIC = {"lags": "bic"}
CALLS: dict[str, tuple[str, dict[str, Any]]] = {
    "`adf`": ("adf", {}),
    "`adf`, GLS": ("adf", {"gls": True}),
    "`adf`, BIC": ("adf", BIC),
    "`pp`": ("pp", {}),
    "`cadf`, BIC": ("cadf", BIC),
    "`mcadf`, BIC": ("mcadf", BIC),
    "`cadf_break`, model A, BIC": ("cadf_break", {"model": "A", **BIC}),
    "`phi1`, BIC": ("phi1", BIC),
    "`garch_lr`, BIC": ("garch_lr", BIC),
    "`kpss`": ("kpss", {}),
    "`lbi`": ("lbi", {}),
}


def bootstrap_rejects(method: Callable, data: tuple, seed: int, **options: Any) -> bool:
    return unchecked(method, *data, bootstrap=DRAWS, seed=seed, **options).pvalue <= 0.05


def advice(warnings: tuple) -> dict[str, Any]:
    """Return the options that the first warning says to give."""
    parts = warnings[0].parts if warnings else ()
    return {part.name: part.value for part in parts if not isinstance(part, str)}


def measure_size(name: str, call: str) -> list[float]:
    design, (function, options) = PANDEMICS[name], CALLS[call]
    method, options = getattr(reroot, function), {"trend": design.trend, **options}
    rng, counts = stream(1, name), np.zeros(4)
    replications = REPLICATIONS // 4 if function == "garch_lr" else REPLICATIONS  # which is slow
    for seed in range(replications):
        clean, hit = design.samples(function, rng, 1.0)
        plain = quietly(method, *hit, **options)
        counts += (
            plain.pvalue <= 0.05,
            plain.pvalue <= 0.05 and not plain.warnings,
            bootstrap_rejects(method, hit, seed, exclude=design.window, **options),
            bootstrap_rejects(method, clean, seed, **options),
        )
    return list(100 * counts / replications)


def measure_power(name: str, call: str) -> list[float]:
    """Return the power on clean data and with `exclude`, and the size with the warning's window."""
    design, (function, options) = PANDEMICS[name], CALLS[call]
    method, options = getattr(reroot, function), {"trend": design.trend, **options}
    rng, counts = stream(1, f"{name}, power"), np.zeros(3)
    for seed in range(REPLICATIONS):
        clean, hit = design.samples(function, rng, design.stationary_root)
        _, null = design.samples(function, rng, 1.0)
        window = advice(quietly(method, *null, **options).warnings).get("exclude")
        counts += (
            bootstrap_rejects(method, clean, seed, **options),
            bootstrap_rejects(method, hit, seed, exclude=design.window, **options),
            bootstrap_rejects(method, null, seed, exclude=window, **options),
        )
    return list(100 * counts / REPLICATIONS)


def slowing_drift(rng: np.random.Generator) -> np.ndarray:
    changes = autoregression(rng.standard_normal(100), 0.3) + np.repeat([1.5, 0.5], [30, 70])
    return changes.cumsum()


def seasonal_walk(rng: np.random.Generator) -> pd.Series:
    values = rng.standard_normal(120).cumsum() + np.tile(2 * SEASONS / SEASONS.std(), 10)
    return pd.Series(values, pd.period_range("2000-01", periods=120, freq="M"))


def persistent(rng: np.random.Generator) -> np.ndarray:
    return autoregression(rng.standard_normal(_DISCARDED + 100), 0.9)[_DISCARDED:]


def walk(rng: np.random.Generator) -> np.ndarray:
    return rng.standard_normal(100).cumsum()


def distant_start(rng: np.random.Generator) -> np.ndarray:
    return autoregression(np.append(2 / (1 - 0.85**2) ** 0.5, rng.standard_normal(99)), 0.85)


def halving_sigma(rng: np.random.Generator) -> np.ndarray:
    return (rng.standard_normal(100) * np.repeat([2, 1], 50)).cumsum()


def explosive(root: float, rng: np.random.Generator) -> np.ndarray:
    return autoregression(rng.standard_normal(100), root)


def levels_residuals(rng: np.random.Generator) -> np.ndarray:
    y, x = walk(rng), walk(rng)
    return y - np.polyval(np.polyfit(x, y, 1), x)


class Trait(NamedTuple):
    """A process, a call, the doubt that it should raise, and the options of a second call."""

    words: str
    draw: Callable[[np.random.Generator], Any]
    call: str
    doubt: str
    remedy: dict[str, Any]


_DRAWN = {"bootstrap": DRAWS}
_PLAIN = "`adf`", "`adf`, BIC", "`pp`"
TRAITS = [
    *(Trait("A slowing drift", slowing_drift, call, "trend", {"trend": "ct"}) for call in _PLAIN),
    *(
        Trait("Seasons", seasonal_walk, call, "seasons", {"seasonal": True, **_DRAWN})
        for call in _PLAIN
    ),
    Trait("AR(0.9)", persistent, "`kpss`", "lags", _DRAWN),
    Trait("A random walk", walk, "`kpss`", "lags", _DRAWN),
    Trait("σ halves", halving_sigma, "`garch_lr`, BIC", "variance", _DRAWN),
    Trait("A distant start", distant_start, "`adf`, GLS", "start", {"gls": False}),
    Trait("A root of 1.05", partial(explosive, 1.05), "`adf`", "explosive", {}),
    Trait("A root of 1.02", partial(explosive, 1.02), "`adf`", "explosive", {}),
    Trait("Residuals in levels", levels_residuals, "`adf`, BIC", "", {}),
]


def measure_trait(trait: Trait) -> list[Any]:
    """For `garch_lr`, the p-value is that of γ."""
    function, options = CALLS[trait.call]
    method, key = getattr(reroot, function), "pvalue_gamma" if function == "garch_lr" else "pvalue"
    rng, counts = stream(1, trait.words), np.zeros(4)
    for seed in range(REPLICATIONS):
        y = trait.draw(rng)
        plain = quietly(method, y, **options)
        again = unchecked(method, y, seed=seed, **options | trait.remedy)
        counts += (
            getattr(plain, key) <= 0.05,
            any(warning.doubt == trait.doubt for warning in plain.warnings),
            getattr(plain, key) <= 0.05 and not plain.warnings,
            getattr(again, key) <= 0.05,
        )
    *rates, with_remedy = 100 * counts / REPLICATIONS
    remedy = ", ".join(f"`{name}={value!r}`" for name, value in trait.remedy.items())
    return [trait.words, trait.call, remedy, *rates, with_remedy if remedy else ""]


def by_design(pool: ProcessPoolExecutor, measure: Callable, calls: list[str]) -> list[list]:
    jobs = [(name, call, pool.submit(measure, name, call)) for name in PANDEMICS for call in calls]
    return [[name, call, *job.result()] for name, call, job in jobs]


def pandemic(pool: ProcessPoolExecutor) -> None:
    heading = ["Design", "Test", "Default", "Rejected unwarned", "With `exclude`", "No pandemic"]
    show(heading, by_design(pool, measure_size, list(CALLS)), text_columns=2)


def power(pool: ProcessPoolExecutor) -> None:
    heading = ["Design", "Test", "Power, no pandemic", "Power with `exclude`", "Size as warned"]
    show(heading, by_design(pool, measure_power, ["`adf`, BIC", "`pp`"]), text_columns=2)


def traits(pool: ProcessPoolExecutor) -> None:
    heading = [
        "Series",
        "Test",
        "Change",
        "Default",
        "Named",
        "Rejected unwarned",
        "With the change",
    ]
    show(heading, pool.map(measure_trait, TRAITS), text_columns=3)


if __name__ == "__main__":
    with ProcessPoolExecutor(initializer=always_compile) as workers:
        for part in (pandemic, power, traits):
            if part.__name__ in (sys.argv[1:] or [part.__name__]):
                part(workers)
