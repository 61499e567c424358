"""The table and the figure of tests on a sample that is cut into rolling or expanding windows."""

from collections.abc import Sequence
from dataclasses import replace

from reroot.exhibits.chapters import Exhibits
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.exhibits.tables import Cell, Heading, Table, probability
from reroot.methods.rolling_results import MANY_LOOKS
from reroot.studies.entries import Entry
from reroot.studies.outcomes import Outcome
from reroot.studies.quantities import OF_A_WINDOW, QUANTITIES

_MOST_PLOTS = 12


def table_and_figure(entry: Entry, outcomes: Sequence[Outcome], whole: Table) -> Exhibits:
    """Return a table with a row for each test and window, and the figure of their p-values.

    `whole` is the table of the same tests on the uncut sample, which gives the columns and notes.
    """
    rows, cells, plots = [], [], []
    for run, outcome, heading in zip(entry.runs, outcomes, whole.rows, strict=True):
        if (found := outcome.windows) is None:
            continue
        for window in found.to_dict()["windows"]:
            start, end = str(window["start"]), str(window["end"])
            rows.append(Heading(f"{heading.key};window={end}", (*heading.labels, start, end)))
            for key in (key for key in OF_A_WINDOW if window[key] is not None):
                cells.append(_cell(window[key], rows[-1], key, entry.key_of(run, key, end)))
        name = ", ".join(heading.labels[entry.layout.is_numbered :]) if len(outcomes) > 1 else ""
        line = over_time("p-value", found.to_frame().set_index("end").pvalue.dropna())
        plots.append(Plot(name, "End of window", "p-value", [line], 0.05))
    table = replace(
        whole,
        title=f"{whole.title}, in windows",
        stub=(*whole.stub, "From", "To"),
        rows=rows,
        cells=cells,
        notes=(*whole.notes, MANY_LOOKS),
    )
    about = "The line marks 5%."
    if len(plots) > _MOST_PLOTS:
        about += f" The first {_MOST_PLOTS} of the {len(plots)} tests are shown."
    figure = Figure(
        name=entry.figure,
        number=table.number,
        title=table.title,
        section=table.section,
        plots=plots[:_MOST_PLOTS],
        columns=min(len(plots), 2),
        notes=(about, *table.notes),
        panels=table.panels,
    )
    return [table, figure] if plots else [table]


def _cell(value: float, row: Heading, quantity: str, key: str) -> Cell:
    cell = probability(value) if quantity == "pvalue" else Cell(float(value))
    digits = QUANTITIES[quantity].digits
    return replace(cell, row=row.key, column=f"stat={quantity}", digits=digits, key=key)
