"""The table and the figure of tests on a sample that is cut into rolling or expanding windows."""

from dataclasses import replace
from typing import Any

from reroot.errors import RerootError, as_key
from reroot.exhibits.chapters import Exhibits, Panels
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.exhibits.tables import Cell, Heading, Table, probability
from reroot.methods.finishing import quietly
from reroot.methods.rolling import windows
from reroot.methods.rolling_results import MANY_LOOKS, WindowResults
from reroot.studies import citing, exhibits, notes, outcomes
from reroot.studies.entries import Entry
from reroot.studies.grid import Run
from reroot.studies.loading import StudyFile
from reroot.studies.outcomes import Outcome
from reroot.studies.quantities import OF_A_WINDOW, QUANTITIES

_MOST_PLOTS = 12


def table_and_figure(file: StudyFile, entry: Entry, panels: Panels) -> Exhibits:
    """Return a table with a row for each test and window, and the figure of their p-values."""
    tested, said = zip(*(_attempt(file, run, panels) for run in entry.runs), strict=True)
    rows, cells, plots = [], [], []
    for run, found, heading in zip(entry.runs, tested, entry.layout.rows, strict=True):
        if found is None:
            continue
        for window in found.to_dict()["windows"]:
            start, end = str(window["start"]), str(window["end"])
            rows.append(Heading(f"{heading.key};window={end}", (*heading.labels, start, end)))
            for key in (key for key in OF_A_WINDOW if window[key] is not None):
                cited = file.key_of(entry, citing.in_window(run, end), key)
                cells.append(_cell(window[key], rows[-1], key, cited))
        name = ", ".join(heading.labels[entry.layout.is_numbered :]) if len(tested) > 1 else ""
        line = over_time("p-value", found.to_frame().set_index("end").pvalue.dropna())
        plots.append(Plot(name, "End of window", "p-value", [line], 0.05))
    title = entry.title or exhibits.title(file, entry, said)
    shared: dict[str, Any] = {
        "number": entry.label,
        "title": f"{title}, in windows",
        "section": exhibits.SECTION,
        "notes": (*notes.of_table(file, entry, said, OF_A_WINDOW), MANY_LOOKS),
        "panels": exhibits.panels_of(file, entry),
    }
    table = Table(
        name=entry.table,
        stub=(*entry.layout.stub, "From", "To"),
        rows=rows,
        columns=[Heading(f"stat={key}", (QUANTITIES[key].label,)) for key in OF_A_WINDOW],
        cells=cells,
        advice=tuple(notes.advice(entry, said, ())),
        not_run=notes.refusals(entry, said),
        **shared,
    )
    about = "The line marks 5%."
    if len(plots) > _MOST_PLOTS:
        about += f" The first {_MOST_PLOTS} of the {len(plots)} tests are shown."
    shared["notes"] = (about, *shared["notes"])
    figure = Figure(
        name=entry.figure, plots=plots[:_MOST_PLOTS], columns=min(len(plots), 2), **shared
    )
    return [table, figure] if plots else [table]


def _attempt(file: StudyFile, run: Run, panels: Panels) -> tuple[WindowResults | None, Outcome]:
    """Return the windows' results, and what the notes should say of them."""
    if (lacking := outcomes.without_data(file, run, panels)) is not None:
        return None, lacking
    cut = file.study.samples[run.sample].windows
    assert cut is not None
    try:
        data, options = outcomes.arguments(file, run, panels)
        found = quietly(windows, run.method, *data, **cut.model_dump(), **options)
    except RerootError as error:
        return None, Outcome(refusal=error.spelled(as_key))
    whole, summary = outcomes.of_test(found.whole, run, ()), dict(found.summary().lines)
    # The largest lag order that was tried depends on the window's length.
    facts = {kind: text.partition(" from 0 to ")[0] for kind, text in whole.facts.items()}
    rejections = summary["Rejected at 5%"]
    facts["Windows"] = summary["Windows"].replace("; ", ", ")
    facts["Rejected at 5%"] = rejections[0].lower() + rejections[1:].replace("; ", ", ")
    return found, replace(whole, facts=facts, warnings=found.warnings)


def _cell(value: float, row: Heading, quantity: str, key: str) -> Cell:
    cell = probability(value) if quantity == "pvalue" else Cell(float(value))
    digits = QUANTITIES[quantity].digits
    return replace(cell, row=row.key, column=f"stat={quantity}", digits=digits, key=key)
