"""Fill the table of a simulation from its draws."""

from collections import defaultdict

import numpy as np

from reroot.errors import RerootError
from reroot.exhibits.chapters import Simulations
from reroot.exhibits.tables import Cell, Heading, Table
from reroot.simulation import summaries
from reroot.simulation.experiments import MIN_REPLICATIONS, Draws
from reroot.simulation.summaries import Estimate
from reroot.studies.layout import column_key
from reroot.studies.simulations import notes
from reroot.studies.simulations.entries import Case, SimulationEntry
from reroot.studies.simulations.experiments import name_of
from reroot.studies.simulations.replications import REFUSAL, SCORE
from reroot.studies.simulations.specification import LEVEL, TEST, Simulation, Summary

_MOST_FAILURES = 0.1  # with more, the replications that are left would say little of the test
_HEADERS = {
    "rejects": "Rejects",
    "adjusted_power": "Adjusted power",
    "quantile": "Quantile",
    "mean": "Mean",
}
_DIGITS = {"rejects": 1, "adjusted_power": 1, "quantile": 3, "mean": 3}


def table(study: str, entry: SimulationEntry, runs: Simulations) -> Table:
    simulation, layout = entry.simulation, entry.layout
    shown = list(dict.fromkeys(simulation.keys.show))
    cells, errors = [], defaultdict[Summary, float](float)
    refused: dict[str, dict[str, None]] = defaultdict(dict)  # the tests, by the reason
    for summary in shown:
        printed = (claimed.digits for claimed in entry.printed if claimed.quantity == summary)
        digits = max([_DIGITS[summary], *printed])
        for number, case in enumerate(entry.cases):
            try:
                found = _estimate(simulation, case, summary, runs)
            except RerootError as error:
                refused[str(error)][case[TEST]] = None
                continue
            row, column = layout.keys(number, summary)
            value, se, key = float(found.value), float(found.se), entry.key_of(study, case, summary)
            cells.append(
                Cell(value, se, found.replications, row=row, column=column, digits=digits, key=key)
            )
            errors[summary] = max(errors[summary], se)
    is_headed = len(shown) > 1 or not layout.groups[0].labels
    return Table(
        name=entry.table,
        number=str(entry.number),
        title=simulation.keys.title or notes.title(simulation),
        section="Simulations",
        stub=tuple(layout.stub),
        rows=layout.rows,
        columns=[
            Heading(column_key(group, key), group.labels + ((_HEADERS[key],) if is_headed else ()))
            for group in layout.groups
            for key in shown
        ],
        cells=cells,
        notes=(*notes.of_table(simulation, errors), *_about_failures(simulation, cells, runs)),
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


def _about_failures(simulation: Simulation, cells: list[Cell], runs: Simulations) -> list[str]:
    draws = runs[name_of(simulation, next(iter(simulation.designs.values())))]
    count = len(draws["0", "stat"])
    if not (most := max((count - (cell.replications or 0) for cell in cells), default=0)):
        return []
    return [f"Replications without a result are left out: up to {most:,} of {count:,} in a cell."]
