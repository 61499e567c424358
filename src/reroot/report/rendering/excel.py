"""The workbook: contents, scores, claims, a sheet for each exhibit and panel, and provenance."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from reroot import timeline
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings
from reroot.exhibits.verdicts import STANDINGS
from reroot.report.rendering import naming, sheets
from reroot.report.rendering.document import Display
from reroot.report.rendering.dossier import QUICK, Dossier
from reroot.report.rendering.grid import Entry, Grid
from reroot.report.rendering.sheets import (
    BOLD,
    FIRST_HEADER,
    ITALIC,
    MARK,
    RULE,
    append,
    header,
    put,
)
from reroot.report.rendering.writing.displays import displays
from reroot.report.rendering.writing.verdicts import WORDS
from reroot.report.scoring import rule
from reroot.report.scoring.tally import BASES

_COUNTS = {
    "Reproduced": "reproduced",
    "Fitted": "fitted",
    "Differ": "differs",
    "Not run": "not_run",
}


@dataclass(frozen=True)
class _Shown:
    """Stars go into the number's format, so that the cell stays a number."""

    value: float | str | None
    digits: int = 0
    stars: str = ""
    bound: str = ""  # shown for a value that would round to zero, as in "<0.001"


def _computed(entry: Entry) -> _Shown:
    if (cell := entry.cell) is None or cell.is_text or not math.isfinite(cell.value):
        return _Shown(entry.text or None)
    return _Shown(cell.value, cell.digits, cell.stars, bound=cell.text * cell.text.startswith("<"))


def _published(entry: Entry) -> _Shown:
    if (score := entry.score) is None or score.number is None or math.isinf(score.number):
        return _Shown(entry.printed or None)
    return _Shown(score.number, len(score.published.partition(".")[2]), score.stars)


def _difference(entry: Entry) -> _Shown:
    ours, printed = _computed(entry), _published(entry)
    if isinstance(ours.value, float) and isinstance(printed.value, float):
        return _Shown(ours.value - printed.value, printed.digits + 1)
    return _Shown(None)


def _standard_error(entry: Entry) -> _Shown:
    return _Shown(entry.cell.se, entry.cell.digits + 1) if entry.cell and entry.se else _Shown(None)


def _pvalue(entry: Entry) -> _Shown:
    """A cell that is a p-value needs no second one."""
    cell = entry.cell
    return _Shown(cell.pvalue if cell and cell.pvalue != cell.value else None, 4)


def _basis(entry: Entry) -> _Shown:
    inferred = entry.score is not None and entry.score.basis != "stated"
    return _Shown(entry.score.basis.replace("_", " ") if entry.score and inferred else None)


_BLOCKS: dict[str, Callable[[Entry], _Shown]] = {
    "Computed": _computed,
    "Published": _published,
    "Difference": _difference,
    "Standard error": _standard_error,
    "p-value": _pvalue,
    "Basis, where it was inferred": _basis,
}


def write(dossier: Dossier, panels: Mapping[tuple[str, str], pd.DataFrame], path: Path) -> Path:
    book = Workbook()
    contents = book.active
    contents.title = "Contents"
    put(contents, 1, 1, dossier.title, BOLD)
    put(contents, 2, 1, QUICK if dossier.quick else f"Data vintage: {dossier.vintage}")
    counts = list(_COUNTS) if dossier.scored else []
    header(contents, ["Sheet", "Paper or study", "Content", *counts], [33, 18, 95])

    def add_sheet(name: str, chapter: str, title: str, *counts: int) -> Worksheet:
        sheet = book.create_sheet(sheets.free_name(book, name))
        row = append(contents, [sheet.title, chapter, title, *counts])
        sheets.link(contents.cell(row, 1), sheet.title)
        put(sheet, 1, 1, f"{chapter}: {title}" if chapter else title, BOLD)
        sheets.link(put(sheet, 2, 1, "Contents"), contents.title)
        if dossier.quick:
            put(sheet, 2, 2, QUICK)
        return sheet

    if dossier.scored:
        _scores(add_sheet("Scores", "", "Printed numbers that are reproduced"), dossier)
    if any(chapter.claims for chapter in dossier.chapters):
        _claims(add_sheet("Claims", "", "The papers' conclusions, and our verdicts"), dossier)
    for chapter in dossier.chapters:
        shown = displays(dossier, chapter)
        for exhibit in chapter.exhibits:
            display, tally = shown[exhibit.name], dossier.tally(chapter, exhibit)
            tallied = [getattr(tally, count) for count in _COUNTS.values() if tally.total]
            about = display.anchor, chapter.name, f"{display.label}. {display.title}"
            if display.grid:
                _table(add_sheet(*about, *tallied), chapter, display)
            elif isinstance(exhibit, Figure) and not exhibit.panels:  # the others show a panel
                _frame(add_sheet(*about), exhibit.points())
    names = {chapter.id: chapter.name for chapter in dossier.chapters}
    for (owner, name), panel in panels.items():
        dated = panel.set_axis([timeline.label(date) for date in panel.index])
        title = f"The data as tested, after any logs or differences: {name.replace('_', ' ')}"
        sheet = add_sheet(f"data {name}", names[owner], title)
        _frame(sheet, dated.reset_index(names="date", allow_duplicates=True))
    _provenance(add_sheet("Provenance", "", "Provenance"), dossier)
    book.properties.title = sheets.stored(dossier.title)
    sheets.save(book, path)
    return path


def _scores(sheet: Worksheet, dossier: Dossier) -> None:
    header(sheet, ["Paper or study", "From", "Printed", *_COUNTS], [24, 14])
    for chapter in dossier.scored:
        headline = dossier.headline(chapter)
        for kind, tally in (("simulations", headline.simulated), ("data", headline.data)):
            if tally.total:
                counts = (getattr(tally, count) for count in _COUNTS.values())
                append(sheet, [chapter.name, kind, tally.total, *counts])
    for note in ("", rule.RULE, BASES):
        append(sheet, [note])


def _claims(sheet: Worksheet, dossier: Dossier) -> None:
    names = ["Paper", "Conclusion", "Source", "Verdict", "Because", "Evidence", "Caveat"]
    header(sheet, [*names, "Exhibits"], [18, 55, 18, 10, 24, 60, 45, 22])
    for chapter in dossier.chapters:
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
    stub, row = len(grid.stub), FIRST_HEADER
    for spans in grid.headers:
        for span in spans:
            cell = put(sheet, row, stub + span.first + 1, span.label, BOLD)
            cell.alignment = Alignment("center" if span.width > 1 else "right", wrap_text=True)
            cell.border = RULE
            if span.width > 1:
                sheet.merge_cells(None, row, cell.column, row, cell.column + span.width - 1)
        row += 1
    for column, name in enumerate(grid.stub, 1):
        put(sheet, row - 1, column, name, BOLD).border = RULE
    sheet.freeze_panes = f"{get_column_letter(stub + 1)}{row}"
    longest = [max(len(line.labels[k]) for line in grid.rows) + 3 for k in range(stub)]
    sheets.widths(sheet, [max(width, 9) for width in longest] + [12] * (grid.width - stub))

    for title, show in _BLOCKS.items():
        wanted = chapter.is_paper or title != "p-value"  # a study has a column of them
        if title == "Computed" or (wanted and any(show(e).value is not None for e in grid.entries)):
            put(sheet, row, 1, title, BOLD)
            row = _block(sheet, row + 1, grid, show) + 1
    notes = display.notes + ["Bold type on a shade marks a number that differs."] * any(
        entry.differs for entry in grid.entries
    )
    notes += ["Numbers in italics were not printed."] * grid.has_unprinted
    notes += [f"{key.capitalize()}: {text}" for key, text in display.trail.items()]
    for offset, note in enumerate(notes):
        put(sheet, row + offset, 1, note)


def _block(sheet: Worksheet, row: int, grid: Grid, show: Callable[[Entry], _Shown]) -> int:
    """Write the table's rows from `row` on, and return the next free row."""
    for line in grid.rows:
        if line.panel:
            put(sheet, row, 1, line.panel, ITALIC)
            row += 1
        for column, label in enumerate(line.labels, 1):
            put(sheet, row, column, label)
        for column, entry in enumerate(line.entries, len(grid.stub) + 1):
            if (shown := show(entry)).value is None:
                continue
            cell = put(sheet, row, column, shown.value, ITALIC if grid.unprinted(entry) else None)
            if isinstance(shown.value, str):
                cell.alignment = Alignment("right")
            else:
                stars = f'"{shown.stars}"' * bool(shown.stars)
                digits = f"0.{'0' * shown.digits}".rstrip(".")
                cell.number_format = (f'"{shown.bound}"' if shown.bound else digits) + stars
            if entry.differs:
                cell.font, cell.fill = BOLD, MARK
        row += 1
    return row


def _frame(sheet: Worksheet, frame: pd.DataFrame) -> None:
    header(sheet, list(frame.columns), [24] * frame.shape[1])
    for row, values in enumerate(frame.itertuples(index=False), FIRST_HEADER + 1):
        for column, value in enumerate(values, 1):
            if not pd.isna(value):
                put(sheet, row, column, value)


def _provenance(sheet: Worksheet, dossier: Dossier) -> None:
    header(sheet, ["Item", "Value"], [60, 90])
    environment = dict(dossier.environment)
    items = {
        "vintage": dossier.vintage,
        **dossier.settings,
        **environment.pop("packages"),
        **environment,
    }
    for chapter in dossier.chapters:
        counts = chapter.simulation.replications if chapter.simulation else {}
        items |= {f"replications of {name}": count for name, count in counts.items()}
    for series, source in dossier.sources.items():
        record = source.record
        items[series] = f"{record.source}; {record.first} to {record.last}; {record.citation}"
        items |= {f"SHA-256 of {path}": digest for path, digest in source.hashes.items()}
    for item, value in items.items():
        append(sheet, [item, str(value)])
