"""Time one warm call, named on the command line, in whichever reroot this Python imports."""

import resource
import sys
import timeit
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

import reroot
from reroot.kernels import compiler
from reroot.kernels.processes import garch_errors

RNG = np.random.default_rng(0)
_MOST_MEMORY = 8 * 2**30  # of address space; beyond it a call fails, and the machine does not


def best(call: Callable, repeat: int = 7) -> float:
    """Return the least of several timings, in seconds, after a call that compiles."""
    call()
    timer = timeit.Timer(call)
    number = timer.autorange()[0]
    return min(timer.repeat(repeat, number)) / number


def once(call: Callable) -> float:
    return timeit.timeit(call, number=1)


def spelled(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.5 else f"{1000 * seconds:.3g} ms"


def sample(method: str, length: int) -> tuple[np.ndarray, ...]:
    """Draw the arguments of a test under its null."""
    ratio = 3 if method == "mcadf" else 1
    x, noise = RNG.standard_normal((2, ratio * length))
    if method in ("lbi", "kpss"):
        return (noise,)
    if method == "garch_lr":
        return (garch_errors(RNG.standard_t(5, (1, length)) * 0.6**0.5, 0.07, 0.9)[0].cumsum(),)
    y = (x + noise).cumsum()[ratio - 1 :: ratio]
    return (y, x) if "cadf" in method else (y,)


def adf_beside_arch() -> str:
    from arch.unitroot import ADF

    (y,) = sample("adf", 100)
    ours = best(lambda: reroot.adf(y, lags="aic").pvalue)
    theirs = best(lambda: ADF(y, max_lags=12).pvalue)
    return f"{spelled(ours)}, {theirs / ours:.1f} times arch"


def garch_beside_arch() -> str:
    from arch import arch_model

    def arch_fits(y: np.ndarray) -> float:
        changes = np.diff(y)
        settings = {"disp": "off", "backcast": np.mean(changes**2)}
        arch_model(changes, mean="Zero", dist="t").fit(**settings)
        return arch_model(changes, y[:-1, None], mean="LS", dist="t").fit(**settings).loglikelihood

    walks = [sample("garch_lr", 2001)[0] for _ in range(10)]
    ours, theirs = (
        best(lambda fit=fit: [fit(y) for y in walks], 5) / len(walks)
        for fit in (reroot.garch_lr, arch_fits)
    )
    lead = min(reroot.garch_lr(y).loglik - arch_fits(y) for y in walks)
    return f"{spelled(ours)}, {theirs / ours:.0f} times arch; least lead {lead:.0e}"


def expanding_kpss() -> str:
    """Time one pass, because reroot remembers the law of a design that it has seen."""
    (y,) = sample("kpss", 400)
    reroot.kpss(y[:50])
    return spelled(once(lambda: [reroot.kpss(y[:end]) for end in range(100, 400)]))


def rolling_adf() -> str:
    if not hasattr(reroot, "windows"):
        return ""
    y = pd.Series(*sample("adf", 739), pd.period_range("1960-01", periods=739, freq="M"))
    return spelled(best(partial(reroot.windows, reroot.adf, y, length=240), 3))


def irregular_lbi() -> str:
    (y,) = sample("lbi", 200_000)
    reroot.lbi(y[:5000], intervals=RNG.uniform(0.1, 1, 5000))
    return spelled(once(partial(reroot.lbi, y, intervals=RNG.uniform(0.1, 1, len(y)))))


def bootstrap(method: str) -> str:
    call = partial(getattr(reroot, method), *sample(method, 200), bootstrap=1999)
    return spelled(best(call, 3))


def orders() -> str:
    walks = RNG.standard_normal((500, 100)).cumsum(0)
    reroot.integration_order(walks[:, 0])
    return spelled(once(partial(reroot.integration_order, walks)))


def half_life() -> str:
    return spelled(best(partial(reroot.half_life, *sample("cadf", 300)), 3))


def million(method: str) -> str:
    test = getattr(reroot, method)
    test(*sample(method, 5000))
    data = sample(method, 1_000_000)
    resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    seconds = once(partial(test, *data))
    return f"{spelled(seconds)}, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.1f} GB"


CALLS: dict[str, Callable[[], str]] = {
    "`adf` with lag choice, p-value and checks, T = 100": adf_beside_arch,
    "`garch_lr`, n = 2,000, mean of ten series": garch_beside_arch,
    "`kpss` over 300 expanding windows": expanding_kpss,
    "`adf` over 500 rolling windows of 240 months": rolling_adf,
    "`lbi` on 200,000 irregular points": irregular_lbi,
    **{
        f"`{method}` with 1,999 draws, T = 200": partial(bootstrap, method)
        for method in ("adf", "cadf", "mcadf", "cadf_break")
    },
    "`integration_order`, 100 series of 500 points": orders,
    "`half_life` with a covariate, T = 300": half_life,
}
LONG_CALLS = {
    f"`{method}`, T = 1,000,000": partial(million, method)
    for method in ("adf", "pp", "cadf", "mcadf", "cadf_break", "phi1", "garch_lr", "lbi", "kpss")
}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if hasattr(compiler, "always_compile"):  # the other checkout may lack it
        compiler.always_compile()
    try:
        print((CALLS | LONG_CALLS)[sys.argv[1]]())
    except MemoryError:
        print("out of memory")
