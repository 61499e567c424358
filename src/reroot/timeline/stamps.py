"""Take the dates, or the times, out of whatever labels the rows of a series."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from reroot.errors import RerootError
from reroot.timeline.grids import months_in
from reroot.timeline.labels import parsing
from reroot.timeline.labels.sequences import are_years
from reroot.timeline.labels.spellings import Labels
from reroot.timeline.line import Stamps, normal_dates

__all__ = ["Stamps", "in_zone_of", "normalise", "read"]

_EVEN = 0.02  # times whose steps differ by less than this share were only rounded
_DATE_LIKE = re.compile(
    r"\d{4}|\d+[./-]\d+[./-]\d|^([1-4]q|q[1-4]\W)\d\d$|^\d\d\W?[qm]\d\d?$|"
    r"(jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*[ -]\d\d$",
    re.IGNORECASE,
)
_NEEDS_ITS_ZERO = re.compile(r"\d{4}\.10|\d\d?\.\d{4}")  # 1980.10 and 01.1980
_UNIX = 3 * 10**8  # the seconds from 1970 to 1979; no table has so many rows


def normalise(labels: pd.Index) -> pd.Index:
    """Return the normal form of any index, in the same order. Dates may repeat."""
    stamps = read(labels)
    return normal_dates(stamps.index) if stamps.dated else stamps.index


def read(labels: pd.Index) -> Stamps:
    """Read numbers, objects and text as dates where they clearly are. Other labels are ignored."""
    if isinstance(labels, pd.PeriodIndex | pd.DatetimeIndex):
        return Stamps(labels)
    if isinstance(labels, pd.MultiIndex):
        return _from_levels(labels)
    if isinstance(labels, pd.CategoricalIndex):
        return read(pd.Index(np.asarray(labels)))
    if isinstance(labels, pd.IntervalIndex):
        return read(labels.left if labels.closed_left else labels.right)
    if len(labels) == 0 or (isinstance(labels, pd.RangeIndex) and labels.start == 0):
        return _positions(labels)
    kind = labels.inferred_type
    if kind in ("timedelta", "timedelta64"):
        return _from_times(pd.TimedeltaIndex(labels).total_seconds().to_numpy(), sort=True)
    if kind in ("integer", "floating", "mixed-integer-float", "decimal"):
        return _from_numbers(labels.to_numpy(dtype=float, na_value=np.nan), kind == "integer")
    if kind in ("date", "datetime", "datetime64"):
        return Stamps(_timestamps(labels))
    if hasattr(labels[0], "strftime") and hasattr(labels[0], "calendar"):  # a climate model's
        return _from_text(pd.Index([date.strftime("%Y-%m-%d %H:%M:%S") for date in labels]))
    if all(type(label) is tuple and len(label) == 2 for label in labels):
        return _from_levels(pd.MultiIndex.from_tuples(labels))
    if all(isinstance(label, pd.Period) for label in labels):
        return _from_periods(list(labels))
    if kind == "string" or isinstance(labels[0], pd.Period):
        return _from_text(labels)
    return _positions(labels)


def in_zone_of(labels: pd.Index, other: pd.Index) -> pd.Index:
    """Undo a change of zone, as to UTC, which would move a day or a month to the one before."""
    zone = getattr(other, "tz", None)
    if zone is None or getattr(labels, "tz", None) in (None, zone) or labels.is_normalized:
        return labels
    local = labels.tz_convert(zone)
    return local if set(local.time) <= set(other.time) else labels


def _positions(labels: pd.Index | np.ndarray) -> Stamps:
    return Stamps(pd.RangeIndex(len(labels)))


def _timestamps(labels: pd.Index) -> pd.DatetimeIndex:
    try:
        return pd.DatetimeIndex(labels)
    except (TypeError, ValueError):
        raise RerootError(
            "The index mixes time zones.", "Convert it with pandas.to_datetime(index, utc=True)."
        ) from None


def _from_levels(labels: pd.MultiIndex) -> Stamps:
    levels = [labels.get_level_values(k) for k in range(labels.nlevels)]
    varying = [level for level in levels if level.nunique() > 1] or levels[:1]
    if len(varying) == 1:
        return read(varying[0])
    if len(varying) == 2 and all(level.dtype.kind in "iuf" for level in varying):
        years, parts = (level.to_numpy(dtype=float) for level in varying)
        named = re.match(r"none$|q|m(on|$)|per", str(varying[1].name).lower())
        if named and are_years(years) and parts.min() == 1 and parts.max() in (4, 12):
            return _from_numbers(years + (parts - 1) / parts.max(), whole=False)
    dated = [stamps for stamps in map(read, varying) if stamps.dated and stamps.index.is_unique]
    if len(dated) == 1 and all(level.is_unique for level in varying):  # such as (row, date)
        return dated[0]
    names = ", ".join(str(level.name) for level in varying if level.name is not None)
    which = f" ({names})" if names else ""
    raise RerootError(
        f"The index has several levels{which}, as in a panel of many series.",
        "Choose one series with .xs(), or give each a column of its own with .unstack().",
    )


def _from_text(labels: pd.Index) -> Stamps:
    """Read text as a file's dates are read. What does not look like dates names the rows."""
    text = Labels([str(label).strip() for label in labels])
    are_numbers = all(re.fullmatch(r"\d+(\.\d+)?", cell) for cell in text.cells)
    if are_numbers and not any(map(_NEEDS_ITS_ZERO.fullmatch, text.cells)):
        return _from_numbers(np.array(text.cells, float), all(map(str.isdecimal, text.cells)))
    try:
        if len(set(parsing.units(text))) > 1:
            return _from_periods(parsing.own_periods(text))
        return _parsed(text)
    except RerootError as error:
        cause = error.cause
    if are_numbers:
        return _from_numbers(np.array(text.cells, float), whole=False)
    if not _DATE_LIKE.search(text.cells[0]):
        return _positions(labels)
    if all(re.match(r"\d{4}-\d\d\b", cell) for cell in text.cells):
        with suppress(ValueError):  # such as a climate model's year 0850
            return Stamps(pd.DatetimeIndex(np.array(text.cells, "datetime64[us]")))
    raise RerootError(
        "The index looks like dates, but " + cause,
        "Convert it with pandas.to_datetime, or pass the values alone, oldest first.",
    )


def _parsed(labels: Labels) -> Stamps:
    index = parsing.parse(labels).index
    # January and July are the starts of half-years.
    return Stamps(index.start_time if index.dtype == "period[M]" else index)


def _from_periods(periods: list[pd.Period]) -> Stamps:
    codes = {period.freqstr for period in periods}
    if len(codes) == 1:
        return Stamps(pd.PeriodIndex(periods))
    if any(code[0] not in "YQMWD" for code in codes):
        return Stamps(pd.DatetimeIndex([period.start_time for period in periods]))
    months = np.array([months_in(period) for period in periods])
    last_days = pd.DatetimeIndex([period.end_time for period in periods]).normalize()
    return Stamps(last_days, months=months if months.all() else None)


def _from_numbers(values: np.ndarray, whole: bool) -> Stamps:
    """Read 1980, 1980.25, 1980.12, 19804, 198001, 19800131. Other whole numbers name rows."""
    # A spreadsheet's day numbers cannot be told from the numbers of rows, so they are not tried.
    if any(are_years(values / scale) for scale in (1, 100, 10_000)):
        with suppress(RerootError):
            return _parsed(Labels([f"{value:.12g}" for value in values.tolist()]))
    if are_years(values / 10) and set(values % 10) == {1, 2, 3, 4}:
        return _from_numbers(values // 10 + (values % 10 - 1) / 4, whole=False)
    if whole and values.min() > _UNIX and (np.diff(values) < 0).all():
        raise RerootError(
            f"The index counts down from {values[0]:.0f}, as times do that run backwards.",
            "Sort it, or convert it with pandas.to_datetime.",
        )
    return _positions(values) if whole else _from_times(values, sort=are_years(values))


def _from_times(times: np.ndarray, *, sort: bool) -> Stamps:
    """Read numbers as times. They may be ages or depths, so they keep the order of the rows."""
    steps = np.diff(times)
    if not sort and (steps < 0).all():
        times, steps = -times, -steps
    rising = (steps > 0).all()
    if not (rising or sort) or len(steps) == 0 or (rising and np.ptp(steps) < _EVEN * steps.max()):
        return _positions(times)
    return Stamps(pd.RangeIndex(len(times)), times)
