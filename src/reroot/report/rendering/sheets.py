"""Small tools for writing a workbook with openpyxl."""

import io
import re
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from reroot import files, markup

BOLD, ITALIC = Font("Calibri", 11, bold=True), Font("Calibri", 11, italic=True)
MARK = PatternFill("solid", fgColor="FDECD2")
RULE = Border(bottom=Side("thin"))
FIRST_HEADER = 3
_LINK = Font("Calibri", 11, color="0B5394", underline="single")
_NAME_LENGTH = 31
_NO_DATE = datetime(1980, 1, 1)  # the earliest that a zip can hold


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
    return str(ILLEGAL_CHARACTERS_RE.sub(" ", markup.plain(text)))


def header(sheet: Worksheet, names: list[str], first_widths: list[int]) -> None:
    for column, name in enumerate(names, 1):
        put(sheet, FIRST_HEADER, column, name, BOLD).border = RULE
    sheet.freeze_panes = f"A{FIRST_HEADER + 1}"
    widths(sheet, first_widths + [12] * (len(names) - len(first_widths)))


def append(sheet: Worksheet, values: Iterable[Any]) -> int:
    row = sheet.max_row + 1
    for column, value in enumerate(values, 1):
        put(sheet, row, column, value)
    return row


def put(sheet: Worksheet, row: int, column: int, value: Any, font: Font | None = None) -> Cell:
    """Text is stored as text, even if it starts with "="."""
    if isinstance(value, str):
        cell = sheet.cell(row, column, stored(value))
        cell.data_type = "s"
    else:
        cell = sheet.cell(row, column, value)
    if font:
        cell.font = font
    return cell


def link(cell: Cell, sheet_name: str) -> None:
    cell.hyperlink = Hyperlink(ref=cell.coordinate, location=f"'{sheet_name}'!A1")
    cell.font = _LINK


def widths(sheet: Worksheet, characters: list[int]) -> None:
    for column, width in enumerate(characters, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def free_name(book: Workbook, wanted: str) -> str:
    name = re.sub(r"[^\w ()-]", "_", wanted.replace("extended", "ext"))[:_NAME_LENGTH]
    taken = {title.lower() for title in book.sheetnames}
    numbered = (f"{name[: _NAME_LENGTH - 4]}~{number}" for number in range(2, 1000))
    return (
        name if name.lower() not in taken else next(n for n in numbered if n.lower() not in taken)
    )
