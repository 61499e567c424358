"""The table of a simulation: where each result stands, and its value from the draws."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from reroot.exhibits.chapters import Simulations
from reroot.exhibits.tables import Cell, Heading, Table, cross, signed
from reroot.simulation import summaries
from reroot.simulation.experiments import MIN_REPLICATIONS, Draws
from reroot.simulation.summaries import Estimate
from reroot.studies.simulations import notes
from reroot.studies.simulations.experiments import name_of
from reroot.studies.simulations.replications import REFUSAL, SCORE
from reroot.studies.simulations.specification import TEST, Design, Simulation, Summary

_MOST_FAILURES = 0.1  # with more, the replications that are left would say little of the test
_LABELS = {
    "rejects": "Rejects at {}",
    "adjusted_power": "Adjusted power at {}",
    "quantile": "{} quantile",
    "mean": "Mean",
}
_DIGITS = {"rejects": 1, "adjusted_power": 1, "quantile": 3, "mean": 3}


@dataclass(frozen=True)
class Place:
    """One cell of the table. `process` is a key of the simulation's designs."""

    row: Heading
    column: Heading
    process: tuple[str, ...]
    test: str
    summary: Summary
    level: float


def places(simulation: Simulation) -> list[Place]:
    """List the cells row by row. Within the columns of `across` stand the summaries."""
    values = {
        key: list(dict.fromkeys(words[position] for words in simulation.designs))
        for position, key in enumerate(simulation.varying)
    } | {TEST: list(simulation.tests)}
    down, across = _down_and_across(simulation)
    shown = list(_summaries(simulation))
    found = []
    for labels, heads in product(*(product(*map(values.get, keys)) for keys in (down, across))):  # type: ignore[arg-type]
        at = dict(zip((*down, *across), (*labels, *heads), strict=True))
        row = Heading(_key(at, down), tuple(map(signed, labels)))
        headers = tuple(at[k] if k == TEST else signed(f"{k} = {at[k]}") for k in across)
        process = tuple(at[key] for key in simulation.varying)
        for summary, level, heading in shown:
            (column,) = cross([Heading(_key(at, across), headers)], [heading])
            found.append(Place(row, column, process, at[TEST], summary, level))
    return found


def table(simulation: Simulation, name: str, digits: dict[str, int], runs: Simulations) -> Table:
    """Fill the table. It shows each summary to at least `digits`."""
    every, cells = places(simulation), []
    failures: dict[str, dict[str, None]] = defaultdict(dict)  # the tests, by what went wrong
    errors: dict[Summary, float] = defaultdict(float)
    for place in every:
        estimate, failure = _estimate(simulation, place, runs)
        if failure:
            failures[failure][place.test] = None
        if estimate:
            shown = max(_DIGITS[place.summary], digits.get(place.summary, 0))
            cell = Cell(float(estimate.value), float(estimate.se), estimate.replications)
            cells.append(replace(cell, row=place.row.key, column=place.column.key, digits=shown))
            errors[place.summary] = max(errors[place.summary], cell.se)
    said = [f"{', '.join(tests)}: {failure}" for failure, tests in failures.items()]
    is_whole = len(cells) == len(every)
    return Table(
        name=name,
        title=simulation.keys.title or notes.title(simulation),
        section="Simulations",
        stub=tuple("Test" if key == TEST else key for key in _down_and_across(simulation)[0]),
        rows=list(dict.fromkeys(place.row for place in every)),
        columns=list(dict.fromkeys(place.column for place in every)),
        cells=cells,
        notes=(*notes.of_table(simulation, errors), *(said if is_whole else ())),
        not_run="" if is_whole else " ".join(said),
    )


def _down_and_across(simulation: Simulation) -> tuple[list[str], list[str]]:
    """Return the keys of the rows and of the columns. Without a grid, the tests are the rows."""
    given = (key if key in simulation.varying else TEST for key in simulation.keys.across)
    across = list(dict.fromkeys(given))
    down = [key for key in (*simulation.varying, TEST) if key not in across]
    return (down, across) if down else ([TEST], [key for key in across if key != TEST])


def _summaries(simulation: Simulation) -> Iterator[tuple[Summary, float, Heading]]:
    for summary in dict.fromkeys(simulation.keys.show):
        levels = dict.fromkeys(simulation.keys.level)
        for level in [0.0] if summary == "mean" else levels:
            key = f"stat={summary}" if summary == "mean" else f"stat={summary};level={level:g}"
            yield summary, level, Heading(key, (_LABELS[summary].format(f"{100 * level:g}%"),))


def _key(at: dict[str, str], keys: list[str]) -> str:
    return ";".join(f"{key}={at[key]}" for key in keys)


def _estimate(
    simulation: Simulation, place: Place, runs: Simulations
) -> tuple[Estimate | None, str]:
    """Return a cell's estimate, if it has one, and what to say of replications without a result."""
    position = str(list(simulation.tests).index(place.test))
    name = {"rejects": "pvalue", "adjusted_power": SCORE}.get(place.summary, simulation.keys.of)
    designs: list[Design] = [simulation.designs[place.process]]
    if place.summary == "adjusted_power":
        designs.append(simulation.nulls[place.process])
    samples, failure = [], ""
    for draws in (runs[name_of(simulation, design)] for design in designs):
        values = draws[position, name]
        samples.append(kept := values[np.isfinite(values)])
        if len(kept) < max((1 - _MOST_FAILURES) * len(values), MIN_REPLICATIONS):
            return None, _why_empty(draws, position, name, any_left=bool(len(kept)))
        if len(kept) < len(values):
            failure = "Replications that gave no result are left out."
    match place.summary:
        case "rejects":
            return summaries.proportion(samples[0] <= place.level).percent(), failure
        case "adjusted_power":
            return summaries.adjusted_power(samples[1], samples[0], place.level).percent(), failure
        case "quantile":
            return summaries.quantile(samples[0], place.level), failure
        case "mean":
            return summaries.mean(samples[0]), failure


def _why_empty(draws: Draws, position: str, name: str, *, any_left: bool) -> str:
    refusal = next(filter(None, draws[position, REFUSAL].tolist()), "")
    if refusal or any_left:
        return f"More than a tenth of the replications gave no result. {refusal}".strip()
    if name == SCORE:
        return "Size-adjusted power needs a 'pvalue', or a 'stat' and the key 'tail'."
    return f"The test gives no number named '{name}'."
