"""Fill the table of a simulation from its draws."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product

import numpy as np

from reroot.errors import RerootError
from reroot.exhibits.chapters import Simulations
from reroot.exhibits.tables import Cell, Table
from reroot.simulation import summaries
from reroot.simulation.experiments import MIN_REPLICATIONS, Draws
from reroot.simulation.summaries import Estimate
from reroot.studies.grid import TEST
from reroot.studies.quantities import Quantity
from reroot.studies.simulations import notes
from reroot.studies.simulations.entries import Case, SimulationEntry
from reroot.studies.simulations.experiments import name_of
from reroot.studies.simulations.replications import REFUSAL, SCORE
from reroot.studies.simulations.specification import LEVEL, Simulation, Summary

_MOST_FAILURES = 0.1  # with more, the replications that are left would say little of the test
_COLUMNS = {
    "rejects": Quantity("Rejects", 1),
    "adjusted_power": Quantity("Adjusted power", 1),
    "quantile": Quantity("Quantile"),
    "mean": Quantity("Mean"),
}


def table(entry: SimulationEntry, runs: Simulations) -> Table:
    simulation, shown = entry.simulation, entry.simulation.keys.show
    cells: dict[tuple[int, str], Cell] = {}
    errors: dict[Summary, float] = defaultdict(float)
    refused: dict[str, dict[str, None]] = defaultdict(dict)  # the tests, by the reason
    for summary, (number, case) in product(shown, enumerate(entry.cases)):
        try:
            found = _estimate(simulation, case, summary, runs)
        except RerootError as error:
            refused[str(error)][case[TEST]] = None
            continue
        value, se, key = float(found.value), float(found.se), entry.key_of(case, summary)
        cells[number, summary] = Cell(value, se, found.replications, key=key)
        errors[summary] = max(errors[summary], se)
    failures = _about_failures(simulation, cells.values(), runs)
    return entry.filled(
        cells,
        {key: _COLUMNS[key] for key in shown},
        is_headed=len(shown) > 1 or not any(group.labels for group in entry.layout.groups),
        title=entry.title or notes.title(simulation),
        section="Simulations",
        notes=(*notes.of_table(simulation, errors), *failures),
        not_run=" ".join(f"{'; '.join(tests)}: {reason}" for reason, tests in refused.items()),
    )


def _estimate(simulation: Simulation, case: Case, summary: Summary, runs: Simulations) -> Estimate:
    process, level = tuple(case[key] for key in simulation.varying), float(case[LEVEL])
    test = str(list(simulation.tests).index(case[TEST]))
    draws = runs[name_of(simulation, simulation.designs[process])]
    match summary:
        case "rejects":
            return summaries.proportion(_results(draws, test, "pvalue") <= level).percent()
        case "adjusted_power":
            null = _results(runs[name_of(simulation, simulation.nulls[process])], test, SCORE)
            return summaries.adjusted_power(null, _results(draws, test, SCORE), level).percent()
        case "quantile":
            return summaries.quantile(_results(draws, test, simulation.keys.of), level)
        case "mean":
            return summaries.mean(_results(draws, test, simulation.keys.of))


def _results(draws: Draws, test: str, name: str) -> np.ndarray:
    """Return a test's numbers, without the replications that gave none."""
    values = draws[test, name]
    kept = values[np.isfinite(values)]
    if len(kept) >= max((1 - _MOST_FAILURES) * len(values), MIN_REPLICATIONS):
        return kept
    refusal = next(filter(None, draws[test, REFUSAL].tolist()), "")
    if refusal or len(kept):
        raise RerootError("More than a tenth of the replications gave no result.", refusal)
    if name == SCORE:
        raise RerootError("Size-adjusted power needs a 'pvalue', or a 'stat' and the key 'tail'.")
    raise RerootError(f"The test gives no number named '{name}'.")


def _about_failures(simulation: Simulation, cells: Iterable[Cell], runs: Simulations) -> list[str]:
    draws = runs[name_of(simulation, next(iter(simulation.designs.values())))]
    count = len(draws["0", "stat"])
    if not (most := max((count - (cell.replications or 0) for cell in cells), default=0)):
        return []
    return [f"Replications without a result are left out: up to {most:,} of {count:,} in a cell."]
