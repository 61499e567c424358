"""Time reroot beside arch and statsmodels. `make bench ARGS=--full` also times whole runs."""

import os
import resource
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import numpy as np
from arch import arch_model
from arch.unitroot import ADF
from statsmodels.tsa.stattools import adfuller

import reroot
from reroot.kernels.processes import garch_errors

REROOT = [sys.executable, "-m", "reroot"]


def row(work: str, ours: str, others: str = "") -> None:
    print(f"| {work} | {ours} | {others} |", flush=True)


def milliseconds(call, repeat: int = 7) -> float:
    """Return the best of several timings, after a call that compiles."""
    call()
    timer = timeit.Timer(call)
    number = timer.autorange()[0]
    return 1000 * min(timer.repeat(repeat, number)) / number


def seconds(command: list, **environment: str) -> float:
    started = time.perf_counter()
    subprocess.run(command, env=os.environ | environment, check=True, capture_output=True)
    return time.perf_counter() - started


def unit_root(rng: np.random.Generator) -> None:
    x, noise = rng.standard_normal((2, 100))
    y = (x + noise).cumsum()
    ours = milliseconds(lambda: reroot.adf(y, lags="aic").pvalue)
    others = {"arch": lambda: ADF(y, max_lags=12).pvalue, "statsmodels": lambda: adfuller(y, 12)}
    times = {name: milliseconds(call) for name, call in others.items()}
    beside = "; ".join(f"{name} {t:.2f} ms ({t / ours:.1f} times)" for name, t in times.items())
    row("`adf`, lag choice and p-value, T = 100", f"{ours:.2f} ms", beside)
    row("`cadf`, 13 × 6 lag orders, T = 100", f"{milliseconds(lambda: reroot.cadf(y, x)):.2f} ms")


def garch(rng: np.random.Generator) -> None:
    def arch_fits(y: np.ndarray) -> float:
        changes = np.diff(y)
        settings = {"disp": "off", "backcast": np.mean(changes**2)}
        arch_model(changes, mean="Zero", dist="t").fit(**settings)
        return arch_model(changes, y[:-1, None], mean="LS", dist="t").fit(**settings).loglikelihood

    walks = garch_errors(rng.standard_t(5, (10, 2001)) * 0.6**0.5, 0.07, 0.9).cumsum(1)
    ours, theirs = (
        milliseconds(lambda fit=fit: [fit(y) for y in walks], 3) / len(walks)
        for fit in (reroot.garch_lr, arch_fits)
    )
    margin = min(reroot.garch_lr(y).loglik - arch_fits(y) for y in walks)
    beside = f"arch's two fits {theirs:.0f} ms ({theirs / ours:.0f} times)"
    row(
        "`garch_lr`, n = 2,000, ten series",
        f"{ours:.2f} ms",
        f"{beside}; least lead in log-likelihood {margin:.0e}",
    )


def irregular(rng: np.random.Generator) -> None:
    def new_design(length: int) -> None:
        """Draw the spacing anew, because reroot remembers the law of a design that it has seen."""
        reroot.lbi(rng.standard_normal(length), intervals=rng.uniform(0.1, 1, length))

    for length in (12_500, 50_000, 200_000):
        taken = milliseconds(partial(new_design, length), 3) / 1000
        tracemalloc.start()
        new_design(length)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        row(f"`lbi`, exact p-value, {length:,} irregular points", f"{taken:.2f} s, {peak:.0f} MB")


def start_up(folder: Path) -> None:
    prepare = "import reroot, numpy; x = numpy.random.default_rng(0).standard_normal(300); "
    for call in ("mcadf(x.cumsum()[::3] + x[:100], x)", "garch_lr(x.cumsum())", "lbi(x)"):
        name = call.partition("(")[0]
        cold = seconds(
            [sys.executable, "-c", f"{prepare}reroot.{call}"], NUMBA_CACHE_DIR=str(folder / name)
        )
        row(f"First `{name}` after installing", f"{cold:.1f} s")
    seconds([*REROOT, "init", folder])
    for method in ("adf", "kpss"):
        command = [*REROOT, "test", method, folder / "data" / "us_gdp.csv", "--log"]
        row(f"`reroot test {method}`, warm", f"{min(seconds(command) for _ in range(3)):.2f} s")


def runs(folder: Path) -> None:
    for name, options in (("Quick run", ["--quick"]), ("Full replication", [])):
        command = [*REROOT, "run", "--offline", "--cores", "2", "--dir", folder / name, *options]
        taken = seconds(command, NUMBA_CACHE_DIR=str(folder / f"{name} cache"))
        largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6
        row(
            f"{name}, 2 cores, compiling included", f"{taken:.0f} s, at most {largest:.2f} GB a job"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print("| Work | reroot | Beside it |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        if "--full" in sys.argv:
            runs(Path(scratch))
        for benchmark in (unit_root, garch, irregular):
            benchmark(np.random.default_rng(0))
        start_up(Path(scratch))
