"""An entry of `simulations`: where each result stands in its table, and what a paper printed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from reroot.errors import RerootError
from reroot.exhibits.tables import Heading, key_of, signed
from reroot.studies import citing, grid
from reroot.studies.grid import TEST
from reroot.studies.groups import Names
from reroot.studies.layout import Layout, label, read_across
from reroot.studies.names import checked_name
from reroot.studies.printed import files_of, read_printed
from reroot.studies.reasons import read_reasons
from reroot.studies.simulations.specification import LEVEL, Simulation, read_simulation
from reroot.studies.tables import StudyTable

Case = dict[str, str]  # in words, the test, the level, and each key of the process that varies


@dataclass(frozen=True, kw_only=True)
class SimulationEntry(StudyTable):
    """`cases` are in the order of the layout's places: row by row, and from left to right."""

    simulation: Simulation
    cases: list[Case]

    def key_of(self, case: Case, summary: str) -> str:
        """Return the key by which a text cites a cell. It names only what varies in the table."""
        axes = self.simulation.axes
        varying = {key: words for key, words in case.items() if len(axes[key]) > 1}
        return citing.key(self.names.study_id, [self.table], varying, summary)

    def cited_keys(self) -> list[str]:
        return [self.key_of(case, key) for case in self.cases for key in self.simulation.keys.show]


def read_simulation_entry(given: Mapping[str, Any], number: int, names: Names) -> SimulationEntry:
    simulation = read_simulation(given, names.workdir)
    keys = simulation.keys
    name = checked_name(keys.name)
    cases, layout = _lay_out(simulation)
    attached = files_of(keys.printed, names.workdir)
    printed = read_printed(keys.printed or {}, layout, keys.show, keys.show, attached)
    if any(claimed.stars for claimed in printed):
        raise RerootError("a simulation's printed numbers cannot have stars.", "Remove them.")
    settings = [{key: {words} for key, words in case.items()} for case in cases]
    explanations, inferences = read_reasons(given, name, layout, settings, keys.show)
    return SimulationEntry(
        names=names,
        simulation=simulation,
        table=name,
        label=str(number),
        title=keys.title,
        text=keys.text,
        cases=cases,
        layout=layout,
        printed=printed,
        printed_replications=keys.printed_replications or keys.replications,
        explanations=explanations,
        inferences=inferences,
        attachments=attached | {each.path: each.source for each in simulation.functions},
    )


def _lay_out(simulation: Simulation) -> tuple[list[Case], Layout]:
    """With nothing else to tell the rows apart, the tests are the rows."""
    axes = simulation.axes
    across = read_across(simulation.keys.across, axes, has_tests=True)
    used = [key for key in axes if key != LEVEL or len(axes[LEVEL]) > 1]
    down = [key for key in used if key not in across] or [TEST]
    across = [key for key in across if key in used and key not in down]
    rows, groups = _headings(down, axes, _label), _headings(across, axes, _header)
    stub = [key.capitalize() if key in (TEST, LEVEL) else key for key in down]
    layout = Layout(stub, rows, groups, list(product(rows, groups)), row_keys=tuple(down))
    places = grid.points({key: axes[key] for key in (*down, *across)})
    return [{LEVEL: axes[LEVEL][0]} | place for place in places], layout


def _headings(
    keys: list[str], axes: Mapping[str, list[str]], write: Callable[[str, str], str]
) -> dict[Heading, tuple[str, ...]]:
    headings = {}
    for words in product(*(axes[key] for key in keys)):
        place = dict(zip(keys, words, strict=True))
        headings[Heading(key_of(place), tuple(map(write, keys, words)))] = words
    return headings


def _label(key: str, words: str) -> str:
    if key == LEVEL:
        return f"{100 * float(words):g}%"
    return signed(label(key, words) if key == TEST else words)


def _header(key: str, words: str) -> str:
    return _label(key, words) if key in (TEST, LEVEL) else f"{key} = {_label(key, words)}"
