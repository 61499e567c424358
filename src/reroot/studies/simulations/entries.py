"""An entry of `simulations`: where each result stands in its table, and what a paper printed."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from reroot.errors import RerootError, option, suggestion
from reroot.exhibits.printed import Explanation, Inference
from reroot.exhibits.tables import Heading, signed
from reroot.studies import citing
from reroot.studies.layout import Layout, label
from reroot.studies.names import checked_name
from reroot.studies.printed import Claimed, files_of, read_printed
from reroot.studies.reasons import read_reasons
from reroot.studies.simulations.specification import LEVEL, TEST, Simulation, read_simulation

Case = dict[str, str]  # in words, the test, the level, and each key of the process that varies


@dataclass(frozen=True, kw_only=True)
class SimulationEntry:
    """`cases` are in the order of the layout's places: row by row, and from left to right."""

    simulation: Simulation
    table: str  # its name
    number: int
    text: str
    cases: list[Case]
    layout: Layout
    printed: list[Claimed]
    explanations: list[Explanation]
    inferences: list[Inference]
    attachments: dict[str, bytes]  # the user's code and files of printed numbers, by relative path

    def key_of(self, study: str, case: Case, summary: str) -> str:
        """Return the key by which a text cites a cell. It names only what varies in the table."""
        axes = _axes(self.simulation)
        varying = {key: words for key, words in case.items() if len(axes[key]) > 1}
        return citing.key(study, [self.table], varying, summary)


def read_simulation_entry(given: Mapping[str, Any], number: int, workdir: Path) -> SimulationEntry:
    simulation = read_simulation(given, workdir)
    keys = simulation.keys
    name, show = checked_name(keys.name), list(dict.fromkeys(keys.show))
    cases, layout = _lay_out(simulation)
    attached = files_of(keys.printed, workdir)
    printed = read_printed(keys.printed or {}, layout, show, show, attached)
    if any(claimed.stars for claimed in printed):
        raise RerootError("a simulation's printed numbers cannot have stars.", "Remove them.")
    settings = [{key: {words} for key, words in case.items()} for case in cases]
    explanations, inferences = read_reasons(given, name, layout, settings, show)
    return SimulationEntry(
        simulation=simulation,
        table=name,
        number=number,
        text=keys.text,
        cases=cases,
        layout=layout,
        printed=printed,
        explanations=explanations,
        inferences=inferences,
        attachments=attached | {each.path: each.source for each in simulation.functions},
    )


def _axes(simulation: Simulation) -> dict[str, list[str]]:
    axes = {
        key: list(dict.fromkeys(words[position] for words in simulation.designs))
        for position, key in enumerate(simulation.varying)
    }
    levels = dict.fromkeys(str(level) for level in simulation.keys.level)
    return axes | {TEST: list(simulation.tests), LEVEL: list(levels)}


def _lay_out(simulation: Simulation) -> tuple[list[Case], Layout]:
    axes = _axes(simulation)
    down, across = _down_and_across(simulation, axes)
    rows = {
        words: Heading(_coordinates(down, words), tuple(map(_label, down, words)))
        for words in product(*(axes[key] for key in down))
    }
    groups = {
        words: Heading(_coordinates(across, words), tuple(map(_header, across, words)))
        for words in product(*(axes[key] for key in across))
    }
    cases = [
        {LEVEL: axes[LEVEL][0]} | dict(zip((*down, *across), (*left, *top), strict=True))
        for left, top in product(rows, groups)
    ]
    return cases, Layout(
        stub=[key.capitalize() if key in (TEST, LEVEL) else key for key in down],
        rows=list(rows.values()),
        groups=list(groups.values()),
        places=list(product(rows.values(), groups.values())),
        typed={heading: words for words, heading in (*rows.items(), *groups.items())},
        row_keys=tuple(down),
    )


def _down_and_across(
    simulation: Simulation, axes: Mapping[str, list[str]]
) -> tuple[list[str], list[str]]:
    """Return the keys of the rows and of the columns. With nothing else, the tests are the rows."""
    given = (TEST if key in ("tests", "method") else key for key in simulation.keys.across)
    across = list(dict.fromkeys(given))
    for key in across:
        if key not in axes:
            raise RerootError(
                option("across", key) + " needs a key that has a list.", suggestion(key, axes)
            )
    used = [key for key in axes if key != LEVEL or len(axes[LEVEL]) > 1]
    down = [key for key in used if key not in across] or [TEST]
    return down, [key for key in across if key in used and key not in down]


def _coordinates(keys: list[str], words: tuple[str, ...]) -> str:
    return ";".join(f"{key}={text}" for key, text in zip(keys, words, strict=True))


def _label(key: str, words: str) -> str:
    if key == LEVEL:
        return f"{100 * float(words):g}%"
    return signed(label(key, words) if key == TEST else words)


def _header(key: str, words: str) -> str:
    return _label(key, words) if key in (TEST, LEVEL) else f"{key} = {_label(key, words)}"
