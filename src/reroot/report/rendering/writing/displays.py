"""An exhibit as the report shows it: numbered, laid out, annotated and described."""

from reroot.exhibits.figures import Curve, Figure, Plot
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table, signed
from reroot.report import naming
from reroot.report.facts import QUICK, RunFacts
from reroot.report.rendering.document import Display
from reroot.report.rendering.grid import lay_out

_WITHHELD = "The figure is left out, because the terms of its data forbid passing them on."
_DESCRIBED_CURVES = 12


def displays(facts: RunFacts, chapter: Findings) -> dict[str, Display]:
    """Return each of a chapter's exhibits, by its name."""
    labels = naming.labels(chapter)
    return {each.name: _display(facts, chapter, each, labels) for each in chapter.exhibits}


def has_numbers(exhibit: Table | Figure) -> bool:
    if isinstance(exhibit, Figure):
        return bool(exhibit.plots)
    return not all(cell.is_text for cell in exhibit.cells)


def _in_words(note: str, chapter: Findings) -> str:
    """Replace the id at the start of a note by the title of its series."""
    first, _, rest = note.partition(" ")
    source = chapter.sources.get(first)
    return f"{source.title}: the series {rest}" if source and source.title else note


def _display(
    facts: RunFacts, chapter: Findings, exhibit: Table | Figure, labels: dict[str, str]
) -> Display:
    tally = facts.tally(chapter).of_exhibit(exhibit.name)
    grid, description = None, ""
    notes = [_in_words(note, chapter) for note in exhibit.notes]
    if exhibit.not_run and has_numbers(exhibit):
        notes.insert(0, f"Not run in full. {exhibit.not_run}")
    elif exhibit.not_run:
        notes = [f"Not run. {exhibit.not_run}"]
    if isinstance(exhibit, Table):
        grid = lay_out(exhibit, tally.scores)
        if counts := sorted({cell.replications for cell in exhibit.cells if cell.replications}):
            notes.append(f"{' or '.join(f'{count:,}' for count in counts)} replications.")
    elif facts.shows(exhibit):
        description = _description(exhibit)
    elif exhibit.plots:
        notes.append(_WITHHELD)
    if chapter.fewer and not exhibit.panels:
        notes.append(QUICK)

    if tally.computed:
        notes.append(f"Printed numbers reproduced: {tally}.")
    elif (
        chapter.is_paper
        and grid
        and exhibit.role != "robustness"
        and not tally.total
        and has_numbers(exhibit)
    ):
        notes.append("The paper does not print these numbers, so they are not scored.")
    for repeat, original in naming.repeats(chapter).items():
        if original == exhibit.name:
            notes.append(f"{labels[repeat]} is the same table.")
    return Display(
        anchor=naming.file_stem(chapter, exhibit),
        label=labels[exhibit.name],
        title=exhibit.title,
        owner=chapter.name if len(facts.chapters) > 1 else "",
        extended=exhibit.extended,
        grid=grid,
        description=description,
        notes=notes,
        score=f"Reproduced: {tally}" if tally.total else "",
        trail=facts.trail(chapter, exhibit),
    )


def _description(figure: Figure) -> str:
    """Say what a figure shows, for a reader who cannot see it."""
    told, curves = [], 0
    for plot in figure.plots:
        if curves >= _DESCRIBED_CURVES:
            break
        courses = "; ".join(_course(plot, curve) for curve in plot.curves if curve.y)
        title = f"{plot.title}: " if plot.title else ""
        told.append(f"{title}{plot.y_label} against {plot.x_label}. {courses}.")
        curves += len(plot.curves)
    if rest := [plot.title for plot in figure.plots[len(told) :]]:
        told.append(f"Further panels: {'; '.join(rest)}.")
    return signed(" ".join(told))


def _course(plot: Plot, curve: Curve) -> str:
    def at(value: float) -> str:
        x = curve.x[curve.y.index(value)]
        where = plot.categories[int(x)] if plot.categories else _rounded(x)
        return f"{_rounded(value)} (at {where})"

    name = f"{curve.label} ranges" if len(plot.curves) > 1 else "It ranges"
    return f"{name} from {at(min(curve.y))} to {at(max(curve.y))}"


def _rounded(value: float) -> str:
    return str(int(value)) if abs(value) >= 100 else f"{round(value, 3):z.3g}"
