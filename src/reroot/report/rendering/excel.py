"""The workbook: contents, a sheet for each exhibit and panel, and provenance."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from reroot import files, markup, timeline
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table
from reroot.report.rendering.dossier import QUICK, Dossier, file_stem, heading
from reroot.report.rendering.grid import Entry, Grid, lay_out

_BOLD, _ITALIC = Font("Calibri", 11, bold=True), Font("Calibri", 11, italic=True)
_LINK = Font("Calibri", 11, color="0B5394", underline="single")
_MARK = PatternFill("solid", fgColor="FDECD2")
_RULE = Border(bottom=Side("thin"))
_NAME_LENGTH = 31
_FIRST_HEADER = 3


def _printed(entry: Entry) -> float | None:
    return float(entry.score.published) if entry.score else None


# Each block of a table's sheet: what it shows of a cell, and with how many further digits.
_BLOCKS: dict[str, tuple[Callable[[Entry], Any], int]] = {
    "Computed": (lambda e: (e.cell.value or e.cell.text or 0.0) if e.cell else e.text or None, 0),
    "Published": (_printed, 0),
    "Difference": (
        lambda e: e.cell.value - float(e.score.published) if e.cell and e.score else None,
        1,
    ),
    "Standard error": (lambda e: e.cell.se if e.cell and e.cell.replications else None, 1),
    "p-value": (lambda e: e.cell.pvalue if e.cell else None, 2),
}


def write(dossier: Dossier, panels: Mapping[tuple[str, str], pd.DataFrame], path: Path) -> Path:
    book = Workbook()
    contents = book.active
    contents.title = "Contents"
    _put(contents, 1, 1, dossier.title, _BOLD)
    _put(contents, 2, 1, QUICK if dossier.quick else f"Data vintage: {dossier.vintage}")
    _header(
        contents,
        ["Sheet", "Paper or study", "Content", "Reproduced", "Differ", "Not run"],
        [33, 18, 95],
    )

    def add_sheet(name: str, chapter: str, title: str, *counts: int) -> Worksheet:
        sheet = book.create_sheet(_free_name(book, name))
        row = _append(contents, [sheet.title, chapter, title, *counts])
        _link(contents.cell(row, 1), sheet.title)
        _put(sheet, 1, 1, f"{chapter}: {title}" if chapter else title, _BOLD)
        _link(_put(sheet, 2, 1, "Contents"), contents.title)
        if dossier.quick:
            _put(sheet, 2, 2, QUICK)
        return sheet

    for chapter in dossier.chapters:
        for exhibit in chapter.exhibits:
            tally = dossier.tally(chapter, exhibit)
            counts = (tally.reproduced, tally.differs, tally.not_run) if tally.total else ()
            about = file_stem(chapter, exhibit), chapter.name, heading(exhibit)
            if isinstance(exhibit, Table):
                _table(add_sheet(*about, *counts), dossier, chapter, exhibit)
            elif isinstance(exhibit, Figure) and not exhibit.panels:  # the others show a panel
                _frame(add_sheet(*about), exhibit.points())
    names = {chapter.id: chapter.name for chapter in dossier.chapters}
    for (owner, name), panel in panels.items():
        dated = panel.set_axis([timeline.label(date) for date in panel.index])
        sheet = add_sheet(f"data {name}", names[owner], f"The panel {name}")
        _frame(sheet, dated.reset_index(names="date", allow_duplicates=True))
    _provenance(add_sheet("Provenance", "", "Provenance"), dossier)
    with files.replacing(path) as scratch:
        book.save(scratch)
    return path


def _table(sheet: Worksheet, dossier: Dossier, chapter: Findings, table: Table) -> None:
    grid = lay_out(table, dossier.scores_of(chapter, table))
    stub, row = len(grid.stub), _FIRST_HEADER
    for spans in grid.headers:
        for span in spans:
            cell = _put(sheet, row, stub + span.first + 1, span.label, _BOLD)
            cell.alignment, cell.border = (
                Alignment("center" if span.width > 1 else "right", wrap_text=True),
                _RULE,
            )
            if span.width > 1:
                sheet.merge_cells(None, row, cell.column, row, cell.column + span.width - 1)
        row += 1
    for column, name in enumerate(grid.stub, 1):
        _put(sheet, row - 1, column, name, _BOLD).border = _RULE
    sheet.freeze_panes = f"{get_column_letter(stub + 1)}{row}"
    longest = [max(len(line.labels[k]) for line in grid.rows) + 3 for k in range(stub)]
    _widths(sheet, [max(width, 9) for width in longest] + [12] * (grid.width - stub))

    blocks = list(_BLOCKS.items())
    for title, (value, extra_digits) in blocks if chapter.is_paper else blocks[:1]:
        if title == "Computed" or any(value(e) is not None for r in grid.rows for e in r.entries):
            _put(sheet, row, 1, title, _BOLD)
            row = _block(sheet, row + 1, grid, value, extra_digits) + 1
    notes = [
        note.replace("† marks", "bold type on a shade marks")
        for note in dossier.notes(chapter, table)
    ]
    notes += [f"{key.capitalize()}: {text}" for key, text in dossier.trail(chapter, table).items()]
    for offset, note in enumerate(notes):
        _put(sheet, row + offset, 1, note)


def _block(
    sheet: Worksheet, row: int, grid: Grid, value: Callable[[Entry], Any], extra: int
) -> int:
    """Write the table's rows from `row` on, and return the next free row."""
    for line in grid.rows:
        if line.panel:
            _put(sheet, row, 1, line.panel, _ITALIC)
            row += 1
        for column, label in enumerate(line.labels, 1):
            _put(sheet, row, column, label)
        for column, entry in enumerate(line.entries, len(grid.stub) + 1):
            cell = _put(sheet, row, column, value(entry))
            digits = (entry.cell.digits if entry.cell else 3) + extra
            cell.number_format = f"0.{'0' * digits}" if digits else "0"
            if entry.differs:
                cell.font, cell.fill = _BOLD, _MARK
        row += 1
    return row


def _frame(sheet: Worksheet, frame: pd.DataFrame) -> None:
    _header(sheet, list(frame.columns), [24] * frame.shape[1])
    for row, values in enumerate(frame.itertuples(index=False), _FIRST_HEADER + 1):
        for column, value in enumerate(values, 1):
            _put(sheet, row, column, None if pd.isna(value) else value)


def _provenance(sheet: Worksheet, dossier: Dossier) -> None:
    _header(sheet, ["Item", "Value"], [60, 90])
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
        _append(sheet, [item, str(value)])


def _header(sheet: Worksheet, names: list[str], widths: list[int]) -> None:
    for column, name in enumerate(names, 1):
        _put(sheet, _FIRST_HEADER, column, name, _BOLD).border = _RULE
    sheet.freeze_panes = f"A{_FIRST_HEADER + 1}"
    _widths(sheet, widths + [12] * (len(names) - len(widths)))


def _append(sheet: Worksheet, values: Iterable[Any]) -> int:
    row = sheet.max_row + 1
    for column, value in enumerate(values, 1):
        _put(sheet, row, column, value)
    return row


def _put(sheet: Worksheet, row: int, column: int, value: Any, font: Font | None = None) -> Cell:
    """Text is stored as text, even if it starts with "="."""
    if isinstance(value, str):
        cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", markup.plain(value)))
        cell.data_type = "s"
    else:
        cell = sheet.cell(row, column, value)
    if font:
        cell.font = font
    return cell


def _link(cell: Cell, sheet_name: str) -> None:
    cell.hyperlink = Hyperlink(ref=cell.coordinate, location=f"'{sheet_name}'!A1")
    cell.font = _LINK


def _widths(sheet: Worksheet, widths: list[int]) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def _free_name(book: Workbook, wanted: str) -> str:
    name = re.sub(r"[^\w ()-]", "_", wanted.replace("extended", "ext"))[:_NAME_LENGTH]
    taken = {title.lower() for title in book.sheetnames}
    numbered = (f"{name[: _NAME_LENGTH - 4]}~{number}" for number in range(2, 1000))
    return (
        name if name.lower() not in taken else next(n for n in numbered if n.lower() not in taken)
    )
