"""Stata files. A date there is a count from 1960, in the unit that its format names."""

import io
import re
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from reroot.data.readers.cells import Grid
from reroot.data.readers.formats.typed import decoding, grid_of_columns, period_label
from reroot.errors import RerootError

START = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_EPOCH = pd.Timestamp(1960, 1, 1).as_unit("ms")
_DATE_FORMAT = re.compile(r"%-?(?:t([cCdwmqhyb])|(d))")
_DATE_NAME = re.compile(r"\w?_?date[nd]?|\w+_date|day|datum|fecha|time|t", re.IGNORECASE)
_PER_YEAR = {"m": 12, "q": 4, "h": 2}


def read(content: bytes) -> Grid:
    columns: dict[str, Any] = {}
    remarks = []
    with decoding("a Stata file"), pd.read_stata(io.BytesIO(content), iterator=True) as reader:
        frame = reader.read(convert_dates=False, convert_categoricals=False)
        # Pandas offers the formats under no public name, and itself knows only some of them.
        formats = [_DATE_FORMAT.match(written) for written in reader._fmtlist]
        for (name, column), found in zip(frame.items(), formats, strict=True):
            unit = found and (found[1] or found[2])
            if not any(formats) and _counts_days(name, column):
                unit = "d"
                remarks.append(f"{name!r} has no date format, and is read as Stata's days.")
            if unit == "b":
                _require_consecutive(name, column)
                remarks.append(f"{name!r} counts business days, whose dates are not in the file.")
            elif unit:
                columns[name] = [None if pd.isna(n) else _date(int(n), unit) for n in column]
            else:
                # Through numpy, a single-precision 3.4 prints as 3.4, not as 3.4000000953674316.
                columns[name] = column.to_numpy() if column.dtype.kind == "f" else column
    return replace(grid_of_columns(columns), remarks=tuple(remarks))


def _date(count: int, unit: str) -> Any:
    if per_year := _PER_YEAR.get(unit):
        return period_label(1960 * per_year + count, per_year)
    if unit == "w":  # every year has 52 weeks, and the last is the longest
        year, week = divmod(count, 52)
        return pd.Timestamp(1960 + year, 1, 1) + pd.Timedelta(weeks=week)
    if unit == "y":
        return f"{count}-01-01"
    # %tC counts leap seconds too, which moves every stamp of a year by the same few seconds.
    return _EPOCH + np.timedelta64(count, "D" if unit == "d" else "ms")


def _counts_days(name: str, column: pd.Series) -> bool:
    """Say whether a column holds Stata's day numbers.

    Smaller numbers are years or months, and larger ones a spreadsheet's days or 19800131.
    """
    if not _DATE_NAME.fullmatch(name) or column.dtype.kind not in "iuf" or (column % 1).any():
        return False
    latest = (date.today().year + 10 - 1960) * 365
    return bool(2200 < column.max() <= latest and column.min() not in (0, 1))


def _require_consecutive(name: str, column: pd.Series) -> None:
    if (column.diff().iloc[1:] != 1).any():
        raise RerootError(
            f"{name!r} follows a business calendar that is not in the file, and its days do not "
            "run one by one.",
            "Convert it in Stata with dofb(), and give it the format %td.",
        )
