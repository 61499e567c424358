"""A comparison of two vintages, as text and as a page with plots."""

from pathlib import Path
from textwrap import fill

from reroot import files
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.report.changes.comparison import Change, Comparison, by_exhibit
from reroot.report.changes.revisions import Revision
from reroot.report.rendering import drawing
from reroot.report.rendering.html import embedded
from reroot.report.rendering.templating import render


def text(comparison: Comparison) -> str:
    def flips(changes: list[Change]) -> list[str]:
        lines = []
        for exhibit, group in by_exhibit(changes).items():
            lines.append(exhibit)
            for change in group:
                lines.append(f"  {change.place}")
                lines.append(f"    {comparison.older}: {change.before}")
                lines.append(f"    {comparison.newer}: {change.after}")
        return lines

    parts = {
        "What changed besides the data": comparison.causes,
        "Claims that flipped": flips(comparison.claims) or ["None."],
        **{
            f"Test decisions that flipped {sample}": flips(changes) or ["None."]
            for sample, changes in comparison.decisions.items()
        },
        "Printed numbers whose score changed": flips(comparison.scores),
        "Results that moved": [
            f"{exhibit}: {len(changes)} moved. Largest: {most.place}, "
            f"from {most.before} to {most.after}."
            for exhibit, changes in by_exhibit(comparison.moved).items()
            for most in changes[:1]
        ]
        or ["None."],
        "Observations": [f"{revision.name}: {revision.text}" for revision in comparison.revisions]
        + [f"Unchanged: {', '.join(comparison.unchanged)}."] * bool(comparison.unchanged),
        "Remarks": comparison.remarks,
    }
    lines = [fill(comparison.headline, 100)]
    for title, entries in parts.items():
        wrapped = [
            fill(e, 100, initial_indent="  ", subsequent_indent=" " * 8, break_on_hyphens=False)
            for e in entries
        ]
        lines += ["", title, *wrapped] if entries else []
    return "\n".join(lines)


def write_page(comparison: Comparison, path: Path) -> None:
    def image(revision: Revision) -> str:
        return embedded(drawing.image(_figure(comparison, revision), "svg"))

    files.write_text(
        path, render("diff.html", comparison=comparison, image=image, by_exhibit=by_exhibit)
    )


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
