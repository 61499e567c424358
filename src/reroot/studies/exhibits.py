"""An entry's table and, for a grid, the figure of its p-values."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reroot.exhibits.figures import Figure, Plot, curve
from reroot.exhibits.tables import Heading, Table
from reroot.studies import notes
from reroot.studies.entries import Entry
from reroot.studies.layout import column_key, lay_out
from reroot.studies.loading import StudyFile
from reroot.studies.outcomes import Outcome
from reroot.studies.panels import requests
from reroot.studies.quantities import QUANTITIES

_SECTION = "Tests"
_PLOTTED_AT_ONCE = 40
_TITLES = {"integration_order": "Order of integration", "half_life": "Half-life"}
# What a table shows when none of its runs has a result, and what one with `across` always does.
_BRIEF = {"half_life": ["estimate", "lower", "upper"], "integration_order": ["order"]}


def table(file: StudyFile, number: int, entry: Entry, outcomes: Sequence[Outcome]) -> Table:
    layout, shown = lay_out(entry), _shown(entry, outcomes)
    columns = [
        Heading(column_key(group, key), (*group.labels, *_labels(key, shown, entry)))
        for group in layout.groups
        for key in shown
    ]
    # A column is at least as precise as what is printed for it.
    digits = {key: QUANTITIES[key].digits for key in shown}
    for claimed in entry.printed:
        digits[claimed.quantity] = max(digits[claimed.quantity], claimed.digits)
    cells = []
    for run, outcome in enumerate(outcomes):
        for key in filter(outcome.cells.__contains__, shown):
            row, column = layout.keys(run, key)
            cell = replace(outcome.cells[key], row=row, column=column, digits=digits[key])
            cells.append(replace(cell, text="∞") if cell.value == math.inf else cell)
    return Table(
        name=f"table{number}",
        title=entry.title or _title(entry),
        section=_SECTION,
        stub=tuple(layout.stub),
        rows=layout.rows,
        columns=columns,
        cells=cells,
        notes=tuple(notes.of_table(file, entry, outcomes)),
        panels=_panels(file, entry),
        not_run=notes.refusals(entry, outcomes),
    )


def figures(
    file: StudyFile, number: int, entry: Entry, outcomes: Sequence[Outcome]
) -> list[Figure]:
    points = {
        f"{k}. " + ", ".join(f"{key}: {text}" for key, text in run.varying.items()): pvalue.value
        for k, (run, outcome) in enumerate(zip(entry.runs, outcomes, strict=True), 1)
        if entry.has_figure and (pvalue := outcome.cells.get("pvalue"))
    }
    rejections = sum(pvalue <= 0.05 for pvalue in points.values())
    note = f"The line marks 5%, at which {rejections} of {len(points)} tests reject."
    if len({outcome.null for outcome in outcomes if outcome.null}) > 1:
        note = "The line marks 5%. These tests have different nulls; see the table's note."
    made = []
    for part, first in enumerate(range(0, len(points), _PLOTTED_AT_ONCE)):
        labels = tuple(points)[first : first + _PLOTTED_AT_ONCE]
        pvalues = curve("p-value", range(len(labels)), map(points.__getitem__, labels), "points")
        made.append(
            Figure(
                name=f"figure{number}" + (chr(ord("a") + part) if part else ""),
                title=f"How the p-value moves across the specifications of Table {number}",
                section=_SECTION,
                plots=[Plot("", "", "p-value", [pvalues], 0.05, labels)],
                notes=(note,),
                panels=_panels(file, entry),
            )
        )
    return made


def _shown(entry: Entry, outcomes: Sequence[Outcome]) -> list[str]:
    brief = {key for run in entry.runs for key in _BRIEF.get(run.method, ["stat", "lags"])}
    found = {key for outcome in outcomes for key in outcome.cells if QUANTITIES[key].usual}
    printed = {claimed.quantity for claimed in entry.printed}
    if entry.show:
        return list(dict.fromkeys([*entry.show, *filter(printed.__contains__, QUANTITIES)]))
    wanted = brief | printed | (set() if entry.across else found)
    return [key for key in QUANTITIES if key in wanted]


def _labels(key: str, shown: list[str], entry: Entry) -> tuple[str, ...]:
    if entry.across and shown == ["stat"]:
        return ()
    quantity, is_grouped = QUANTITIES[key], any(QUANTITIES[one].over for one in shown)
    return (quantity.over, quantity.label) if is_grouped else (quantity.label,)


def _title(entry: Entry) -> str:
    """Name what all runs of the entry share."""
    first, runs = entry.runs[0], entry.runs
    settings = [
        f"{key} = {value}"
        for key, value in first.options.items()
        if all(key in run.options and run.options[key] == value for run in runs)
    ]
    if first.x and all(run.x == first.x for run in runs):
        settings.insert(0, f"x = {' + '.join(first.x)}")
    methods = {run.method for run in runs}
    title = _TITLES.get(first.method, first.method) if len(methods) == 1 else "Tests"
    if len(names := {"Δ" * run.differences + run.y for run in runs}) == 1:
        title += f" of {names.pop()}"
    return title + (f" ({', '.join(settings)})" if settings else "")


def _panels(file: StudyFile, entry: Entry) -> tuple[str, ...]:
    return tuple({name: None for run in entry.runs for name in requests(file, run)})
