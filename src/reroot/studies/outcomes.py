"""Carry out one run, and turn its result into cells and notes."""

from dataclasses import dataclass, field

from reroot import timeline
from reroot.data.panels import transforms
from reroot.errors import RerootError, as_key, spelled
from reroot.exhibits.chapters import Panels
from reroot.exhibits.tables import Cell, probability, tested
from reroot.methods.arguments.declarations import options_of
from reroot.methods.integration_results import IntegrationOrders
from reroot.methods.persistence import HalfLife
from reroot.methods.registry import method_named
from reroot.methods.results import Result
from reroot.studies.entries import Run
from reroot.studies.loading import StudyFile
from reroot.studies.panels import panel_name
from reroot.studies.quantities import ORDER_FORMS, ORDER_TESTS, QUANTITIES

_LEVELS = (0.10, 0.05, 0.01)


@dataclass(frozen=True)
class Outcome:
    """Without cells, the run had none to give. Missing data are reported with their panel."""

    cells: dict[str, Cell] = field(default_factory=dict)  # by quantity
    null: str = ""
    notes: tuple[str, ...] = ()
    refusal: str = ""


def attempt(file: StudyFile, run: Run, panels: Panels) -> Outcome:
    names = (run.y, *run.x)
    for name in set(names).intersection(file.unread):
        return Outcome(refusal=file.unread[name].spelled(as_key))
    if any(panel_name(file, run, name) not in panels for name in names):
        return Outcome()
    y, *x = (panels[panel_name(file, run, name)].iloc[:, 0] for name in names)
    method, options = method_named(run.method), dict(run.options)
    rules = {file.study.series[one].gaps for name in names for one in file.needed_for(name)}
    if "skip" in rules and "missing" in options_of(method):
        options.setdefault("missing", "skip")
    sample = file.study.samples[run.sample]
    try:
        for _ in range(run.differences):
            y = transforms.difference(y, skip=options.get("missing") == "skip").rename(f"Δ{y.name}")
        y = timeline.between(y, sample.start, sample.end)
        result = method(y, *([x] if x else []), **options)
    except RerootError as error:
        return Outcome(refusal=error.spelled(as_key))
    if isinstance(result, IntegrationOrders):
        return _of_orders(result)
    notes = tuple(spelled(text, as_key) for text in result.warnings)
    notes += _about_interpolation(result)
    if isinstance(result, Result):
        cells = _cells(result) | {
            "stat": tested(result, _LEVELS),
            "critical": Cell(result.critical_values["5%"]),
        }
        return Outcome(cells, result.null, notes)
    return Outcome(_cells(result), notes=(_about_half_life(result), *notes))


def _cells(result: Result | HalfLife) -> dict[str, Cell]:
    written, cells = result.to_dict(), {}
    for key, quantity in QUANTITIES.items():
        value = written.get(key) if quantity.is_date else getattr(result, key, None)
        if isinstance(value, str):
            cells[key] = Cell(0.0, text=value)
        elif value is not None:
            cells[key] = probability(value) if key.startswith("pvalue") else Cell(float(value))
    return cells


def _about_interpolation(result: Result | HalfLife) -> tuple[str, ...]:
    return (f"Interpolated values: {result.interpolated}.",) * bool(result.interpolated)


def _about_half_life(result: HalfLife) -> str:
    return (
        f"The half-life is median-unbiased, and counts periods of the {result.frequency} series. "
        f"Its {100 * result.level:g}% interval is open above where a unit root is not rejected."
    )


def _of_orders(found: IntegrationOrders) -> Outcome:
    ((name, batteries),) = found.results.items()
    cells = {"order": Cell(float(found.orders[name]), stars="‡" * bool(found.dissent[name]))}
    for prefix, battery in zip(ORDER_FORMS, batteries, strict=False):
        for test, result in battery.items():
            cells[prefix + ORDER_TESTS[test]] = tested(result, _LEVELS)
            cells[f"{prefix}{ORDER_TESTS[test]}_lags"] = Cell(result.lags)
    draws = f"{found.bootstrap:,} bootstrap draws" if found.bootstrap else "tables"
    trend = ", and in levels a trend" * (found.trend == "ct")
    notes = [
        "The null of KPSS is stationarity, and that of the others a unit root; k is the count of "
        f"lags, by BIC, or the bandwidth. P-values are from {draws}. All tests have a "
        f"constant{trend}.",
        f"The order is that of the ADF test at {100 * found.level:g}%, going down from "
        f"I({found.max_order}); ‡ marks that another of the tests gives another order.",
    ]
    notes += _about_interpolation(batteries[0]["ADF"])
    return Outcome(cells, notes=(*notes, *(spelled(text, as_key) for text in found.warnings)))
