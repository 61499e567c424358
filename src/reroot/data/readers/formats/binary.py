"""Excel workbooks and Stata files. Their libraries load only when such a file turns up."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from reroot.data.readers.cells import Grid, StoredNumber, make_grid, trim
from reroot.data.readers.choice import sheets_to_read
from reroot.errors import RerootError

MAX_UNPACKED_BYTES = 250_000_000


def read_xlsx(content: bytes, sheet: str | None) -> dict[str, Grid]:
    import openpyxl

    with _decoding("an Excel workbook"):
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if not any(member.filename == "xl/workbook.xml" for member in members):
            raise RerootError("this archive is not an xlsx workbook. Unpack it or save it as CSV.")
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise RerootError(
                f"the workbook unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB. "
                "Save the series in a file of its own."
            )
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        grids = {}
        for name in sheets_to_read([page.title for page in book.worksheets], sheet):
            book[name].reset_dimensions()  # some programs declare a wrong size
            grids[name] = _grid(book[name].values)
        return grids


def read_xls(content: bytes, sheet: str | None) -> dict[str, Grid]:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    with _decoding("an Excel workbook"):
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())
        return {
            name: _grid(map(value, row) for row in book.sheet_by_name(name).get_rows())
            for name in sheets_to_read(book.sheet_names(), sheet)
        }


def read_stata(content: bytes) -> Grid:
    with _decoding("a Stata file"):
        frame = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
        # Through numpy, a single-precision 3.4 prints as 3.4 and not as 3.4000000953674316.
        columns = [
            column.to_numpy() if column.dtype.kind == "f" else column for _, column in frame.items()
        ]
        return _grid([frame.columns, *zip(*columns, strict=True)], first=0)


def _grid(rows: Iterable[Iterable[Any]], first: int = 1) -> Grid:
    return make_grid(enumerate(([_text(value) for value in row] for row in rows), first), "row")


def _text(value: Any) -> str:
    if value is None or value is pd.NaT:
        return ""
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, int | float | np.number) and not isinstance(value, bool):
        return StoredNumber(str(value).removesuffix(".0"))
    return trim(str(value))


@contextmanager
def _decoding(kind: str) -> Iterator[None]:
    """The libraries warn about styles, and fail on a damaged file with errors of any type."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except RerootError:
        raise
    except Exception as error:
        raise RerootError(
            f"this starts as {kind} but is damaged or locked ({error}). "
            "Download it again, or save it as CSV."
        ) from None
