"""xlsx, xls and ods, through calamine."""

import io
import re
import zipfile
from datetime import datetime, time, timedelta
from functools import cache, partial
from typing import Any

from reroot.data.readers.cells import MAX_CELLS, Grid, Sheets
from reroot.data.readers.formats import archives
from reroot.data.readers.formats.typed import decoding, grid_of_rows
from reroot.errors import RerootError

MAX_UNPACKED_BYTES = 250_000_000
_LARGEST_AREA = 4 * MAX_CELLS  # with its empty cells, for each of which calamine takes memory
_XLSX, _ODS = "xl/workbook.xml", "content.xml"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\bt=["'])e(["'])""")
_ODS_PART = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*)>")


def is_workbook(content: bytes) -> bool:
    if archives.is_zip(content):
        return not {_XLSX, _ODS}.isdisjoint(archives.member_names(content))
    return content.startswith(b"\xd0\xcf\x11\xe0")


def read(content: bytes) -> Sheets:
    from python_calamine import SheetTypeEnum

    parts = archives.members(content, MAX_UNPACKED_BYTES) if archives.is_zip(content) else {}
    for name, part in parts.items():
        if name == _ODS:
            _require_area(_ods_area(part))
        elif "worksheets/" in name:
            _require_area(_xlsx_area(part))
            # Calamine would return #N/A and #DIV/0! as empty cells.
            parts[name] = _ERROR_CELL.sub(rb"\1str\2", part)
    book = _open(_packed(parts) if parts else content)
    unstyled = cache(lambda: _open(_packed(parts, without="xl/styles.xml")))
    is_1904 = re.search(rb'date1904="(1|true)"', parts.get(_XLSX, b""))
    epoch = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30)

    def grid(name: str) -> Grid:
        rows = _rows(book, name)
        if _XLSX in parts and any(isinstance(cell, time) for row in rows for cell in row):
            # Calamine returns a date before 1900, which is a negative number, as a time of day.
            for row, numbers in zip(rows, _rows(unstyled(), name), strict=True):
                for place, cell in enumerate(row):
                    if isinstance(cell, time) and -600_000 < numbers[place] < 0:
                        row[place] = epoch + timedelta(numbers[place])
        return grid_of_rows(rows)

    pages = (page for page in book.sheets_metadata if page.typ == SheetTypeEnum.WorkSheet)
    return {page.name: partial(grid, page.name) for page in pages}


def _open(content: bytes) -> Any:
    from python_calamine import CalamineWorkbook

    with decoding("a workbook"):
        return CalamineWorkbook.from_filelike(io.BytesIO(content))


def _rows(book: Any, name: str) -> list[list[Any]]:
    with decoding("a workbook"):
        return list(book.get_sheet_by_name(name).to_python(skip_empty_area=False))


def _packed(parts: dict[str, bytes], without: str = "") -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in filter(without.__ne__, parts):
            archive.writestr(name, parts[name])
    return content.getvalue()


def _xlsx_area(sheet: bytes) -> int:
    columns, height = set(), 0
    for cell in _FILLED_CELL.finditer(sheet):
        columns.add(cell[1])
        height = max(height, int(cell[2][:12]))
    last = max(columns, key=lambda letters: (len(letters), letters), default=b"")
    return height * sum((code - 64) * 26**power for power, code in enumerate(last[::-1]))


def _ods_area(content: bytes) -> int:
    """Return the area of all sheets. One line of ods can repeat a cell a million times."""
    area = height = width = row = column = 0
    for part in _ODS_PART.finditer(content):
        repeated = re.search(rb'-repeated="(\d{1,12})', part[2])
        count = int(repeated[1]) if repeated else 1
        if part[1] == b"table":
            area, height, width, row = area + height * width, 0, 0, 0
        elif part[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in part[2]:
                height, width = row, max(width, column)
    return area + height * width


def _require_area(area: int) -> None:
    if area > _LARGEST_AREA:
        raise RerootError(
            f"a sheet spans over {_LARGEST_AREA:,} cells, with the empty ones.",
            "Delete any stray cell far from the table, or save the series in a file of its own.",
        )
