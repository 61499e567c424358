"""The workbook: contents, scores, claims, a sheet for each exhibit and panel, and provenance."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.worksheet.worksheet import Worksheet

from reroot import timeline
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings
from reroot.exhibits.verdicts import STANDINGS
from reroot.report import naming
from reroot.report.facts import QUICK, RunFacts
from reroot.report.rendering.document import Display
from reroot.report.rendering.writing.displays import displays
from reroot.report.rendering.writing.verdicts import WORDS
from reroot.report.scoring import rule
from reroot.report.scoring.tally import BASES, COUNT_NAMES
from reroot.tables import excel
from reroot.tables.excel import BOLD, FIRST_HEADER, append, header, put
from reroot.tables.model import Entry, Grid
from reroot.tables.numbers import is_tiny


def _difference(entry: Entry) -> Entry | None:
    if entry.value is None or entry.printed is None or entry.printed.value is None:
        return None
    gap = entry.value - entry.printed.value
    return Entry.number(gap, entry.printed.digits + 1) if math.isfinite(gap) else None


def _pvalue(entry: Entry) -> Entry | None:
    """Return a test's p-value, unless the cell is that p-value."""
    if entry.pvalue is None or entry.pvalue == entry.value:
        return None
    return (
        Entry.probability(entry.pvalue) if is_tiny(entry.pvalue) else Entry.number(entry.pvalue, 4)
    )


# What a table's sheet shows of each entry, in blocks of rows one under another.
_BLOCKS: dict[str, Callable[[Entry], Entry | None]] = {
    "Computed": lambda entry: entry,
    "Published": lambda entry: entry.printed,
    "Difference": _difference,
    "Standard error": lambda entry: entry.se,
    "p-value": _pvalue,
    "Basis, where it was inferred": lambda entry: Entry(entry.basis),
}


def write(facts: RunFacts, panels: Mapping[tuple[str, str], pd.DataFrame], path: Path) -> None:
    book = Workbook()
    contents = book.active
    contents.title = "Contents"
    put(contents, 1, 1, facts.title, BOLD)
    put(contents, 2, 1, QUICK if facts.quick else facts.data.line)
    counts = [name for name in COUNT_NAMES if name != "Printed"] if facts.scored else []
    header(contents, ["Sheet", "Paper or study", "Content", *counts], [33, 18, 95])

    def add_sheet(name: str, chapter: str, title: str, *counts: int) -> Worksheet:
        sheet = book.create_sheet(excel.free_name(book, name))
        row = append(contents, [sheet.title, chapter, title, *counts])
        excel.link(contents.cell(row, 1), sheet.title)
        put(sheet, 1, 1, f"{chapter}: {title}" if chapter else title, BOLD)
        excel.link(put(sheet, 2, 1, "Contents"), contents.title)
        if facts.quick:
            put(sheet, 2, 2, QUICK)
        return sheet

    if facts.scored:
        _scores(add_sheet("Scores", "", "Printed numbers that are reproduced"), facts)
    if any(chapter.claims for chapter in facts.chapters):
        _claims(add_sheet("Claims", "", "The papers' conclusions, and our verdicts"), facts)
    for chapter in facts.chapters:
        shown, overall = displays(facts, chapter), facts.tally(chapter)
        for exhibit in chapter.exhibits:
            display, tally = shown[exhibit.name], overall.of_exhibit(exhibit.name)
            tallied = [tally.counts[name] for name in counts] if tally.total else []
            about = display.anchor, chapter.name, f"{display.label}. {display.title}"
            if display.grid:
                _table(add_sheet(*about, *tallied), chapter, display)
            elif isinstance(exhibit, Figure) and not exhibit.panels:  # the others show a panel
                _frame(add_sheet(*about), exhibit.points())
    names = {chapter.id: chapter.name for chapter in facts.chapters}
    for (owner, name), panel in panels.items():
        dated = panel.set_axis([timeline.label(date) for date in panel.index])
        title = f"The data as tested, after any logs or differences: {name.replace('_', ' ')}"
        sheet = add_sheet(f"data {name}", names[owner], title)
        _frame(sheet, dated.reset_index(names="date", allow_duplicates=True))
    _provenance(add_sheet("Provenance", "", "Provenance"), facts)
    book.properties.title = excel.stored(facts.title)
    excel.save(book, path)


def _scores(sheet: Worksheet, facts: RunFacts) -> None:
    header(sheet, ["Paper or study", "From", *COUNT_NAMES], [24, 14])
    for chapter in facts.scored:
        overall = facts.tally(chapter)
        for kind, tally in (("simulations", overall.simulated), ("data", overall.from_data)):
            if tally.total:
                append(sheet, [chapter.name, kind, *tally.counts.values()])
    for note in ("", rule.RULE, BASES):
        append(sheet, [note])


def _claims(sheet: Worksheet, facts: RunFacts) -> None:
    names = ["Paper", "Conclusion", "Source", "Verdict", "Because", "Evidence", "Caveat"]
    header(sheet, [*names, "Exhibits"], [18, 55, 18, 10, 24, 60, 45, 22])
    for chapter in facts.chapters:
        labels = naming.labels(chapter)
        for claim in chapter.claims:
            about = [chapter.name, claim.statement, claim.source, WORDS[claim.verdict]]
            evidence = [
                f"It {STANDINGS[claim.standing].one}." if claim.because else "",
                claim.evidence,
                claim.caveat,
                ", ".join(labels[name] for name in claim.exhibits),
            ]
            for cell in sheet[append(sheet, about + evidence)]:
                cell.alignment = Alignment(vertical="top", wrap_text=True)


def _table(sheet: Worksheet, chapter: Findings, display: Display) -> None:
    grid = display.grid
    assert grid is not None
    row = excel.put_headers(sheet, FIRST_HEADER, grid)
    for title, part in _BLOCKS.items():
        block = _block(grid, part)
        wanted = chapter.is_paper or title != "p-value"  # a study has a column of them
        if title == "Computed" or (wanted and any(entry.text for entry in block.entries)):
            put(sheet, row, 1, title, BOLD)
            row = excel.put_rows(sheet, row + 1, block) + 1
    notes = [*display.notes, *grid.legend("Bold type on a shade")]
    notes += [f"{key.capitalize()}: {text}" for key, text in display.trail.items()]
    for offset, note in enumerate(notes):
        put(sheet, row + offset, 1, note)


def _block(grid: Grid, part: Callable[[Entry], Entry | None]) -> Grid:
    """Return the table with one part of each entry, marked as the entry is."""

    def marked(entry: Entry) -> Entry:
        return replace(part(entry) or Entry(), differs=entry.differs, printed=entry.printed)

    rows = [replace(row, entries=list(map(marked, row.entries))) for row in grid.rows]
    return replace(grid, rows=rows)


def _frame(sheet: Worksheet, frame: pd.DataFrame) -> None:
    header(sheet, list(frame.columns), [24] * frame.shape[1])
    for row, values in enumerate(frame.itertuples(index=False), FIRST_HEADER + 1):
        for column, value in enumerate(values, 1):
            if not pd.isna(value):
                put(sheet, row, column, value)


def _provenance(sheet: Worksheet, facts: RunFacts) -> None:
    header(sheet, ["Item", "Value"], [60, 90])
    environment = dict(facts.environment)
    items = {
        "vintage": facts.data.vintage or "none",
        **facts.settings,
        **environment.pop("packages"),
        **environment,
    }
    for chapter in facts.chapters:
        counts = chapter.simulation.replications if chapter.simulation else {}
        items |= {f"replications of {name}": count for name, count in counts.items()}
    for series, source in facts.sources.items():
        record = source.record
        items[series] = f"{record.source}; {record.first} to {record.last}; {record.citation}"
        items |= {f"SHA-256 of {path}": digest for path, digest in source.hashes.items()}
    for item, value in items.items():
        append(sheet, [item, str(value)])
