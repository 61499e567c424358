"""Write tables to a workbook. openpyxl is slow to import, so import this only when needed."""

import io
import math
import re
from collections.abc import Iterable
from datetime import datetime
from itertools import chain, count
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from reroot import files, markup
from reroot.tables.model import Entry, Grid

BOLD, ITALIC = Font("Calibri", 11, bold=True), Font("Calibri", 11, italic=True)
MARK = PatternFill("solid", fgColor="FDECD2")
RULE = Border(bottom=Side("thin"))
FIRST_HEADER = 3
_LINK = Font("Calibri", 11, color="0B5394", underline="single")
_NAME_LENGTH = 31
_NO_DATE = datetime(1980, 1, 1)  # the earliest that a zip can hold


def write(grid: Grid, path: Path) -> None:
    """Write one table, ruled as in a journal so that it can be pasted into Word."""
    book = Workbook()
    sheet = book.active
    below = put_rows(sheet, put_headers(sheet, 1, grid), grid)
    for cell in sheet[below - 1]:
        cell.border = RULE
    for offset, note in enumerate(grid.notes):
        put(sheet, below + offset, 1, note)
    save(book, path)


def put_headers(sheet: Worksheet, row: int, grid: Grid) -> int:
    """Write the headers from `row` on, set the columns' widths, and return the next free row."""
    stub = len(grid.stub)
    for spans in grid.headers():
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
    texts = zip(*([*line.labels, *map(_in_full, line.entries)] for line in grid.rows), strict=True)
    widths(sheet, [max(max(map(len, column)) + 3, 12) for column in texts])
    return row


def put_rows(sheet: Worksheet, row: int, grid: Grid) -> int:
    """Write the table's rows from `row` on, and return the next free row."""
    for line, shown in zip(grid.rows, grid.shown(), strict=True):
        if shown.panel:
            put(sheet, row, 1, shown.panel, ITALIC)
            row += 1
        for column, label in enumerate(line.labels, 1):
            put(sheet, row, column, label)
        for column, entry in enumerate(line.entries, len(grid.stub) + 1):
            if entry.text:
                _put_entry(sheet, row, column, entry, ITALIC if grid.unprinted(entry) else None)
        row += 1
    return row


def _put_entry(sheet: Worksheet, row: int, column: int, entry: Entry, font: Font | None) -> None:
    """Write a number with its stars in the cell's format, so that it stays a number."""
    if entry.value is None or entry.remark or not math.isfinite(entry.value):
        cell = put(sheet, row, column, _in_full(entry), font)
        cell.alignment = Alignment("right")
    else:
        cell = put(sheet, row, column, entry.value, font)
        digits = f"0.{'0' * entry.digits}".rstrip(".")
        shown = f'"{entry.text}"' if entry.text.startswith("<") else digits
        cell.number_format = f'{shown}"{entry.stars}"' if entry.stars else shown
    if entry.differs:
        cell.font, cell.fill = BOLD, MARK


def _in_full(entry: Entry) -> str:
    return entry.text + entry.stars + entry.bracketed_remark


def save(book: Workbook, path: Path) -> None:
    """Write the workbook without the clock, so that the same run gives the same bytes."""
    book.properties.creator = "reroot"
    book.properties.created = book.properties.modified = _NO_DATE
    stamped = io.BytesIO()
    ExcelWriter(book, ZipFile(stamped, "w")).save()
    with files.replacing(path) as scratch, ZipFile(stamped) as parts, ZipFile(scratch, "w") as out:
        for name in parts.namelist():
            out.writestr(ZipInfo(name), parts.read(name), ZIP_DEFLATED)


def stored(text: str) -> str:
    """Return a text as a cell can hold it: without markup or control characters."""
    return str(ILLEGAL_CHARACTERS_RE.sub(" ", markup.plain(text)))


def header(sheet: Worksheet, names: list[str], first_widths: list[int]) -> None:
    """Write the names of a list's columns, and set their widths."""
    for column, name in enumerate(names, 1):
        put(sheet, FIRST_HEADER, column, name, BOLD).border = RULE
    sheet.freeze_panes = f"A{FIRST_HEADER + 1}"
    widths(sheet, first_widths + [12] * (len(names) - len(first_widths)))


def append(sheet: Worksheet, values: Iterable[Any]) -> int:
    """Write values under the last row, and return their row."""
    row = sheet.max_row + 1
    for column, value in enumerate(values, 1):
        put(sheet, row, column, value)
    return row


def put(sheet: Worksheet, row: int, column: int, value: Any, font: Font | None = None) -> Cell:
    """Write a value to a cell. A text stays text, even if it starts with "="."""
    if isinstance(value, str):
        cell = sheet.cell(row, column, stored(value))
        cell.data_type = "s"
    else:
        cell = sheet.cell(row, column, value)
    if font:
        cell.font = font
    return cell


def link(cell: Cell, sheet_name: str) -> None:
    """Make a cell a link to a sheet."""
    cell.hyperlink = Hyperlink(ref=cell.coordinate, location=f"'{sheet_name}'!A1")
    cell.font = _LINK


def widths(sheet: Worksheet, characters: list[int]) -> None:
    """Set the widths of the columns, from the first on."""
    for column, width in enumerate(characters, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def free_name(book: Workbook, wanted: str) -> str:
    """Return a sheet's name that Excel allows, and that the workbook does not have yet."""
    name = re.sub(r"[^\w ()-]", "_", wanted.replace("extended", "ext"))[:_NAME_LENGTH]
    taken = {title.lower() for title in book.sheetnames}
    numbered = (f"{name[: _NAME_LENGTH - 4]}~{number}" for number in count(2))
    return next(each for each in chain([name], numbered) if each.lower() not in taken)
