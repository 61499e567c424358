"""Print the tables of docs/size.md on kinds of errors: size, power and warnings.

Name parts to print only those: unit_root, distant, options, stationarity, garch.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

import reroot
from reroot.kernels.compiler import always_compile
from reroot.kernels.processes import garch_errors
from reroot.simulation.experiments import stream

LENGTH, REPLICATIONS = 100, 1000
# With 99 draws, p ≤ 0.05 is a test at exactly 5%. Few draws cost power, though not size.
DRAWS, DRAWS_FOR_POWER = 99, 399
_DISCARDED = 50
_HEADINGS = {
    "plain": "Default p-value",
    "bootstrap": "Bootstrap",
    "warned": "Warned",
    "unwarned": "Rejected unwarned",
}


class Design(NamedTuple):
    """The errors u of y, and a covariate x whose shocks have R² = 0.5 with theirs."""

    ar: float = 0.0
    x_ar: float = 0.0
    ma: float = 0.0
    tails: int | None = None
    feedback: float = 0.0
    sigmas: tuple[float, float] = (1, 1)
    change_at: float = 0.5
    x_mean: float = 0.0
    r2: float = 0.5
    c: float = 0.0

    def errors(self, rng: np.random.Generator, length: int) -> tuple[np.ndarray, np.ndarray]:
        shape = (2, _DISCARDED + length)
        x, noise = rng.standard_t(self.tails, shape) if self.tails else rng.standard_normal(shape)
        u = lfilter([1, self.ma], [1, -self.ar], self.r2**0.5 * x + (1 - self.r2) ** 0.5 * noise)
        x = lfilter([1], [1, -self.x_ar], x) + self.feedback * np.roll(u, 1)
        sigma = np.where(np.arange(length) < self.change_at * length, *self.sigmas)
        return sigma * u[_DISCARDED:], sigma * x[_DISCARDED:] + self.x_mean


class Call(NamedTuple):
    """`ratio` counts x's values in a period of y, which is the last of as many steps; 0 is no x."""

    method: Callable
    ratio: int = 0
    integrated: bool = True

    def sample(self, design: Design, rng: np.random.Generator) -> tuple[np.ndarray, ...]:
        steps = max(self.ratio, 1)
        u, x = design.errors(rng, steps * LENGTH)
        root = (1 + design.c / LENGTH) ** (1 / steps) if self.integrated else 0.0
        y = lfilter([1], [1, -root], u)[steps - 1 :: steps]
        return (y, x) if self.ratio else (y,)


class Rates(NamedTuple):
    """Per cent of calls. `warned` and `unwarned`, which rejected, are without the bootstrap."""

    plain: float
    bootstrap: float
    warned: float
    unwarned: float


WHITE = Design()
DESIGNS = {
    "Gaussian white noise": WHITE,
    "AR(1), 0.5, in both series": Design(ar=0.5, x_ar=0.5),
    "t(4)": Design(tails=4),
    "Δy feeds the next x, by 0.5": Design(feedback=0.5),
    "σ falls to a third at 20%": Design(sigmas=(3, 1), change_at=0.2),
    "σ triples at 80%": Design(sigmas=(1, 3), change_at=0.8),
    "MA(1), −0.5": Design(ma=-0.5),
    "MA(1), −0.8": Design(ma=-0.8),
}
ALTERNATIVES = {"Power at c = −10": Design(c=-10), "Power at c = −30": Design(c=-30)}
UNIT_ROOT = {
    "`adf`": Call(reroot.adf),
    "`adf`, GLS, trend": Call(partial(reroot.adf, gls=True, trend="ct")),
    "`cadf`": Call(reroot.cadf, 1),
    "`mcadf`": Call(reroot.mcadf, 3),
    "`cadf_break`": Call(reroot.cadf_break, 1),
    "`pp`": Call(reroot.pp),
    "`phi1`, MAIC": Call(partial(reroot.phi1, lags="maic")),
}
DISTANT = {"White noise": Design(c=-LENGTH), "Its difference": Design(c=-LENGTH, ma=-1)}
RULES = {
    "`adf`": Call(reroot.adf),
    "`adf`, GLS": Call(partial(reroot.adf, gls=True)),
    "`adf`, BIC": Call(partial(reroot.adf, lags="bic")),
    "`adf`, GLS, BIC": Call(partial(reroot.adf, gls=True, lags="bic")),
    "`pp`": Call(reroot.pp),
}
STATIONARITY = {
    "`lbi`": Call(reroot.lbi, integrated=False),
    "`kpss`": Call(reroot.kpss, integrated=False),
}
# A method, its frequency ratio, its options, and the data in words and as a design.
OPTIONS = [
    ("cadf", 1, {"lags": 2}, "white noise", WHITE),
    ("cadf", 1, {"lags": 2}, "x is AR(1), 0.5", Design(x_ar=0.5)),
    ("cadf", 1, {"lags": 2}, "x is AR(1), 0.8", Design(x_ar=0.8)),
    ("cadf", 1, {"lags": 2, "x_lags": "aic"}, "x is AR(1), 0.8", Design(x_ar=0.8)),
    ("cadf", 1, {"trend": "n"}, "x has a mean of 0.5", Design(x_mean=0.5)),
    (
        "cadf",
        1,
        {"lags": 0, "x_leads": 6, "gls": True, "trend": "ct"},
        "R² = 0.85",
        Design(r2=0.85),
    ),
    ("cadf", 1, {"x_leads": "maic"}, "Δy feeds the next x", Design(feedback=0.5)),
    ("cadf", 1, {"x_first_lag": 1}, "AR(1), 0.5, in both", Design(ar=0.5, x_ar=0.5)),
    ("cadf_break", 3, {}, "white noise, m = 3", WHITE),
    ("adf", 0, {"lags": "hqic"}, "white noise", WHITE),
    ("adf", 0, {"lags": "t-stat"}, "white noise", WHITE),
    ("adf", 0, {"lags": "bic"}, "MA(1), −0.5", Design(ma=-0.5)),
    ("phi1", 0, {}, "white noise", WHITE),
    ("phi1", 0, {}, "AR(1), 0.5", Design(ar=0.5)),
]


def measure(call: Call, design: Design) -> Rates:
    warnings.simplefilter("ignore")
    rng, counts = stream(1, repr(design), call.ratio), np.zeros(4)
    draws = DRAWS_FOR_POWER if design.c else DRAWS
    replications = REPLICATIONS // 2 if design.c else REPLICATIONS
    for seed in range(replications):
        data = call.sample(design, rng)
        plain, drawn = call.method(*data), call.method(*data, bootstrap=draws, seed=seed)
        rejects, warns = plain.pvalue < 0.05, bool(plain.warnings)
        counts += rejects, drawn.pvalue <= 0.05, warns, rejects and not warns
    return Rates(*100 * counts / replications)


def measure_garch(skewed: bool, c: float) -> list[float]:
    """The shocks are a t(5), or a Gamma with a skewness of −0.9."""
    warnings.simplefilter("ignore")
    rng, counts, replications = stream(1, "garch", skewed), np.zeros(6), REPLICATIONS
    replications //= 4 if c else 1
    for seed in range(replications):
        shocks = (
            (5 - rng.gamma(5, size=2001)) / 5**0.5 if skewed else rng.standard_t(5, 2001) * 0.6**0.5
        )
        y = lfilter([1], [1, -1 - c / 2000], garch_errors(shocks[None], 0.07, 0.9)[0])
        plain, drawn = reroot.garch_lr(y), reroot.garch_lr(y, bootstrap=DRAWS, seed=seed)
        rejects, warns = plain.pvalue < 0.05, bool(plain.warnings)
        counts[:4] += rejects, drawn.pvalue <= 0.05, warns, rejects and not warns
        counts[4:] += plain.pvalue_gamma < 0.05, drawn.pvalue_gamma <= 0.05
    return list(100 * counts / replications)


def show(heading: Iterable[str], rows: Iterable[Iterable[object]], text_columns: int = 1) -> None:
    heading = list(heading)
    rule = ["---"] * text_columns + ["---:"] * (len(heading) - text_columns)
    for cells in (heading, rule, *rows):
        print("|", " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells), "|")
    print(flush=True)


def grid(pool: ProcessPoolExecutor, calls: dict[str, Call], designs: dict[str, Design]) -> None:
    """Print the rejections, and then the warnings where the null is true."""
    jobs = {
        name: [pool.submit(measure, call, design) for call in calls.values()]
        for name, design in designs.items()
    }
    rates = {name: [job.result() for job in row] for name, row in jobs.items()}
    nulls = {name: row for name, row in rates.items() if not designs[name].c}
    tables = {"plain": rates, "bootstrap": rates, "warned": nulls, "unwarned": nulls}
    for rate, rows in tables.items():
        if rows:
            cells = ([name, *(getattr(each, rate) for each in row)] for name, row in rows.items())
            show([_HEADINGS[rate], *calls], cells)


def unit_root(pool: ProcessPoolExecutor) -> None:
    grid(pool, UNIT_ROOT, DESIGNS | ALTERNATIVES)


def distant(pool: ProcessPoolExecutor) -> None:
    grid(pool, RULES, DISTANT)


def stationarity(pool: ProcessPoolExecutor) -> None:
    grid(pool, STATIONARITY, {name: each for name, each in DESIGNS.items() if not each.feedback})


def options(pool: ProcessPoolExecutor) -> None:
    rows = []
    for name, ratio, given, words, design in OPTIONS:
        arguments = ["y, x" if ratio else "y", *(f"{k}={v!r}" for k, v in given.items())]
        job = pool.submit(measure, Call(partial(getattr(reroot, name), **given), ratio), design)
        rows.append((f"`{name}({', '.join(arguments)})`", words, job))
    heading = ["Call", "Data", "Default", "Bootstrap", "Warned", "Rejected unwarned"]
    show(heading, ([call, words, *job.result()] for call, words, job in rows), text_columns=2)


def garch(pool: ProcessPoolExecutor) -> None:
    heading = ["Shocks", "Default", "Bootstrap", "Warned", "Rejected unwarned"]
    designs = {
        "t(5)": (False, 0),
        "Skewness −0.9": (True, 0),
        "t(5), power at c = −10": (False, -10),
    }
    jobs = {name: pool.submit(measure_garch, *design) for name, design in designs.items()}
    rows = ([name, *job.result()] for name, job in jobs.items())
    show([*heading, "`pvalue_gamma`", "Its bootstrap"], rows)


if __name__ == "__main__":
    with ProcessPoolExecutor(initializer=always_compile) as workers:
        for part in (unit_root, distant, options, stationarity, garch):
            if part.__name__ in (sys.argv[1:] or [part.__name__]):
                part(workers)
