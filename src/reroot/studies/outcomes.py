"""Carry out one run, and turn its result into cells and the facts for the table's notes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from reroot import timeline
from reroot.data.panels import transforms
from reroot.errors import RerootError, as_key
from reroot.exhibits.chapters import Panels
from reroot.exhibits.tables import Cell, probability, starred, tested
from reroot.methods import rolling
from reroot.methods.arguments.declarations import options_of
from reroot.methods.finishing import quietly
from reroot.methods.integration_results import IntegrationOrders, rule_in_words
from reroot.methods.persistence import HalfLife
from reroot.methods.registry import METHODS
from reroot.methods.results import Result, bootstrap_statistics
from reroot.methods.rolling_results import WindowResults
from reroot.studies import noise
from reroot.studies.entries import Entry
from reroot.studies.grid import Run, in_words
from reroot.studies.groups import Names
from reroot.studies.panels import panel_name
from reroot.studies.quantities import CRITICAL_LEVELS, ORDER_FORMS, ORDER_TESTS, QUANTITIES
from reroot.studies.user_arrays import paired
from reroot.studies.user_code import UserFunction
from reroot.tables.numbers import decimal

SAMPLE = "Sample"
DOUBT = "‡"  # marks an order of integration that a warning concerns
# The title, a column or another fact already tells a reader of these options.
_TOLD = {"trend", "gls", "lags", "max_lags", "bootstrap", "seed", "asymptotic", "statistic"}
_TOLD |= {"break_date", "model", "seasonal", "exclude", "level", "kind", "variant"}
_SOURCES = {
    "table": "from tables for the sample's size",
    "exact": "exact for Gaussian errors",
    "asymptotic": "asymptotic",
}


@dataclass(frozen=True)
class Outcome:
    """What a run gave. It has no cells if it was refused, or if its data are missing."""

    cells: dict[str, Cell] = field(default_factory=dict)  # by quantity
    title: str = ""
    null: str = ""
    facts: dict[str, str] = field(default_factory=dict)  # as {"Lags": "chosen by BIC"}
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    refusal: str = ""
    windows: WindowResults | None = None  # then the other fields are of the whole sample


def attempt(entry: Entry, run: Run, panels: Panels) -> Outcome:
    """Carry out a run. If the method refuses its data, the outcome gives the reason."""
    names = entry.names
    for name in (name for name in run.series if name in names.unread):
        return Outcome(refusal=names.unread[name].spelled(as_key))
    if any(panel_name(names, run, name) not in panels for name in run.series):
        return Outcome()  # the pipeline says why the panel could not be built
    try:
        data, options = _arguments(names, run, panels)
        if cut := names.samples[run.sample].windows:
            found = quietly(rolling.windows, run.method, *data, **cut.model_dump(), **options)
            return _of_windows(found, run)
        if run.method in entry.functions:
            return _of_own_test(entry.functions[run.method], run, data, options, entry.stars)
        result = quietly(METHODS[run.method], *data, **options)
        if isinstance(result, IntegrationOrders):
            return _of_orders(result, entry.stars)
        if isinstance(result, Result):
            return _of_test(result, run, entry.stars)
        outcome = _of_half_life(result, run)
        if entry.printed:  # only a score needs the noise, which takes many more bootstraps
            return replace(outcome, cells=noise.of_half_life(outcome.cells, result, data, options))
        return outcome
    except RerootError as error:
        return Outcome(refusal=error.spelled(as_key))


def _arguments(names: Names, run: Run, panels: Panels) -> tuple[list[Any], dict[str, Any]]:
    """Return the data and the options with which a run calls its method."""
    options = dict(run.options)
    y, *x = (panels[panel_name(names, run, name)].iloc[:, 0] for name in run.series)
    rules = {names.series[one].gaps for one in names.needed_for(*run.series)}
    takes = options_of(METHODS[run.method]) if run.method in METHODS else ["missing"]
    if "skip" in rules and "missing" in takes:
        options.setdefault("missing", "skip")
    for _ in range(run.differences):
        y = transforms.difference(y, skip=options.get("missing") == "skip").rename(f"Δ{y.name}")
    sample = names.samples[run.sample]
    y = timeline.between(y, sample.start, sample.end)
    if options.get("exclude"):
        y = _for_exclusion(y, names.reach(run.y) + run.differences)
        x = [_for_exclusion(one, names.reach(name)) for one, name in zip(x, run.x, strict=True)]
    return [y, x] if x else [y], options


def _for_exclusion(series: pd.Series, reach: int) -> pd.Series:
    """Record how far back the values reach, and give undated ones their first positions back."""
    series = series.copy()
    if not timeline.is_dated(series.index):
        series = series.reindex(range(series.first_valid_index() - reach, series.index[-1] + 1))
    series.attrs[timeline.REACH] = reach
    return series


def _of_test(result: Result, run: Run, stars: Sequence[float]) -> Outcome:
    """Turn a test's result into cells, and the facts that the notes state."""
    critical = {key: Cell(result.critical_values[f"{n}%"]) for key, n in CRITICAL_LEVELS.items()}
    cells = _cells(result) | critical | {"stat": tested(result, stars)}
    draws = f"from {len(bootstrap_statistics(result)):,} bootstrap draws"
    facts = _facts(result, run, cells) | {"P-values": _SOURCES.get(result.pvalue_method, draws)}
    cells, notes = noise.of_test(cells, result), _treatment(result)
    return Outcome(cells, result.title, result.null, facts, notes, result.warnings)


def _of_windows(found: WindowResults, run: Run) -> Outcome:
    whole, summary = _of_test(found.whole, run, ()), dict(found.summary().lines)
    # The largest lag order that was tried depends on the window's length.
    facts = {kind: text.partition(" from 0 to ")[0] for kind, text in whole.facts.items()}
    rejections = summary["Rejected at 5%"]
    facts["Windows"] = summary["Windows"].replace("; ", ", ")
    facts["Rejected at 5%"] = rejections[0].lower() + rejections[1:].replace("; ", ", ")
    return replace(whole, facts=facts, warnings=found.warnings, windows=found)


def _of_own_test(
    function: UserFunction,
    run: Run,
    data: list[Any],
    options: dict[str, Any],
    stars: Sequence[float],
) -> Outcome:
    """Call a user's function. Its `stat` gets stars from its `pvalue`."""
    y, x = paired(data[0], data[1] if run.x else [], options.pop("missing", "raise"))
    numbers = function.numbers(y.values, x, **options)
    cells = {key: Cell(value) for key, value in numbers.items() if not math.isnan(value)}
    if "pvalue" in cells:
        cells["pvalue"] = probability(numbers["pvalue"])
        if "stat" in cells:
            cells["stat"] = starred(numbers["stat"], numbers["pvalue"], stars)
    settings = (
        f"{key} = {in_words(key, options[key])}" for key in options if key not in run.varying
    )
    facts = {
        SAMPLE: f"{y.text(0)} to {y.text(-1)}",
        "Computed by": str(function),
        "Other settings": ", ".join(settings),
    }
    notes = (f"Interpolated values: {y.interpolated}.",) if y.interpolated else ()
    refusal = "" if cells else f"{function} returned only NaN."
    return Outcome(cells, function.name, facts=facts, notes=notes, refusal=refusal)


def _of_half_life(result: HalfLife, run: Run) -> Outcome:
    about = (
        f"The half-life is median-unbiased, and counts periods of the {result.frequency} series. "
        f"Its {100 * result.level:g}% interval is from a grid bootstrap of {result.bootstrap:,} "
        "draws, and is open above where a unit root is not rejected."
    )
    cells, notes = _cells(result), (about, *_treatment(result))
    if alone := result.without_covariates:
        estimate, lower, upper = (decimal(getattr(alone, key), 2) for key in noise.HALF_LIVES)
        notes += (
            "The half-life holds the covariates fixed.",
            f"Without them it is {estimate}, with an interval of {lower} to {upper}.",
        )
    return Outcome(cells, "Half-life", "", _facts(result, run, cells), notes, result.warnings)


def _cells(result: Result | HalfLife) -> dict[str, Cell]:
    """Return a cell for each quantity that a result has."""
    written, cells = result.to_dict(), {}
    for key, quantity in QUANTITIES.items():
        value = written.get(key) if quantity.is_date else getattr(result, key, None)
        if isinstance(value, str):
            cells[key] = Cell(0.0, text=value)
        elif value is not None:
            cells[key] = probability(value) if key.startswith("pvalue") else Cell(float(value))
    return cells


def _facts(result: Result | HalfLife, run: Run, cells: dict[str, Cell]) -> dict[str, str]:
    """State what a reader needs in order to repeat the test."""
    rule = result.lag_rule.replace(" bandwidth", " rule")
    if rule.startswith("given"):
        rule = rule.replace("given", "as shown" if "lags" in run.varying else str(result.lags), 1)
    untold = (key for key in run.options if key not in _TOLD and key not in run.varying)
    settings = (f"{key.replace('_', ' ')} = {in_words(key, run.options[key])}" for key in untold)
    return {
        SAMPLE: _span(cells),
        "Deterministic terms": result.deterministic,
        "Bandwidth" if run.method in ("pp", "kpss") else "Lags": rule,
        "Other settings": ", ".join(settings),
    }


def _span(cells: dict[str, Cell]) -> str:
    start, end = (cells[key].text or f"position {cells[key].value:.0f}" for key in ("start", "end"))
    return f"{start} to {end}"


def _treatment(result: Result | HalfLife) -> tuple[str, ...]:
    """Say which values were excluded or filled in."""
    filled = f"Interpolated values: {result.interpolated}." if result.interpolated else ""
    return tuple(filter(None, [result.exclusion, filled]))


def _of_orders(found: IntegrationOrders, stars: Sequence[float]) -> Outcome:
    ((name, batteries),) = found.results.items()
    cells = {"order": Cell(float(found.orders[name]), stars=DOUBT if found.doubts[name] else "")}
    for prefix, battery in zip(ORDER_FORMS, batteries, strict=False):
        for test, result in battery.items():
            cells |= noise.of_test({prefix + ORDER_TESTS[test]: tested(result, stars)}, result)
            cells[f"{prefix}{ORDER_TESTS[test]}_lags"] = Cell(result.lags)
    level = batteries[0]["ADF"]
    facts = {
        SAMPLE: _span(_cells(level)),
        "Deterministic terms in levels": level.deterministic,
        "Deterministic terms in differences": batteries[1]["ADF"].deterministic,
        "P-values": f"from {found.bootstrap:,} bootstrap draws"
        if found.bootstrap
        else "from tables",
    }
    notes = (
        "The null of KPSS is stationarity, and that of the others a unit root; k is the count of "
        "lags, by BIC, or the bandwidth.",
        rule_in_words(found.level, found.max_order),
        *_treatment(level),
    )
    return Outcome(cells, "Order of integration", "", facts, notes, found.warnings)
