"""An entry's table and, for a grid, the figure of its p-values."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reroot.exhibits.figures import Figure, Plot, curve
from reroot.exhibits.tables import Table
from reroot.studies import notes, panels
from reroot.studies.entries import Entry
from reroot.studies.layout import label
from reroot.studies.outcomes import Outcome
from reroot.studies.quantities import described
from reroot.wording import listed

_PLOTTED_AT_ONCE = 40
_MOST_NAMED = 4  # tests in a title


def table(entry: Entry, outcomes: Sequence[Outcome]) -> Table:
    """Lay out the outcomes of an entry's runs, with their title and notes."""
    shown = entry.columns(key for one in outcomes for key in one.cells)
    cells = {}
    for number, (run, outcome) in enumerate(zip(entry.runs, outcomes, strict=True)):
        for key in filter(outcome.cells.__contains__, shown):
            cell = replace(outcome.cells[key], key=entry.key_of(run, key))
            cells[number, key] = replace(cell, text="∞") if cell.value == math.inf else cell
    return entry.filled(
        cells,
        {key: described(key) for key in shown},
        is_headed=not (entry.across and shown == ["stat"]),
        title=entry.title or _title(entry, outcomes),
        section="Tests",
        notes=tuple(notes.of_table(entry, outcomes, shown)),
        advice=tuple(notes.advice(entry, outcomes, shown)),
        panels=tuple(panels.needed_by(entry.runs, entry.names)),
        not_run=notes.refusals(entry, outcomes),
    )


def figures(entry: Entry, outcomes: Sequence[Outcome], table: Table) -> list[Figure]:
    """Plot the p-values of a grid, in several figures if they are many."""
    points = {
        f"{k}. " + ", ".join(f"{key}: {text}" for key, text in run.varying.items()): pvalue.value
        for k, (run, outcome) in enumerate(zip(entry.runs, outcomes, strict=True), 1)
        if entry.figure and (pvalue := outcome.cells.get("pvalue"))
    }
    rejections = sum(pvalue <= 0.05 for pvalue in points.values())
    note = f"The line marks 5%, at which {rejections} of {len(points)} tests reject."
    if len({outcome.null for outcome in outcomes if outcome.null}) > 1:
        note = "The line marks 5%. These tests have different nulls; see the table's note."
    made = []
    for part, first in enumerate(range(0, len(points), _PLOTTED_AT_ONCE)):
        labels = tuple(points)[first : first + _PLOTTED_AT_ONCE]
        pvalues = curve("p-value", range(len(labels)), map(points.__getitem__, labels), "points")
        letter = chr(ord("a") + part) if part else ""
        made.append(
            Figure(
                name=entry.figure + letter,
                number=f"{entry.label}{letter}",
                title=f"{table.title}: the p-values",
                section=table.section,
                plots=[Plot("", "", "p-value", [pvalues], 0.05, labels)],
                notes=(note,),
                panels=table.panels,
            )
        )
    return made


def _title(entry: Entry, outcomes: Sequence[Outcome]) -> str:
    """Name the tests, and the series and covariates that all runs share."""
    titles = dict.fromkeys(outcome.title for outcome in outcomes if outcome.title)
    titles = titles or {label("method", run.method): None for run in entry.runs}
    if len(titles) == 1:
        (words,) = titles
    elif len(titles) <= _MOST_NAMED and all(one.endswith(" test") for one in titles):
        words = listed(one.removesuffix(" test") for one in titles) + " tests"
    else:
        words = "Tests"
    if subject := notes.subject(entry):
        words += f" of {subject}"
    covariates = {run.x for run in entry.runs}
    if len(covariates) > 1 and "x" not in entry.runs[0].varying:  # they are paired with y
        covariates = {tuple(map(entry.names.group_of, x)) for x in covariates}
    if len(covariates) == 1 and (x := dict.fromkeys(covariates.pop())):
        words += f", with {listed(x)} as covariate{'s' if len(x) > 1 else ''}"
    return words
