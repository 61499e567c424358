"""Print the last table of docs/size.md: the size on Gaussian white noise, by sample length."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from reroot import RerootError, adf, cadf, cadf_break, garch_lr, kpss, lbi, mcadf, phi1, pp
from reroot.kernels.compiler import always_compile
from reroot.simulation.experiments import stream

LENGTHS = (50, 75, 150, 500)
REPLICATIONS = 5000


def alone(method, rng, length, **options):
    return method(rng.standard_normal(length).cumsum(), **options)


def covariate(method, rng, length, r2=0.5, ratio=1, **options):
    x, noise = rng.standard_normal((2, ratio * length))
    y = (np.sqrt(r2) * x + np.sqrt(1 - r2) * noise).cumsum()[ratio - 1 :: ratio]
    return method(y, x, **options)


def known_break(method, rng, length, **options):
    return covariate(method, rng, length, break_date=length // 3, **options)


def noise(method, rng, length, **options):
    return method(rng.standard_normal(length), **options)


def mixed_spacing(method, rng, length, kind, **options):
    intervals = np.where(np.arange(length) < length // 2, 1, 0.25)
    y = rng.standard_normal(length) * (np.sqrt(intervals) if kind == "flow" else 1)
    return method(y, kind=kind, intervals=intervals, **options)


GROUPS = {
    "t-ratios at fixed lags, and lbi": [
        partial(alone, adf, lags=0),
        partial(alone, adf, trend="ct", lags=4),
        partial(alone, adf, gls=True, lags=0),
        partial(alone, adf, trend="ct", gls=True, lags=4),
        partial(covariate, cadf, r2=0.0, lags=0),
        partial(covariate, cadf, r2=0.9, trend="ct", lags=1),
        partial(covariate, cadf, trend="ct", lags=4, x_lags=2, x_leads=1),
        partial(covariate, cadf, gls=True, lags=0),
        partial(covariate, cadf, r2=0.8, trend="ct", gls=True, lags=2, x_lags=2),
        partial(covariate, mcadf, ratio=3, lags=0),
        partial(covariate, mcadf, ratio=12, r2=0.8, trend="ct", gls=True, lags=1),
        partial(covariate, mcadf, ratio=3, lags=1, x_lags=1),
        partial(covariate, mcadf, ratio=3, gls=True, lags=1, x_lags=1, weights="unrestricted"),
        partial(alone, cadf_break, lags=0),
        partial(covariate, cadf_break, model="A", trend="c", lags=0),
        partial(covariate, cadf_break, model="B", lags=4),
        partial(covariate, cadf_break, r2=0.8, lags=1),
        partial(known_break, cadf_break, model="A", lags=2),
        partial(known_break, cadf_break, lags=0),
        partial(noise, lbi, trend="ct"),
        partial(mixed_spacing, lbi, kind="flow"),
        partial(mixed_spacing, lbi, kind="stock", trend="ct", variant="split"),
    ],
    "Automatic lag choice": [
        partial(alone, adf),
        partial(alone, adf, lags="aic"),
        partial(alone, adf, lags="bic"),
        partial(alone, adf, trend="ct", gls=True),
        partial(covariate, cadf),
        partial(covariate, mcadf, ratio=3, gls=True),
        partial(covariate, cadf_break),
        partial(alone, pp),
        partial(noise, kpss),
    ],
    "z statistics": [
        partial(alone, adf, statistic="z", lags=0),
        partial(alone, adf, statistic="z", trend="ct", lags=4),
        partial(alone, adf, statistic="z", trend="ct", lags=8),
        partial(covariate, cadf, statistic="z", trend="ct", lags=4),
        partial(alone, adf, statistic="z", trend="ct", lags=4, asymptotic=True),
    ],
    "Likelihood-ratio tests": [
        partial(alone, phi1),
        partial(alone, garch_lr),
        partial(alone, garch_lr, dist="normal"),
        partial(alone, garch_lr, garch=False),
    ],
    "Limit laws, for comparison": [
        partial(alone, adf, gls=True, lags=0, asymptotic=True),
        partial(covariate, cadf_break, model="A", trend="c", lags=0, asymptotic=True),
    ],
}
DESIGN_NOTES = {known_break: "; known break", mixed_spacing: "; mixed spacing"}


def describe(design: partial) -> str:
    options = dict(design.keywords)
    has_x = design.func in (covariate, known_break)
    data = f"; R² = {options.pop('r2', 0.5)}" if has_x else ""
    data += f", m = {options.pop('ratio')}" if "ratio" in options else ""
    call = ", ".join(["y, x" if has_x else "y", *(f"{k}={v!r}" for k, v in options.items())])
    return f"`{design.args[0].__name__}({call})`{data}{DESIGN_NOTES.get(design.func, '')}"


def rejects(design: partial, rng: np.random.Generator, length: int) -> bool:
    try:
        return design(rng, length).pvalue < 0.05
    except RerootError as error:
        if "z is undefined" not in str(error):
            raise
        return False


def line(design: partial) -> str:
    warnings.simplefilter("ignore")
    sizes = []
    for length in LENGTHS:
        rng = stream(1, describe(design), length)
        sizes.append(np.mean([rejects(design, rng, length) for _ in range(REPLICATIONS)]))
    return f"| {describe(design)} | " + " | ".join(f"{100 * size:.1f}" for size in sizes) + " |"


if __name__ == "__main__":
    print(
        "| Test | " + " | ".join(f"T = {length}" for length in LENGTHS) + " |\n|---|" + "---:|" * 4
    )
    with ProcessPoolExecutor(initializer=always_compile) as pool:
        lines = {title: pool.map(line, designs) for title, designs in GROUPS.items()}
        for title, rows in lines.items():
            print(f"| **{title}** |" + " |" * len(LENGTHS), *rows, sep="\n", flush=True)
