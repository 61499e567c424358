"""An exhibit as the report shows it: numbered, laid out, annotated and described."""

from reroot.exhibits.figures import Curve, Figure, Plot
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table, signed
from reroot.report import naming
from reroot.report.facts import QUICK, RunFacts
from reroot.report.rendering.document import Display
from reroot.report.rendering.grid import lay_out
from reroot.report.scoring.tally import Tally

_WITHHELD = "The figure is left out, because the terms of its data forbid passing them on."
_DESCRIBED_CURVES = 12


def displays(facts: RunFacts, chapter: Findings) -> dict[str, Display]:
    """Return each of a chapter's exhibits, by its name."""
    labels, repeats, tally = naming.labels(chapter), naming.repeats(chapter), facts.tally(chapter)
    found = {}
    for exhibit in chapter.exhibits:
        own = tally.of_exhibit(exhibit.name)
        same = [labels[repeat] for repeat, original in repeats.items() if original == exhibit.name]
        notes = _notes(facts, chapter, exhibit, own)
        trail = facts.trail(chapter, exhibit)
        if not facts.data.vintage:
            trail.pop("vintage", None)
        found[exhibit.name] = Display(
            anchor=naming.file_stem(chapter, exhibit),
            label=labels[exhibit.name],
            title=exhibit.title,
            owner=chapter.name if len(facts.chapters) > 1 else "",
            extended=exhibit.extended,
            grid=lay_out(exhibit, own.scores) if isinstance(exhibit, Table) else None,
            description=_description(facts, exhibit) if isinstance(exhibit, Figure) else "",
            notes=notes + [f"{label} is the same table." for label in same],
            score=f"Reproduced: {own}" if own.total else "",
            trail=trail,
        )
    return found


def has_numbers(exhibit: Table | Figure) -> bool:
    if isinstance(exhibit, Figure):
        return bool(exhibit.plots)
    return not all(cell.is_text for cell in exhibit.cells)


def _in_words(note: str, chapter: Findings) -> str:
    """Replace the id at the start of a note by the title of its series."""
    first, _, rest = note.partition(" ")
    source = chapter.sources.get(first)
    return f"{source.title}: the series {rest}" if source and source.title else note


def _notes(facts: RunFacts, chapter: Findings, exhibit: Table | Figure, tally: Tally) -> list[str]:
    """Return the exhibit's own notes, with what the run has to add."""
    notes = [_in_words(note, chapter) for note in exhibit.notes]
    if exhibit.not_run and has_numbers(exhibit):
        notes.insert(0, f"Not run in full. {exhibit.not_run}")
    elif exhibit.not_run:
        notes = [f"Not run. {exhibit.not_run}"]
    if isinstance(exhibit, Table):
        if counts := sorted({cell.replications for cell in exhibit.cells if cell.replications}):
            notes.append(f"{' or '.join(f'{count:,}' for count in counts)} replications.")
    elif exhibit.plots and facts.withholds(exhibit):
        notes.append(_WITHHELD)
    if chapter.fewer and not exhibit.panels:
        notes.append(QUICK)
    could_be_printed = chapter.is_paper and isinstance(exhibit, Table) and has_numbers(exhibit)
    if tally.computed:
        notes.append(f"Printed numbers reproduced: {tally}.")
    elif could_be_printed and exhibit.role != "robustness" and not tally.total:
        notes.append("The paper does not print these numbers, so they are not scored.")
    return notes


def _description(facts: RunFacts, figure: Figure) -> str:
    """Say what a figure shows, for a reader who cannot see it."""
    if facts.withholds(figure):
        return ""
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
