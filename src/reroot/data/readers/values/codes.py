"""Values that stand for something else: a dash, and numbers such as -99.99."""

import re
from dataclasses import replace

import numpy as np

from reroot.data.readers.cells import Column
from reroot.data.readers.options import NONE, DecimalMark, ReadOptions
from reroot.data.readers.values.numbers import DASHES, is_number, number
from reroot.errors import RerootError, option

# Rows of nines, sevens or eights, the lowest integers, and the fill values of gridded data.
_CODE = re.compile(
    r"-?99+(\.9+)?|-999+[78]|-(777+|888+)(\.[78]+)?|-3276[78]|-214748364[78]|-?[\d.]+e\+[23]\d"
)
_NEARBY = 12  # the values on each side that show how far a series moves


def decoded(column: Column, options: ReadOptions, mark: DecimalMark) -> Column:
    """Write what the options say of codes and dashes into the cells."""
    if not options.na and options.dash != "zero":
        return column
    texts = {code.strip().casefold() for code in options.na}
    # -99.99 is also -99.990, and -99,99 where the mark is a comma.
    numbers = {number(code, "," if "," in code else ".") for code in texts if is_number(code)}

    def meaning(cell: str) -> str:
        if cell.casefold() in texts or (numbers and number(cell, mark) in numbers):
            return ""
        return "0" if options.dash == "zero" and cell in DASHES else cell

    return replace(column, cells=[meaning(cell) for cell in column.cells])


def refuse_codes(column: Column, values: np.ndarray, options: ReadOptions) -> None:
    """Stop at a code such as -999 that lies far from the other values."""
    observed = np.unique(values[~np.isnan(values)])
    extremes = {*observed[:3].tolist(), *observed[-3:].tolist()}
    codes = {value: text for value in extremes if _CODE.fullmatch(text := f"{value:.15g}")}
    rest = values[~np.isnan(values) & ~np.isin(values, list(codes))]
    if NONE in options.na or len(rest) < 2:
        return
    for value, text in sorted(codes.items()):
        rows = np.flatnonzero(values == value)
        distance = max(rest.min() - value, value - rest.max())
        # An index may well peak at 99.9, so a positive code must be the farther off.
        margin = (1 if value < 0 and len(rows) > 1 else 5) * rest.std()
        if distance > max(margin, abs(value) / 4):
            times = f" ({len(rows)} times in all)" if len(rows) > 1 else ""
            raise RerootError(
                f"{column.quote(rows[0])}{times} lies far from the other values, and looks like a "
                "code for a missing one.",
                "If it is, give " + option("na", text) + "; if not, " + option("na", NONE) + ".",
            )


def refuse_total(column: Column, values: np.ndarray) -> None:
    """Without dates, nothing else marks a sum under the values."""
    rows = np.flatnonzero(~np.isnan(values))
    others, last = values[rows[:-1]], values[rows[-1]]
    is_large = len(others) > 3 and abs(last) > 3 * np.abs(others).max()
    if is_large and np.isclose(last, others.sum(), rtol=1e-4, atol=0):
        raise RerootError(f"{column.quote(rows[-1])} is the sum of the values.", "Remove it.")


def settle_dashes(column: Column, values: np.ndarray, options: ReadOptions) -> list[str]:
    """Stop at a dash where the series could well be zero, or remark on one at either end."""
    observed = np.flatnonzero(~np.isnan(values))
    remarks = []
    for row, cell in enumerate(column.cells if options.dash is None else ()):
        if cell not in DASHES:
            continue
        place = int(observed.searchsorted(row))
        nearby = values[observed[max(place - _NEARBY, 0) : place + _NEARBY]]
        beside = values[observed[max(place - 1, 0) : place + 1]]
        if np.abs(beside).min() > 1.5 * np.abs(np.diff(nearby)).max(initial=0):
            continue
        if 0 < place < len(observed):
            raise RerootError(
                f"the dash {column.quote(row)} could be a zero or a gap.",
                "Give " + option("dash", "zero") + " or " + option("dash", "missing") + ".",
            )
        remarks = ["A dash at the start or the end is taken as missing, not as zero."]
    return remarks
