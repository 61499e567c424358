"""Numbers as people write them: either decimal mark, grouped thousands, signs and flags."""

import re
from collections.abc import Iterable

import numpy as np

from reroot.data.readers.cells import Column, StoredNumber
from reroot.data.readers.options import DecimalMark
from reroot.errors import RerootError

_MISSING = re.compile(
    r"\.{0,3}|…|[-–—−]{1,3}(\(\w\))?|:( [a-z])?|\(?#?n[./]?[adv]\.?\)?|<na>|nan|null|none|missing",
    re.IGNORECASE,
)
_GROUPERS = " '’\u00a0\u2009\u202f"
_CURRENCY = r"[$€£¥]"
# Preliminary, revised, estimated. Other letters could be multipliers, as in "3 m".
_FLAG = r"\*+|\([A-Za-z]\)|(?<=\s)[pre]"


def _pattern(decimal: str, grouper: str) -> re.Pattern[str]:
    group = f"[{grouper}{_GROUPERS}]"
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+"
    digits = rf"(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    return re.compile(
        rf"(?:{_CURRENCY}\s?)?(?:(?P<minus>[-−–])\s?|\+|(?P<bracket>\())?(?:{_CURRENCY}\s?)?"
        rf"(?P<digits>{digits})(?:\s?(?:%|{_CURRENCY}))?(?(bracket)\))(?:\s?(?:{_FLAG}))?"
    )


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?")  # most cells, and quick to test
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _GROUPERS),
    ",": str.maketrans(",", ".", "." + _GROUPERS),
}


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    return bool(
        _PLAIN.fullmatch(cell) or _PATTERNS["."].fullmatch(cell) or _PATTERNS[","].fullmatch(cell)
    )


def decimal_mark(
    column: Column, neighbours: Iterable[str], usual: DecimalMark | None
) -> DecimalMark:
    """Tell the mark from the column, else from the cells around it, else from the delimiter."""
    if mark := _proven_mark(column.cells):
        return mark
    doubtful = (
        row
        for row, cell in enumerate(column.cells)
        if ("." in cell or "," in cell) and is_number(cell) and not isinstance(cell, StoredNumber)
    )
    row = next(doubtful, None)
    if row is None or usual == ".":
        return "."
    if mark := _proven_mark(neighbours):
        return mark
    mark = usual or "."
    # 987 beside 1.023 hints that the mark groups thousands.
    has_hundreds = any(re.fullmatch(r"-?\d{3}", cell) for cell in column.cells)
    if mark in column.cells[row] and not has_hundreds:
        return mark
    raise RerootError(
        f"in {column.quote(row)}, the mark could set off decimals or thousands. "
        "Name the decimal mark with --decimal . or --decimal ,"
    )


def parse_numbers(column: Column, mark: DecimalMark) -> np.ndarray:
    """Read every cell as a finite number, or as NaN where it is marked missing."""
    values = np.array([_value(cell, mark) for cell in column.cells], dtype=float)
    for row in np.flatnonzero(~np.isfinite(values)).tolist():
        cell = column.cells[row]
        if is_missing(cell):
            continue
        if np.isnan(values[row]) and is_number(cell):
            raise RerootError(
                f"{column.quote(row)} is not a number if the decimal mark is '{mark}'. "
                "Write all values alike, or name the mark with --decimal."
            )
        raise RerootError(
            f"{column.quote(row)} is not a number. Correct it, write NA if it is missing, "
            "or name another column with --column."
        )
    _require_one_scale(column, values)
    return values


def _value(cell: str, mark: DecimalMark) -> float:
    if isinstance(cell, StoredNumber) or (mark == "." and _PLAIN.fullmatch(cell)):
        return float(cell)
    match = _PATTERNS[mark].fullmatch(cell)
    if match is None:
        return np.nan
    size = float(match["digits"].translate(_TO_PLAIN[mark]))
    return -size if match["minus"] or match["bracket"] else size


def _proven_mark(cells: Iterable[str]) -> DecimalMark | None:
    """Return the mark of the first cell that is a number under only one of the two."""
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, StoredNumber):
            fitting = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
            if len(fitting) == 1:
                return fitting[0]
    return None


def _require_one_scale(column: Column, values: np.ndarray) -> None:
    """5% is read as 5, so 0.05 beside it would be a hundred times too small."""
    percent = np.array(["%" in cell for cell in column.cells], dtype=bool)
    plain = ~percent & (np.abs(values) > 0)
    if percent.any() and plain.any():
        raise RerootError(
            f"{column.quote(int(percent.argmax()))} has a percent sign and "
            f"{column.quote(int(plain.argmax()))} has none. Write all values alike."
        )
