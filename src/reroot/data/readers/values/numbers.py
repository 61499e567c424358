"""Numbers as people write them: either decimal mark, grouped thousands, signs and flags."""

import re
from collections.abc import Iterable

import numpy as np

from reroot.data.readers.cells import Column, StoredNumber
from reroot.data.readers.options import DecimalMark
from reroot.errors import RerootError, option
from reroot.timeline.labels.words import period_suffix

_MISSING = re.compile(
    r"\.{0,3}|…|[-–—−]{1,3}(\(\w\))?|:( ?[a-z]{1,3}| @[a-z])?|\(?#?n[./]?[adv]\.?\)?|<na>|nan|"
    r"null|none|missing|\[[cuxz]\]",
    re.IGNORECASE,
)
DASHES = frozenset("-–—−")
_GROUPERS = " '’\u00a0\u2009\u202f"
_CURRENCY = r"[$€£¥]"
_LETTERS = r"[^\W\d_]{1,4}"
_MARKS = rf"[*†‡§#⁰¹²³⁴⁵⁶⁷⁸⁹]+⁾?|\({_LETTERS}\)|\[{_LETTERS}\]|(?<=\s)\d\)"
# Most letters after a whole number make a heading, and so does a term, as in "1.5Y" or "3 M".
_LETTER_FLAG = rf"(?<=\s)(?:[bcdefinprsuz]{{1,3}}|[A-Z])|(?(fraction){_LETTERS}|(?!))"
_FLAG = rf"{_MARKS}|(?![DWMYwmy])(?:{_LETTER_FLAG})"
_MULTIPLIER = re.compile(r"(?i:[kmgt]|bn|mn|tn|mi[lo]l?|ml[nd]|mrd|md|tsd|cr|lakh)|[B万億亿千]")


def _pattern(decimal: str, grouper: str, flag: str) -> re.Pattern[str]:
    group = f"[{grouper}{_GROUPERS}]"
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+"
    digits = (
        rf"(?=[{decimal}]?[0-9])(?:{whole})?(?:[{decimal}](?P<fraction>[0-9]+)?)?"
        r"(?:[eE][-+]?[0-9]+)?"
    )
    return re.compile(
        rf"(?:{_CURRENCY}\s?)?(?:(?P<minus>[-−–])\s?|\+|(?P<bracket>\())?(?:{_CURRENCY}\s?)?"
        rf"(?P<digits>{digits})(?:\s?(?:%|{_CURRENCY}))?(?(bracket)\))(?:\s*(?P<flag>{flag}))?"
    )


def _patterns(flag: str) -> dict[DecimalMark, re.Pattern[str]]:
    return {".": _pattern(".", ",", flag), ",": _pattern(",", ".", flag)}


_PATTERNS = _patterns(_FLAG)
# In a column that is known to hold values. A letter that touches a digit and looks like one is a
# slip of the hand, as in 12O.
_VALUE_PATTERNS = _patterns(rf"{_MARKS}|(?<=\s){_LETTERS}|(?![OoIl]){_LETTERS}")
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
    column: Column, of_table: DecimalMark | None, usual: DecimalMark | None
) -> DecimalMark:
    """Tell the mark from the column, else from the rest of the table, else from the delimiter."""
    if mark := proven_mark(column.cells):
        return mark
    doubtful = (
        row
        for row, cell in enumerate(column.cells)
        if ("." in cell or "," in cell) and is_number(cell) and not isinstance(cell, StoredNumber)
    )
    row = next(doubtful, None)
    if row is None or usual == ".":
        return "."
    if of_table:
        return of_table
    mark = usual or "."
    # 987 beside 1.023 hints that the mark groups thousands.
    has_hundreds = any(re.fullmatch(r"-?\d{3}", cell) for cell in column.cells)
    if mark in column.cells[row] and not has_hundreds:
        return mark
    raise RerootError(
        f"in {column.quote(row)}, the mark could set off decimals or thousands.",
        "Name the decimal mark with " + option("decimal", ".") + " or " + option("decimal", ","),
    )


def parse_numbers(column: Column, mark: DecimalMark) -> np.ndarray:
    """Read every cell as a finite number, or as NaN where it is marked missing."""
    if all(_is_plain(cell, mark) for cell in column.cells if cell):  # most columns, and quick
        values = np.array([float(cell or "nan") for cell in column.cells])
        if not np.isinf(values).any():
            return values
    values = np.array([number(cell, mark) for cell in column.cells], dtype=float)
    for row in np.flatnonzero(~np.isfinite(values)).tolist():
        if not is_missing(column.cells[row]):
            raise _not_a_number(column, row, mark)
    _require_one_scale(column, values)
    _refuse_multipliers(column, values, mark)
    return values


def number(cell: str, mark: DecimalMark) -> float:
    """Return the cell's value, or NaN if it is no number."""
    if _is_plain(cell, mark):
        return float(cell)
    match = _VALUE_PATTERNS[mark].fullmatch(cell)
    # A German spreadsheet turns 1.5 into "01. Mai".
    if match is None or (len(match["flag"] or "") > 2 and period_suffix(match["flag"])):
        return np.nan
    size = float(match["digits"].translate(_TO_PLAIN[mark]))
    return -size if match["minus"] or match["bracket"] else size


def finite_numbers(cells: list[str]) -> np.ndarray | None:
    """Return the values if each cell is a finite number as a program writes one."""
    try:
        numbers = np.array(cells, dtype=float)
    except ValueError:
        return None
    return numbers if np.isfinite(numbers).all() else None


def scale(cell: str, mark: DecimalMark) -> str:
    """Return what may change the size of a value: a percent sign, or a letter such as K."""
    if "%" in cell:
        return "%"
    return flag if _MULTIPLIER.fullmatch(flag := _flag(cell, mark)) else ""


def _is_plain(cell: str, mark: DecimalMark) -> bool:
    return isinstance(cell, StoredNumber) or (mark == "." and bool(_PLAIN.fullmatch(cell)))


def _not_a_number(column: Column, row: int, mark: DecimalMark) -> RerootError:
    cell, cause = column.cells[row], f"{column.quote(row)} is not a number"
    if not np.isnan(number(cell, "," if mark == "." else ".")) and np.isnan(number(cell, mark)):
        return RerootError(
            f"{cause} if the decimal mark is '{mark}'.",
            "Write all values alike, or name the mark with " + option("decimal") + ".",
        )
    remedy = "Correct it, "
    if (cell.startswith("#") or not re.search(r"\d", cell)) and len(cell) < 30:
        remedy += "give " + option("na", cell) + " if it marks a missing value, "
    return RerootError(f"{cause}.", remedy + "or name another with " + option("column") + ".")


def proven_mark(cells: Iterable[str]) -> DecimalMark | None:
    """Return the mark of the first cell that is a number under only one of the two."""
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, StoredNumber):
            fitting = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
            if len(fitting) == 1:
                return fitting[0]
    return None


def _require_one_scale(column: Column, values: np.ndarray) -> None:
    """Refuse a column in which only some values have a percent sign.

    5% is read as 5, so 0.05 beside it would be a hundred times too small.
    """
    percent = np.array(["%" in cell for cell in column.cells], dtype=bool)
    plain = ~percent & (np.abs(values) > 0)
    if percent.any() and plain.any():
        raise RerootError(
            f"{column.quote(int(percent.argmax()))} has a percent sign and "
            f"{column.quote(int(plain.argmax()))} has none.",
            "Write all values alike.",
        )


def _refuse_multipliers(column: Column, values: np.ndarray, mark: DecimalMark) -> None:
    """Refuse a letter that may stand for thousands or millions.

    The K of 1.2K is a flag only on a few values, which are of a size with those around them.
    """
    rows = np.flatnonzero(~np.isnan(values))
    flags = [_flag(column.cells[row], mark) for row in rows.tolist()]
    suspect = np.array([bool(_MULTIPLIER.fullmatch(flag)) for flag in flags], dtype=bool)
    if not suspect.any() or len(set(flags)) == 1:
        return
    others = rows[~suspect]
    for row in rows[suspect].tolist():
        beside = others[np.abs(others - row).argmin()] if len(others) else row
        small, large = np.sort(np.abs(values[[row, beside]]))
        if 2 * len(others) < len(rows) or large > 5 * small:
            raise RerootError(
                f"the letter in {column.quote(row)} may stand for thousands or millions.",
                "Write all values in one unit, without letters.",
            )


def _flag(cell: str, mark: DecimalMark) -> str:
    match = None if _is_plain(cell, mark) else _VALUE_PATTERNS[mark].fullmatch(cell)
    return (match and match["flag"]) or ""
