"""Turn what a user passes into sorted, aligned series without gaps, or say what is wrong."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from reroot import dates
from reroot.errors import RerootError
from reroot.methods import options

MIN_OBSERVATIONS = 10
_MAGNITUDES = (1e-60, 1e60)  # fourth powers of the values must stay in range


@dataclass(frozen=True)
class Observed:
    """The values that are present, oldest first. `labels` are the dates as the user wrote them."""

    name: str
    values: np.ndarray
    index: pd.Index
    labels: pd.Index
    interpolated: int = 0

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, rows: slice | np.ndarray) -> "Observed":
        index = self.index[rows]
        labels = index if self.labels is self.index else self.labels[rows]
        return replace(self, values=self.values[rows], index=index, labels=labels)

    @property
    def dated(self) -> bool:
        return isinstance(self.index, pd.PeriodIndex | pd.DatetimeIndex)

    def text(self, row: int) -> str:
        return self.describe(self.index[row])

    def describe(self, date: Any) -> str:
        return dates.label(date) if self.dated else f"position {date}"

    def row_of_break(self, date: Any) -> int:
        """Return the row of the first observation at or after a user's break date."""
        if getattr(self.labels, "tz", None) and dates.frequency(self.index) == "intraday":
            moment = date if getattr(date, "tzinfo", None) else dates.parse(date).start_time
            zone = moment.tzinfo or self.labels.tz
            row = self.labels.searchsorted(pd.Timestamp(moment).tz_localize(None).tz_localize(zone))
        elif self.dated:
            row = dates.period_ends(self.index).searchsorted(dates.parse(date).start_time)
        else:
            row = self.index.searchsorted(options.count("break_date of undated input", date))
        if not 2 <= row <= len(self) - 2:
            raise RerootError(
                f"break_date={date} leaves fewer than two observations of {self.name} on one side. "
                f"Choose a break_date from {self.text(2)} to {self.text(-2)}."
            )
        return int(row)


def as_columns(data: Any, role: str) -> list[pd.Series | np.ndarray]:
    """Split an argument into its series."""
    if isinstance(data, pd.Series):
        return [data]
    if isinstance(data, pd.DataFrame):
        columns = [data.iloc[:, k] for k in range(data.shape[1])]
    elif isinstance(data, list | tuple) and data and all(isinstance(s, pd.Series) for s in data):
        columns = list(data)
    else:
        try:
            array = (
                np.ma.filled(data.astype(float), np.nan) if np.ma.isMA(data) else np.asarray(data)
            )
        except ValueError:
            array = np.empty(())
        columns = [array] if array.ndim == 1 else list(array.T) if array.ndim == 2 else []
    if not columns:
        raise RerootError(f"{role} holds no series. Pass a pandas Series or a sequence of numbers.")
    return columns


def as_column(data: Any, role: str) -> pd.Series | np.ndarray:
    columns = as_columns(data, role)
    if len(columns) > 1:
        raise RerootError(f"{role} has {len(columns)} columns. Pass the one to test.")
    return columns[0]


def observe(column: pd.Series | np.ndarray, role: str, like: Any = None) -> Observed:
    """Check and sort one series. An undated one takes the dates of `like`, if that has any."""
    name = str(getattr(column, "name", None) or role)
    labels, index = _dates_of(column)
    if like is not None and isinstance(index, pd.RangeIndex):
        if len(like) != len(column):
            raise RerootError(
                f"y has {len(like)} values and {name} has {len(column)}. Give them the same "
                "length, or give both a date index so that they can be aligned."
            )
        labels, index = _dates_of(like)
    series = Observed(name, _numbers(column, name), index, labels)

    if series.dated:
        if index.hasnans:
            raise RerootError(f"{name} has a value without a date. Date it or drop it.")
        if not index.is_unique:
            twice = series.text(int(index.duplicated().argmax()))
            raise RerootError(f"{name} has the date {twice} twice. Keep one value for each date.")
        if not index.is_monotonic_increasing:
            series = series[index.argsort()]
    if not np.isfinite(series.values).all():
        series = _present(series)
    require_length(series)
    if np.abs(series.values).max() > _MAGNITUDES[1] or 0 < np.ptp(series.values) < _MAGNITUDES[0]:
        raise RerootError(f"{name} is too large or too small to compute with. Change its units.")
    return series


def univariate(y: Any, missing: str) -> Observed:
    return without_gaps(observe(as_column(y, "y"), "y"), missing)


def with_covariates(y: Any, x: Any, missing: str) -> tuple[Observed, list[Observed]]:
    """Align y and the columns of x by date, or by position if either is undated."""
    column, others = as_column(y, "y"), as_columns(x, "x")
    column, others = _on_shared_labels(column, others)
    series = [observe(column, "y")]
    for other, role in zip(others, roles(len(others)), strict=True):
        if not series[0].dated and isinstance(other, pd.Series):
            other = pd.Series(other.array, name=other.name)
        series.append(observe(other, role, like=column))
    y, *x = align(series, missing)
    return y, x


def roles(count: int) -> list[str]:
    return ["x"] if count == 1 else [f"x{k + 1}" for k in range(count)]


def align(series: list[Observed], missing: str) -> list[Observed]:
    """Cut series of one frequency to their common dates."""
    first, common = series[0], series[0].index
    if all(other.index.equals(common) for other in series[1:]):
        return [without_gaps(each, missing) for each in series]

    kind = dates.frequency(common)
    for other in series[1:]:
        if (other_kind := dates.frequency(other.index)) != kind:
            raise RerootError(
                f"{first.name} is {kind} and {other.name} is {other_kind}. Aggregate one of them, "
                "or use mcadf for covariates of a higher frequency than y."
            )
    if missing == "interpolate":
        series = [without_gaps(each, missing) for each in series]
    common = series[0].index
    for other in series[1:]:
        common = common[common.isin(other.index)]
    if len(common) < MIN_OBSERVATIONS:
        spans = "; ".join(f"{s.name}: {s.text(0)} to {s.text(-1)}" for s in series)
        raise RerootError(
            f"The series have {len(common)} dates in common ({spans}). Give series that overlap "
            f"in at least {MIN_OBSERVATIONS} dates."
        )
    cut = [each[(each.index >= common[0]) & (each.index <= common[-1])] for each in series]
    cut = [without_gaps(each, missing) for each in cut]
    if kind != "trading-day" and any(len(each) != len(common) for each in cut):
        raise RerootError("The series are spaced differently. Aggregate them to one frequency.")
    return [each[each.index.isin(common)] for each in cut]  # holidays differ between markets


def without_gaps(series: Observed, missing: str) -> Observed:
    options.one_of("missing", missing, ("raise", "interpolate"))
    if isinstance(series.index, pd.RangeIndex) and series.index.step == 1:
        return series
    steps = dates.steps(series.index)
    if steps.max() == 1:
        return series
    first = series.describe(dates.missing_dates(series.index, limit=1)[0])
    absent = int((steps - 1).sum())
    if absent > len(series):
        raise RerootError(
            f"{series.name} is irregularly spaced: {first} is the first of {absent} dates without "
            "a value. Aggregate it to a regular frequency, or use lbi, which takes any spacing."
        )
    if missing == "raise":
        raise RerootError(
            f"{series.name} has no value for {first}"
            + (f" and {absent - 1} more" if absent > 1 else "")
            + ". Choose a sample without the gap, or pass missing='interpolate'."
        )
    filled = dates.fill_gaps(pd.Series(series.values, series.index))
    return Observed(series.name, filled.to_numpy(copy=True), filled.index, filled.index, absent)


def require_length(series: Observed) -> None:
    if len(series) < MIN_OBSERVATIONS:
        raise RerootError(
            f"{series.name} has {len(series)} values. A test needs at least {MIN_OBSERVATIONS}."
        )


def _on_shared_labels(y: Any, others: list[Any]) -> tuple[Any, list[Any]]:
    """Match undated Series by their row labels where one has only lost rows, as to dropna()."""
    columns = [y, *others]
    if not all(isinstance(c, pd.Series) and c.index.dtype.kind in "iu" for c in columns):
        return y, others
    longest = max((column.index for column in columns), key=len)
    if all(c.index.equals(longest) for c in columns) or any(
        not isinstance(dates.normalise(c.index), pd.RangeIndex) for c in columns
    ):
        return y, others
    if not all(c.index.is_unique and c.index.isin(longest).all() for c in columns):
        raise RerootError(
            "y and x have no dates and different row labels, so it is unclear which rows belong "
            "together. Give them one index, or pass their values to pair them by position."
        )
    y, *others = (column.reindex(longest) for column in columns)
    return y, others


def _dates_of(column: pd.Series | np.ndarray) -> tuple[pd.Index, pd.Index]:
    if isinstance(column, pd.Series):
        index = dates.normalise(column.index)
        return (index if isinstance(index, pd.RangeIndex) else column.index), index
    index = pd.RangeIndex(len(column))
    return index, index


def _numbers(column: pd.Series | np.ndarray, name: str) -> np.ndarray:
    try:
        if column.dtype.kind in "fiub" and isinstance(column.dtype, np.dtype):
            return np.array(column, dtype=np.float64)
        if column.dtype.kind in "cmM":
            raise TypeError(f"its type is {column.dtype}")
        return pd.to_numeric(pd.Series(column, dtype=object)).to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError, OverflowError) as error:
        raise RerootError(f"{name} must hold real numbers ({error}). Convert it first.") from None


def _present(series: Observed) -> Observed:
    if (infinite := np.isinf(series.values)).any():
        raise RerootError(
            f"{series.name} is infinite at {series.text(int(infinite.argmax()))}, as after the log "
            "of 0. Correct the value, or leave out the transform."
        )
    series = series[~np.isnan(series.values)]
    if isinstance(series.index, pd.DatetimeIndex):  # what is left may be of a lower frequency
        return replace(series, index=dates.normalise(series.index))
    return series
