"""Calendars: what frequency an index has, where its gaps are, and how its dates are written.

A *normal* index is a PeriodIndex for years, quarters and months, a DatetimeIndex for anything
finer or irregular, and a RangeIndex from 0 for undated values. Years or quarters that are dated
by a fiscal end, such as 30 June, stay months, so that none reaches beyond its date.
"""

import re
from typing import Any, Literal, TypeVar

import numpy as np
import pandas as pd

from reroot.errors import RerootError

Frequency = Literal[
    "annual", "quarterly", "monthly", "weekly", "trading-day", "daily", "intraday", "undated"
]
Data = TypeVar("Data", pd.Series, pd.DataFrame)

# Markets have closed for six weekdays in a row (Tokyo, 2019). A longer hole is a gap.
LONGEST_HOLIDAY = 6
_PERIODS: dict[str, Frequency] = {"Y": "annual", "Q": "quarterly", "M": "monthly"}
_YEARS = (1500, 2200)


def normalise(index: pd.Index) -> pd.Index:
    """Return the normal form of an index, in the same order."""
    if isinstance(index, pd.PeriodIndex):
        if index.freqstr.lstrip("0123456789")[0] in _PERIODS:
            return index
        index = index.end_time if index.freqstr[0] == "W" else index.start_time
    elif not isinstance(index, pd.DatetimeIndex):
        return _from_labels(index)
    if index.hasnans or len(index) < 2:
        return index.tz_localize(None)
    days = index.tz_localize(None).normalize()
    if days.nunique() < index.nunique():  # times of day matter, and only UTC has no clock change
        return index if index.tz is None else index.tz_convert(None)
    return _as_periods(days)


def frequency(index: pd.Index) -> Frequency:
    """Name the frequency of a sorted, normal index. Closed days must be absent from it."""
    if isinstance(index, pd.PeriodIndex):
        return _PERIODS[index.freqstr.lstrip("0123456789")[0]]
    if not isinstance(index, pd.DatetimeIndex):
        return "undated"
    days = _days(index)
    steps: np.ndarray = np.diff(days.astype(np.int64))
    if len(steps) == 0:
        return "daily"
    if steps.min() == 0:
        return "intraday"
    if np.median(steps) % 7 == 0 and np.diff(_weeks(days)).min() > 0:
        return "weekly"
    if np.median(steps) == 1 and not _open_weekdays(days).all():
        return "trading-day"
    return "daily"


def steps(index: pd.Index) -> np.ndarray:
    """Count the periods from each date to the next. All are 1 where there is no gap."""
    kind = frequency(index)
    if kind == "trading-day":
        days = _days(index)
        weekdays = np.busday_count(days[:-1], days[1:], _open_weekdays(days))
        return np.where(weekdays > LONGEST_HOLIDAY + 1, weekdays, 1)
    if kind == "weekly":
        counts = np.diff(_weeks(_days(index)))
    elif kind == "daily":
        counts = np.diff(_days(index).astype(np.int64))
    else:
        counts = np.diff(index.to_numpy() if kind == "undated" else index.asi8)
    # Biennial or half-yearly dates are regular too. Positions are counted as they are.
    return counts if kind == "undated" or len(counts) == 0 else counts // np.gcd.reduce(counts)


def missing_dates(index: pd.Index, limit: int | None = None) -> pd.Index:
    """Return the dates that a sorted, normal index skips: the first `limit`, or all."""
    counts, trading = steps(index), frequency(index) == "trading-day"
    absent: list[Any] = []
    for position in np.flatnonzero(counts > 1):
        count = int(counts[position])
        before, after = index[position], index[position + 1]
        if trading:
            stride = _next_open_day(index)
        elif isinstance(index, pd.PeriodIndex):
            stride = (after.ordinal - before.ordinal) // count * before.freq.base
        else:
            stride = (after - before) // count
        room = count - 1 if limit is None else min(count - 1, limit - len(absent))
        absent += [before + stride * (k + 1) for k in range(room)]
    return pd.Index(absent, dtype=index.dtype)


def label(date: Any) -> str:
    """Write a date as 1980, 1980Q1, 2025-10 or 2025-10-31."""
    if isinstance(date, pd.Timestamp):
        return date.strftime("%Y-%m-%d") if date == date.normalize() else date.isoformat(" ")
    return str(date)


def span(index: pd.Index) -> str:
    """Write the first and last dates of a sorted index."""
    first, last = label(index[0]), label(index[-1])
    return first if first == last else f"{first} to {last}"


def parse(date: Any) -> pd.Period:
    """Read a user's date as the period that it names: "1980" is the whole year."""
    if isinstance(date, pd.Period):
        return date
    try:
        if isinstance(date, str | int | np.integer):
            text = re.sub(r"^(\d{4})-?M(\d\d?)$", r"\1-\2", str(date).strip().upper())
            if re.match(r"\d{4}($|\D)", text):
                return pd.Period(text)
        elif not isinstance(date, float) and not pd.isna(date):
            moment = pd.Timestamp(date).tz_localize(None)
            return pd.Period(moment, "D" if moment == moment.normalize() else "s")
    except (ValueError, TypeError):
        pass
    raise RerootError(
        f"Cannot read {date!r} as a date. Write it as 1980, 1980Q1, 1980-01 or 1980-01-31."
    )


def between(data: Data, start: Any = None, end: Any = None) -> Data:
    """Keep the observations from `start` to `end`, both included. None leaves that side open."""
    if start is None and end is None:
        return data
    if frequency(data.index) == "undated":
        raise RerootError("The series has no dates, so a start or an end cannot apply. Drop them.")
    keep = np.ones(len(data), dtype=bool)
    if start is not None:
        keep &= period_ends(data.index) >= parse(start).start_time
    if end is not None:
        keep &= period_starts(data.index) <= parse(end).end_time
    return data[keep]


def coverage(index: pd.Index) -> tuple[pd.Timestamp, pd.Timestamp]:
    """Return the span in which no further observation is due, which shows a period to be whole."""
    first, last, kind = index[0], index[-1], frequency(index)
    if isinstance(index, pd.PeriodIndex):
        return first.start_time, last.end_time
    if kind == "trading-day":
        day = _next_open_day(index)
        first, last = first - day, last + day
        while _is_common_holiday(first):
            first -= day
        while _is_common_holiday(last):
            last += day
        return first + pd.Timedelta(days=1), last
    step = (index[1:] - index[:-1]).median()
    if kind == "intraday":
        return first - step + pd.Timedelta(seconds=1), last + step
    return (first - step).normalize() + pd.Timedelta(days=1), (last + step).normalize()


def fill_gaps(series: pd.Series) -> pd.Series:
    """Interpolate linearly at the dates that the series skips."""
    index = series.index.append(missing_dates(series.index)).sort_values()
    known = np.append(0, steps(series.index).cumsum())
    return pd.Series(np.interp(np.arange(len(index)), known, series), index, name=series.name)


def period_starts(index: pd.Index) -> pd.DatetimeIndex:
    return index.start_time if isinstance(index, pd.PeriodIndex) else index


def period_ends(index: pd.Index) -> pd.DatetimeIndex:
    return index.end_time if isinstance(index, pd.PeriodIndex) else index


def _days(index: pd.DatetimeIndex) -> np.ndarray:
    return index.to_numpy().astype("datetime64[D]")


def _open_weekdays(days: np.ndarray) -> np.ndarray:
    """Flag Monday to Sunday. Only a market's weekend, whichever days it has, counts as closed."""
    seen = np.bincount((days.astype(np.int64) + 3) % 7, minlength=7) > 0
    return seen if seen.sum() >= 5 else np.ones(7, dtype=bool)


def _next_open_day(index: pd.DatetimeIndex) -> pd.offsets.CustomBusinessDay:
    return pd.offsets.CustomBusinessDay(weekmask=_open_weekdays(_days(index)).astype(int).tolist())


def _is_common_holiday(day: pd.Timestamp) -> bool:
    """Know the holidays of the large markets that can open or close a month."""
    fixed = (day.month, day.day) in ((12, 31), (1, 1), (5, 1)) or (
        day.day_of_year,
        day.weekday(),
    ) == (2, 0)
    monday = day.weekday() == 0 and (day.month, day.day) in (
        (5, 31),
        (8, 31),
        (9, 1),
        (9, 2),
        (9, 3),
    )
    return fixed or monday or pd.offsets.Easter().is_on_offset(day + pd.Timedelta(days=2))


def _weeks(days: np.ndarray) -> np.ndarray:
    return (days.astype(np.int64) + 3) // 7  # 1970-01-01 was a Thursday; weeks start on Monday


def _as_periods(index: pd.DatetimeIndex) -> pd.Index:
    """Dates that mark months (one each, at a like place in the month) become periods."""
    days = _days(index)
    months = days.astype("datetime64[M]")
    strides = np.diff(np.sort(months.astype(np.int64)))
    from_start = (days - months).astype(np.int64)
    to_end = (months + np.timedelta64(1, "M") - days).astype(np.int64)
    if strides.min() == 0 or min(np.ptp(from_start), np.ptp(to_end)) > 7:
        return index
    stride = np.gcd.reduce(strides)
    code, length = ("Y", 12) if stride % 12 == 0 else ("Q", 3) if stride % 3 == 0 else ("M", 1)
    if to_end.max() <= 7 and (months[0].astype(np.int64) + 1) % length:
        code, length = "M", 1  # a fiscal year or quarter
    return pd.PeriodIndex.from_ordinals(months.astype(np.int64) // length, freq=code)


def _from_labels(index: pd.Index) -> pd.Index:
    """Read numbers, objects and text as dates where they clearly are. Other labels are ignored."""
    kind = index.inferred_type if len(index) else "empty"
    if kind in ("integer", "floating"):
        return _from_numbers(index.to_numpy(dtype=float))
    if kind in ("date", "datetime"):
        return normalise(pd.DatetimeIndex(index))
    if kind not in ("string", "period") and not all(isinstance(x, pd.Period) for x in index[:1]):
        return pd.RangeIndex(len(index))
    try:
        periods = [parse(text) for text in index]
    except RerootError:
        if re.search(r"\d{4}|\d+[./-]\d+[./-]\d|[a-z]{3}[ -]\d\d$", str(index[0]), re.IGNORECASE):
            raise RerootError(
                f"The index looks like dates ('{index[0]}') in a spelling that is not certain. "
                "Convert it with pandas.to_datetime, or pass the values alone, oldest first."
            ) from None
        return pd.RangeIndex(len(index))
    if len({period.freqstr for period in periods}) != 1:
        return normalise(pd.DatetimeIndex([period.end_time for period in periods]))
    dated = pd.PeriodIndex(periods)
    return normalise(dated.to_timestamp() if dated.freqstr == "M" else dated)


def _from_numbers(values: np.ndarray) -> pd.Index:
    """Read 1980, 1980.25, 198001 and 19800131."""
    first, last = _YEARS
    if first <= values.min() and values.max() <= last:
        months = (values - 1970) * 12
        if np.abs(months - months.round()).max() < 0.1:
            return normalise(
                pd.DatetimeIndex(months.round().astype(np.int64).astype("datetime64[M]"))
            )
    for scale, spelling in ((100, "%Y%m"), (10_000, "%Y%m%d")):
        if first * scale <= values.min() and values.max() <= last * scale:
            dated = pd.to_datetime(
                values.astype(np.int64).astype(str), format=spelling, errors="coerce"
            )
            if not dated.hasnans:
                return normalise(dated)
    return pd.RangeIndex(len(values))
