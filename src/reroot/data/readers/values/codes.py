"""Values that stand for something else: a dash, and numbers such as -99.99."""

import re
from dataclasses import replace

import numpy as np

from reroot.data.readers.cells import Column
from reroot.data.readers.options import NONE, DecimalMark, ReadOptions
from reroot.data.readers.values.numbers import DASHES, is_number, number
from reroot.errors import RerootError, option

# Rows of nines, sevens or eights, the lowest integers, and the fill values of gridded data.
_USUAL_CODE = re.compile(
    r"-?99+(\.9+)?|-999+[78]|-(777+|888+)(\.[78]+)?|-3276[78]|-214748364[78]|-?[\d.]+e\+[23]\d"
)
_FEWEST_OTHERS = 8  # distinct values; a dummy or a peg has fewer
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


def find_codes(values: np.ndarray, options: ReadOptions) -> list[float]:
    """Return the values that behave like codes for a missing one, by lying far from the rest."""
    observed = values[np.isfinite(values)]
    distinct, counts = np.unique(observed, return_counts=True)
    if NONE in options.na or len(distinct) < 2:
        return []
    counted = list(zip(distinct[:3], counts[:3], strict=True))
    extremes = dict([*counted, *zip(distinct[-3:], counts[-3:], strict=True)])
    usual = [value for value in extremes if _USUAL_CODE.fullmatch(f"{value:.15g}")]
    suspects = [value for value, count in extremes.items() if count > 1 or value in usual]
    found = [value for value in usual if _is_usual_code(observed, value, usual)]
    found += [value for value in suspects if _is_repeated_code(observed, value, suspects)]
    found += [value for value in distinct[[0, -1]] if _is_out_of_scale(observed, value)]
    return sorted(set(found))


def refuse_codes(column: Column, values: np.ndarray, options: ReadOptions) -> None:
    for value in find_codes(values, options):
        rows = np.flatnonzero(values == value)
        times = f" ({len(rows)} times in all)" if len(rows) > 1 else ""
        raise RerootError(
            f"{column.quote(rows[0])}{times} lies far from the other values, and looks like a "
            "code for a missing one.",
            "If it is, give "
            + option("na", f"{value:.15g}")
            + "; if not, "
            + option("na", NONE)
            + ".",
        )


def refuse_total(column: Column, values: np.ndarray) -> None:
    """Refuse undated values that end with their own sum."""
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


def _is_usual_code(observed: np.ndarray, value: float, usual: list[float]) -> bool:
    """Say whether a number such as -999 lies far from the rest. An index may peak at 99.9."""
    rest = observed[~np.isin(observed, usual)]
    margin = 1 if value < 0 and np.count_nonzero(observed == value) > 1 else 5
    return len(rest) > 1 and _distance(value, rest) > max(margin * rest.std(), abs(value) / 4)


def _is_repeated_code(observed: np.ndarray, value: float, suspects: list[float]) -> bool:
    """Say whether a value repeats far outside the rest, or the series leaps to it and back."""
    is_code, is_other = observed == value, ~np.isin(observed, suspects)
    rest = observed[is_other]
    if is_code.sum() < 2 or len(np.unique(rest)) < _FEWEST_OTHERS or _distance(value, rest) <= 0:
        return False
    steps = np.abs(np.diff(rest))
    if np.mean(steps > 0) < 0.5:  # an official rate or price moves in leaps, and stays there
        return bool(_distance(value, rest) > 100 * np.ptp(rest))
    beside = observed[(np.convolve(is_code, [1, 0, 1], "same") > 0) & is_other]
    leaps = len(beside) > 0 and np.abs(beside - value).min() > 10 * steps.max()
    return bool(leaps or _distance(value, rest) > np.ptp(rest))


def _is_out_of_scale(observed: np.ndarray, value: float) -> bool:
    """Say whether a value is a thousand times as large as any other."""
    rest = observed[observed != value]
    return len(rest) >= _FEWEST_OTHERS and 0 < 1000 * np.abs(rest).max() < abs(value)


def _distance(value: float, rest: np.ndarray) -> float:
    return float(max(rest.min() - value, value - rest.max()))
