"""Lay out a comparison of two vintages, as text and as a page with plots."""

import re
from collections.abc import Iterator
from pathlib import Path
from textwrap import fill

from reroot import files
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.report.changes import details, summary
from reroot.report.changes.comparison import Comparison
from reroot.report.changes.details import Section, by_exhibit
from reroot.report.changes.revisions import Revision
from reroot.report.rendering.html import embedded
from reroot.report.rendering.templating import render

_WIDTH = 100


def text(comparison: Comparison) -> str:
    opening = [f"What changed from vintage {comparison.older} to vintage {comparison.newer}"]
    opening += filter(None, [summary.caution(comparison)])
    series = [f"{each.name}: {each.text}" for each in comparison.revisions if each.changed]
    if unchanged := _unchanged(comparison):
        series.append(f"Unchanged: {unchanged}.")

    def of_sections(sections: list[Section]) -> dict[str, list[str]]:
        return {section.title: list(_entries(comparison, section)) for section in sections}

    parts = {
        "What changed besides the data": details.other_causes(comparison),
        **of_sections(details.sections(comparison)),
        "Observations": series,
        "Remarks": comparison.remarks,
        **of_sections(details.sensitivities(comparison)),
    }
    blocks = [_wrapped(line) for line in opening]
    for names, said, points in summary.paragraphs(comparison):
        lines = [_wrapped(f"{names}: {said}"), *(_wrapped(each, "  - ", "    ") for each in points)]
        blocks.append("\n".join(lines))
    for title, entries in parts.items():
        if entries:
            blocks.append("\n".join([title, *(_wrapped(e, "  ", " " * 8) for e in entries)]))
    return "\n\n".join(blocks)


def write_page(comparison: Comparison, path: Path) -> None:
    def image(revision: Revision) -> str:
        from reroot.report.rendering import drawing  # matplotlib is slow to import

        return embedded(drawing.svg(_figure(comparison, revision)))

    page = render(
        "diff.html",
        comparison=comparison,
        summary=summary,
        details=details,
        unchanged=_unchanged(comparison),
        image=image,
    )
    files.write_text(path, page)


def _entries(comparison: Comparison, section: Section) -> Iterator[str]:
    width = max(len(comparison.older), len(comparison.newer)) + 1
    for exhibit, changes in by_exhibit(section.changes).items():
        yield exhibit
        for change in changes:
            yield f"  {change.place}"
            yield f"    {comparison.older + ':':<{width}} {change.before}"
            yield f"    {comparison.newer + ':':<{width}} {change.after}"
    for exhibit, changes in by_exhibit(section.minor).items():
        yield f"{exhibit}: {len(changes)} changed, which the page lists."
    for exhibit, (most, *others) in by_exhibit(section.moves).items():
        moved = f"{len(others) + 1} moved. Largest: {most.place}"
        yield f"{exhibit}: {moved}, from {most.before} to {most.after}."


def _wrapped(paragraph: str, first: str = "", rest: str = "") -> str:
    """Break lines between words, but not within "p = 0.05"."""
    bound = re.sub(r" ([=<≤]) ", "\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", paragraph)
    lines = fill(
        bound, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )
    return lines.replace("\N{NO-BREAK SPACE}", " ")


def _unchanged(comparison: Comparison) -> str:
    return ", ".join(each.name for each in comparison.revisions if not each.changed)


def _figure(comparison: Comparison, revision: Revision) -> Figure:
    sides = {comparison.newer: revision.after, comparison.older: revision.before}
    plots = [
        Plot(
            "Both vintages", "Year", "Value", [over_time(k, s) for k, s in sides.items() if len(s)]
        )
    ]
    if len(revision.revised):
        change = (revision.after - revision.before).dropna()
        label = f"{comparison.newer} less {comparison.older}"
        plots.append(Plot("Revisions", "Year", label, [over_time(label, change)], 0))
    return Figure(name="", title=revision.name, section="", plots=plots, columns=2, shared_y=False)
