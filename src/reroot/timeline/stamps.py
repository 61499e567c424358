"""Take the dates, or the times, out of whatever labels the rows of a series."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reroot.errors import RerootError
from reroot.timeline.text import parse

_YEARS = (1500, 2200)
_EVEN = 0.02  # times whose steps differ by less than this share were only rounded
_DATE_LIKE = re.compile(
    r"\d{4}|\d+[./-]\d+[./-]\d|^([1-4]q|q[1-4]\W)\d\d$|^\d\d\W?[qm]\d\d?$|"
    r"(jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*[ -]\d\d$",
    re.IGNORECASE,
)
_UNIX = 3 * 10**8  # the seconds from 1970 to 1979; no table has so many rows


@dataclass(frozen=True)
class Stamps:
    """`index` holds periods, timestamps or positions, in the order of the rows.

    Undated rows may have `times`, if those are uneven or out of order. Periods of several
    frequencies are stamped with their last days, and `months` says how long each is.
    """

    index: pd.Index
    times: np.ndarray | None = None
    months: np.ndarray | None = None

    @property
    def dated(self) -> bool:
        return isinstance(self.index, pd.PeriodIndex | pd.DatetimeIndex)

    def __getitem__(self, rows: np.ndarray) -> "Stamps":
        extras = (None if each is None else each[rows] for each in (self.times, self.months))
        return Stamps(self.index[rows], *extras)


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
    if kind in ("string", "period") or isinstance(labels[0], pd.Period):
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
        if named and _within(years, *_YEARS) and parts.min() == 1 and parts.max() in (4, 12):
            return _from_numbers(years + (parts - 1) / parts.max(), whole=False)
    dated = [stamps for stamps in map(read, varying) if stamps.dated and stamps.index.is_unique]
    if len(dated) == 1 and all(level.is_unique for level in varying):  # such as (row, date)
        return dated[0]
    names = ", ".join(str(level.name) for level in varying if level.name is not None)
    raise RerootError(
        f"The index has several levels{f' ({names})' * bool(names)}, as in a panel of many series.",
        "Choose one series with .xs(), or give each a column of its own with .unstack().",
    )


def _from_text(labels: pd.Index) -> Stamps:
    try:
        periods = [parse(text) for text in labels]
    except RerootError:
        if _DATE_LIKE.search(str(labels[0])):
            return _from_unclear_text(labels)
        return _positions(labels)
    codes = {period.freqstr for period in periods}
    if len(codes) == 1:
        index = pd.PeriodIndex(periods)
        if codes != {"M"}:
            return Stamps(index)
        if all(re.fullmatch(r"\d{4}\W\d\d?", str(text)) for text in labels):
            return _counted(index.start_time)
        return Stamps(index.start_time)
    if all(code[0] in "YQM" for code in codes):
        months = np.array([{"Y": 12, "Q": 3, "M": 1}[period.freqstr[0]] for period in periods])
        return Stamps(pd.DatetimeIndex([p.end_time for p in periods]).normalize(), months=months)
    timed = any(code[0] not in "YQMWD" for code in codes)
    moments = pd.DatetimeIndex([p.start_time if timed else p.end_time for p in periods])
    return Stamps(moments if timed else moments.normalize())


def _from_unclear_text(labels: pd.Index) -> Stamps:
    """What one label leaves open, such as 1980:4 or 1980.5, all of them may settle."""
    parts = labels.astype(str).str.extract(r"^(\d{4})[.:](\d\d?)$").astype(float)
    years, counts = parts.to_numpy().T
    if counts.min() == 1 and counts.max() in (4, 12):
        return _from_numbers(years + (counts - 1) / counts.max(), whole=False)
    if _within(numbers := pd.to_numeric(labels, errors="coerce").to_numpy(float), *_YEARS):
        return _from_numbers(numbers, whole=False)
    raise RerootError(
        f"The index looks like dates ('{labels[0]}') in a spelling that is not certain.",
        "Convert it with pandas.to_datetime, or pass the values alone, oldest first.",
    )


def _from_numbers(values: np.ndarray, whole: bool) -> Stamps:
    """Read 1980, 1980.25, 1980.12, 19804, 198001, 19800131. Other whole numbers name rows."""
    first, last = _YEARS
    if are_years := _within(values, first, last):
        months, hundredths = (values - 1970) * 12, np.round(values % 1 * 100, 6)
        if (hundredths % 1 == 0).all() and (hundredths.min(), hundredths.max()) == (1, 12):
            months = (values // 1 - 1970) * 12 + hundredths - 1
        elif set(hundredths) == {10, 20, 30, 40}:
            months = (values // 1 - 1970) * 12 + (hundredths - 10) * 0.3
        if np.abs(months - months.round()).max() < 0.1:
            return Stamps(pd.DatetimeIndex(months.round().astype(np.int64).astype("datetime64[M]")))
    if _within(values, first * 10, last * 10) and set(values % 10) == {1, 2, 3, 4}:
        return _from_numbers(values // 10 + (values % 10 - 1) / 4, whole=False)
    for scale, spelling in ((100, "%Y%m"), (10_000, "%Y%m%d")):
        if _within(values, first * scale, last * scale) and (values % 1 == 0).all():
            digits = values.astype(np.int64).astype(str)
            if not (dates := pd.to_datetime(digits, format=spelling, errors="coerce")).hasnans:
                return _counted(dates) if scale == 100 else Stamps(dates)
    if whole and values.min() > _UNIX and (np.diff(values) < 0).all():
        raise RerootError(
            f"The index counts down from {values[0]:.0f}, as times do that run backwards.",
            "Sort it, or convert it with pandas.to_datetime.",
        )
    return _positions(values) if whole else _from_times(values, sort=are_years)


def _counted(months: pd.DatetimeIndex) -> Stamps:
    """1980-04 is a quarter where the count starts again after 4, as it is in a file."""
    if set(months.month) == {1, 2, 3, 4} and months.year.nunique() > 1:
        return _from_numbers((months.year + (months.month - 1) / 4).to_numpy(), whole=False)
    return Stamps(months)


def _from_times(times: np.ndarray, *, sort: bool) -> Stamps:
    """Times that may be ages or depths keep the order of their rows, and must have one."""
    steps = np.diff(times)
    if not sort and (steps < 0).all():
        times, steps = -times, -steps
    rising = (steps > 0).all()
    if not (rising or sort) or len(steps) == 0 or (rising and np.ptp(steps) < _EVEN * steps.max()):
        return _positions(times)
    return Stamps(pd.RangeIndex(len(times)), times)


def _within(values: np.ndarray, low: float, high: float) -> bool:
    return bool(low <= values.min() and values.max() <= high)
