"""The timeline of one series."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reroot.timeline import grids, recognition, text
from reroot.timeline.grids import DAY, Clock, Frequency, Grid, Months, OpenDays

INSTANT = np.timedelta64(1, "us")
_POSITIONS = Grid()
_UNEVEN = 0.3  # times whose steps stray further from the usual one are irregular
_FEWEST_ADJACENT = 0.4  # with a smaller share of steps of one period, there is no such period


@dataclass(frozen=True)
class Stamps:
    """The periods, timestamps or positions of some rows, in the order of those rows.

    Undated rows may have `times`, if those are uneven or out of order. Periods of several
    frequencies are stamped with their last days, and `months` says how long each is.
    """

    index: pd.Index
    times: np.ndarray | None = None
    months: np.ndarray | None = None

    @property
    def dated(self) -> bool:
        return is_dated(self.index)

    def __getitem__(self, rows: np.ndarray) -> "Stamps":
        extras = (None if each is None else each[rows] for each in (self.times, self.months))
        return Stamps(self.index[rows], *extras)


@dataclass(frozen=True, eq=False)
class Timeline:
    """When each observation of a series was made, and what it covers.

    Observation i lies at `ticks[i]` of the grid, and covers `first[i]` to `last[i]`. Those three
    differ only where the frequency changes: a year among quarters covers four ticks. `stamps` are
    the periods, timestamps or positions as given. Undated values may have `times`.
    """

    stamps: pd.Index
    grid: Grid
    ticks: np.ndarray
    first: np.ndarray
    last: np.ndarray
    times: np.ndarray | None = None

    @classmethod
    def of(cls, given: pd.Index | Stamps) -> "Timeline":
        """Place a sorted index of periods, timestamps or positions, with no date twice."""
        read = given if isinstance(given, Stamps) else Stamps(given)
        index = read.index
        if not read.dated:
            whole = isinstance(index, pd.RangeIndex) and (index.start, index.step) == (0, 1)
            ticks = np.arange(len(index)) if whole else index.to_numpy(np.int64)
            return cls(index, _POSITIONS, ticks, ticks, ticks, read.times)
        return cls(index, *recognition.place(_as_stamps(index), read.months))

    def __len__(self) -> int:
        return len(self.ticks)

    def __getitem__(self, rows: slice | np.ndarray) -> "Timeline":
        times = None if self.times is None else self.times[rows]
        parts = self.ticks[rows], self.first[rows], self.last[rows]
        return Timeline(self.stamps[rows], self.grid, *parts, times)

    # What it is

    @property
    def dated(self) -> bool:
        return self.grid.frequency != "undated"

    @property
    def frequency(self) -> Frequency:
        """Return the frequency of the grid, which is the highest if there are several."""
        return self.grid.frequency

    @property
    def zone(self) -> Any:
        return getattr(self.stamps, "tz", None)

    @property
    def names_months(self) -> bool:
        """Say whether each stamp stands for a whole period of months, as the 15th does not."""
        return isinstance(self.grid, Months) and self.grid.place != "within"

    @property
    def may_close(self) -> bool:
        """Say whether absent dates could be days or hours on which a market was closed."""
        return not isinstance(self.grid, Months) and (self.dated or self.times is not None)

    @property
    def lacks_weekends(self) -> bool:
        """Say whether daily values miss most of their dates on Saturdays and Sundays."""
        if self.frequency != "daily" or self.absent.sum() <= 5:
            return False
        return bool(np.mean(self.gaps().day_of_week >= 5) > 0.7)

    def straddles(self, months: int) -> bool:
        """Say whether periods of so many months would hold unequal numbers of its own."""
        return isinstance(self.grid, Months) and months % self.grid.step != 0

    @cached_property
    def lengths(self) -> np.ndarray:
        """Count how many ticks each observation covers."""
        return self.last - self.first + 1

    @cached_property
    def frequencies(self) -> dict[str, int]:
        """Return each frequency in words, with the row at which it first appears, in that order."""
        lengths, rows = np.unique(self.lengths, return_index=True)
        found: dict[str, int] = {}
        for k in rows.argsort():
            found.setdefault(self.grid.spacing(int(lengths[k])), int(rows[k]))
        return found

    @property
    def consecutive(self) -> bool:
        """Say whether each tick has a value. This is the quick answer for most series."""
        return self.times is None and self.last[-1] - self.first[0] + 1 == len(self)

    @cached_property
    def irregular(self) -> bool:
        """Say whether the spacing follows no frequency, as against one with some values missing."""
        if self.times is not None:
            steps = np.diff(self.times) / np.diff(self.ticks)
            return bool(np.abs(steps / np.median(steps) - 1).max() > _UNEVEN)
        has_periods = isinstance(self.stamps, pd.PeriodIndex) or isinstance(self.grid, Months)
        return self.dated and not has_periods and np.mean(self.absent == 0) < _FEWEST_ADJACENT

    # Gaps

    @cached_property
    def absent(self) -> np.ndarray:
        """Count how many periods lack a value between each observation and the next."""
        between = self.first[1:] - self.last[:-1] - 1
        by_day = np.minimum(self.lengths[1:], self.lengths[:-1]) == 1
        return np.where(by_day & (between <= self.grid.longest_holiday), 0, between)

    @property
    def steps(self) -> np.ndarray:
        """Return 1 from each observation to the next, and more across a gap."""
        return self.absent + 1

    @property
    def distances(self) -> np.ndarray:
        """Return the time from each stamp to the next, in ticks or `times`.

        Closed days take none.
        """
        if self.times is not None:
            return np.diff(self.times)
        return (self.last - self.ticks)[:-1] + self.steps + (self.ticks - self.first)[1:]

    def gaps(self, limit: int | None = None) -> pd.Index:
        """Return the dates that lack a value, by name: the first `limit`, or all."""
        return self.unobserved(limit).names

    def unobserved(self, limit: int | None = None) -> "Timeline":
        return self.at(self._absent_ticks(limit))

    def filled(self) -> "Timeline":
        """Return the timeline with an observation at each date that lacks one."""
        return self.at(np.sort(np.append(self.ticks, self._absent_ticks(None))))

    def at(self, ticks: np.ndarray) -> "Timeline":
        """Return other ticks of the grid, each stamped like the observation before it."""
        rows = np.maximum(self.ticks.searchsorted(ticks, "right") - 1, 0)
        moves = ticks - self.ticks[rows]
        stamps = self.stamps[rows].where(moves == 0, self._moved(rows, moves))
        return Timeline(stamps, self.grid, ticks, ticks, ticks)

    def _absent_ticks(self, limit: int | None) -> np.ndarray:
        counts = self.absent
        if limit is not None:
            counts = np.diff(np.minimum(np.minimum(counts, limit).cumsum(), limit), prepend=0)
        starts = self.last[:-1] + 1 - counts.cumsum() + counts
        return np.repeat(starts, counts) + np.arange(counts.sum())

    def _moved(self, rows: np.ndarray, ticks: np.ndarray) -> pd.Index:
        """Return the stamps that lie so many ticks after those of the rows."""
        stamps = self.stamps[rows]
        if not self.dated:
            return stamps + ticks
        if isinstance(self.grid, Months) and self.grid.place == "period":
            return self.grid.names(self.ticks[rows] + ticks)
        dates = _as_stamps(stamps)
        in_utc = isinstance(self.grid, Clock) and not self.grid.wall
        naive = dates.tz_convert(None) if in_utc else dates.tz_localize(None)
        moved = pd.DatetimeIndex(self.grid.advance(naive.to_numpy(), ticks)).as_unit(dates.unit)
        if isinstance(stamps, pd.PeriodIndex):
            return moved.to_period(stamps.freq)
        if in_utc:
            return moved.tz_localize("UTC").tz_convert(dates.tz)
        return moved.tz_localize(dates.tz, np.ones(len(moved), bool), "shift_forward")

    # Dates

    @cached_property
    def index(self) -> pd.Index:
        """Return the normal index."""
        if isinstance(self.grid, Months) and _names_say_all(self.grid):
            return self.grid.names(self.ticks)
        if not self.dated:
            return self.stamps
        dates = _as_stamps(self.stamps)
        return dates if isinstance(self.grid, Clock) else dates.tz_localize(None)

    @property
    def names(self) -> pd.Index:
        """Return the observations' names: 15 March is 1980-03, and a day has no time."""
        if isinstance(self.grid, Months):
            return self.grid.names(self.ticks)
        by_day = self.dated and not isinstance(self.grid, Clock)
        return self.index.normalize() if by_day else self.index

    def label(self, row: int) -> str:
        name = self[row : row + 1 or None].names[0]
        return text.label(name) if self.dated else f"position {name}"

    def row_at(self, date: Any) -> int:
        """Return the row of the first observation in or after the period that a user names."""
        names = self.names
        if self.zone is not None and getattr(date, "tzinfo", None) is not None:
            if isinstance(self.grid, Clock):
                return int(names.searchsorted(date))
            date = pd.Timestamp(date).tz_convert(self.zone)
        start = text.parse(date, quarterly=self.frequency == "quarterly").start_time
        if isinstance(self.grid, Months):
            return int(names.end_time.searchsorted(start))
        later = self.index.tz_localize(None) >= start  # a clock that is put back is not sorted
        return int(later.argmax()) if later.any() else len(self)

    @cached_property
    def moments(self) -> np.ndarray:
        """Return the stamps by their own wall clock.

        A period's is its last instant if within a day.
        """
        within_day = isinstance(self.stamps, pd.PeriodIndex) and isinstance(self.grid, Clock)
        dates = self.stamps.end_time if within_day else _as_stamps(self.stamps)
        if isinstance(dates, pd.PeriodIndex):
            dates = dates.start_time
        return dates.tz_localize(None).to_numpy().astype("datetime64[us]")

    @property
    def opens(self) -> np.ndarray:
        """Return the first instant that each observation covers, by its own wall clock."""
        if isinstance(self.grid, OpenDays):
            return self._close_of(self.first) - DAY
        return self._close_of(self.first - 1)

    @property
    def closes(self) -> np.ndarray:
        """Return the first instant after what each observation covers."""
        return self._close_of(self.last)

    @property
    def middles(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self.opens + (self.closes - self.opens) // 2)

    def coverage(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """Return the span in which no further value is due, which shows a period to be whole."""
        if self.names_months:
            return pd.Timestamp(self[:1].opens[0]), pd.Timestamp(self[-1:].closes[0])
        last = INSTANT if isinstance(self.grid, Clock) else DAY
        return pd.Timestamp(self.due(0, -1)), pd.Timestamp(self.due(-1, 1) - last)

    def due(self, row: int, direction: int) -> np.datetime64:
        """Return when the next value after or before a row would close, past common holidays."""
        one = self[row : row + 1 or None]
        tick = (one.last if direction > 0 else one.first) + direction
        while isinstance(self.grid, OpenDays):
            if not grids.is_common_holiday(pd.Timestamp(one._close_of(tick)[0] - DAY)):
                break
            tick = tick + direction
        return one._close_of(tick)[0]

    def _close_of(self, ticks: np.ndarray) -> np.ndarray:
        if isinstance(self.grid, Months) and self.grid.place != "within":
            return self.grid.closes(ticks)
        moments = self.grid.advance(self.moments, ticks - self.ticks)
        if isinstance(self.grid, Clock):
            return moments.astype("datetime64[us]") + INSTANT
        return day_ends(np.where(ticks == self.ticks, self.moments, moments))

    def covering(self, lengths: np.ndarray) -> "Timeline":
        """Return the timeline on which observations cover so many ticks, as a user has said."""
        if self.consecutive or np.array_equal(lengths, self.lengths):
            return self
        steps = np.diff(self.ticks)
        if (steps < lengths[1:]).sum() > (steps < lengths[:-1]).sum():
            return replace(self, first=self.ticks, last=self.ticks + lengths - 1)
        return replace(self, first=self.ticks - lengths + 1, last=self.ticks)


def is_dated(index: pd.Index) -> bool:
    """Say whether a normal index holds dates, as against positions."""
    return isinstance(index, pd.PeriodIndex | pd.DatetimeIndex)


def day_ends(moments: np.ndarray) -> np.ndarray:
    """Return the midnight that follows each moment."""
    return (moments.astype("datetime64[D]") + DAY).astype("datetime64[us]")


def normal_dates(index: pd.Index) -> pd.Index:
    """Return the normal form of periods or timestamps, in the same order. Dates may repeat."""
    dates = _as_stamps(index)
    if isinstance(dates, pd.PeriodIndex) or dates.hasnans or len(dates) < 2:
        return dates
    distinct = dates.unique().sort_values()
    return Timeline.of(distinct).index[distinct.get_indexer(dates)].rename(None)


def _as_stamps(index: pd.Index) -> pd.Index:
    """Date a week by its last day, and a day or an hour by its start. Months stay periods."""
    if not isinstance(index, pd.PeriodIndex) or grids.months_in(index):
        return index
    return index.end_time.normalize() if index.freq.base.freqstr[0] == "W" else index.start_time


def _names_say_all(grid: Months) -> bool:
    return grid.place != "within" and grid.name.asfreq("M", "end").ordinal == grid.last
