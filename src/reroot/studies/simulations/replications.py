"""Draw replications of a process, and test each with the functions that users call."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from reroot.errors import RerootError, as_key
from reroot.methods.arguments.declarations import options_of
from reroot.methods.finishing import drafted, unchecked
from reroot.methods.registry import TESTS, takes_covariates
from reroot.methods.results import Result
from reroot.simulation.experiments import Draws
from reroot.studies.simulations.processes import Drawn, Process
from reroot.studies.user_code import CodeError, UserFunction

# Names in the draws, beside those of a test's own numbers.
SCORE = "(score)"  # what size-adjusted power compares with the null's; low values reject
REFUSAL = "(refusal)"  # for each chunk, why a replication gave no result, or ""

Numbers = Mapping[str, float]


@dataclass(frozen=True)
class SimulatedTest:
    """One of reroot's tests by its name, or a user's function, whose `tail` may be stated."""

    method: str | UserFunction
    options: dict[str, Any]
    tail: Literal["lower", "upper"] | None = None


def replicate(
    process: Process,
    tests: Sequence[SimulatedTest],
    quantity: str,
    rng: np.random.Generator,
    count: int,
) -> Draws:
    """Return each test's statistic, p-value and `quantity`, by the test's position and that name.

    All tests see the same series, which do not depend on the tests. No result is stored as NaN.
    """
    draws: Draws = {}
    with warnings.catch_warnings(action="ignore"):
        series, seeds = process.draw(rng, count), rng.integers(2**32, size=count).tolist()
        for position, test in enumerate(tests):
            found = _at_once(test, series) if quantity == "stat" else {}
            refusal = ""
            for row in sorted(set(range(count)) - found.keys()):
                try:
                    found[row] = _one(test, series[row], seeds[row], quantity)
                except CodeError:
                    raise
                except RerootError as error:
                    found[row], refusal = {}, refusal or error.spelled(as_key)
            for name in dict.fromkeys(("stat", "pvalue", SCORE, quantity)):
                values = [found[row].get(name, math.nan) for row in range(count)]
                draws[str(position), name] = np.array(values, dtype=float)
            draws[str(position), REFUSAL] = np.array([refusal])
    return draws


def _one(test: SimulatedTest, drawn: Drawn, seed: int, quantity: str) -> Numbers:
    """Test one replication. A test that takes a seed gets another in each."""
    (y, x), options = drawn, test.options
    if isinstance(test.method, UserFunction):
        takes = test.method.parameters
        seeded = {"seed": seed, **options} if "seed" in takes else options
        numbers = test.method.numbers(y, x if "x" in takes else None, **seeded)
        stat, pvalue = (numbers.get(name, math.nan) for name in ("stat", "pvalue"))
        return numbers | {SCORE: {"lower": stat, "upper": -stat, None: pvalue}[test.tail]}
    method = TESTS[test.method]
    if x is None and takes_covariates(method) == "always":
        raise RerootError(f"{test.method} needs a covariate.", "Have the process return y and x.")
    if x is not None and test.method == "cadf":
        x = x.reshape(len(y), len(x) // len(y), -1).mean(axis=1)
    data = [y] if x is None or takes_covariates(method) == "never" else [y, x]
    seeded = {**options, "seed": seed} if "seed" in options_of(method) else options
    result = unchecked(method, *data, **seeded)
    asked = getattr(result, quantity, None)
    numbers = {"stat": result.stat, "pvalue": result.pvalue, SCORE: _sign(result) * result.stat}
    return {quantity: math.nan if asked is None else asked, **numbers}


def _at_once(test: SimulatedTest, series: Sequence[Drawn]) -> dict[int, Numbers]:
    """Test all the series as a batch, if the method can. Return the rows that this settles.

    The public function is still called on one row for each null law that occurs. That gives the
    law, and the batch is used only where it agrees with the call.
    """
    if isinstance(test.method, UserFunction) or len({len(each.y) for each in series}) > 1:
        return {}
    method, y = TESTS[test.method], np.array([each.y for each in series])
    if takes_covariates(method) != "never" or not np.isfinite(y).all():
        return {}
    found: dict[int, Numbers] = {}
    try:
        draft = drafted(method, y[0], **test.options)
        if draft.on_batch is None:
            return {}
        statistics, laws = draft.on_batch(y)
        for law in np.unique(laws):
            rows = np.flatnonzero((laws == law) & np.isfinite(statistics)).tolist()
            result = unchecked(method, y[rows[0]], **test.options) if rows else None
            if result and _agrees(result, statistics[rows[0]]):
                sign = _sign(result)
                for row, stat in zip(rows, statistics[rows].tolist(), strict=True):
                    found[row] = {
                        "stat": stat,
                        "pvalue": result.pvalue_at(stat),
                        SCORE: sign * stat,
                    }
    except RerootError:
        return {}
    return found


def _agrees(result: Result, statistic: float) -> bool:
    return math.isclose(statistic, result.stat) and result.pvalue_at(result.stat) == result.pvalue


def _sign(result: Result) -> int:
    """Return −1 for a test that rejects for high statistics, and otherwise 1."""
    return -1 if result.critical_values["1%"] > result.critical_values["10%"] else 1
