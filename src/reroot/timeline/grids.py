"""The regular calendars that observations lie on. A *tick* counts a grid's periods."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd

Frequency = Literal[
    "annual",
    "half-yearly",
    "quarterly",
    "monthly",
    "weekly",
    "trading-day",
    "daily",
    "intraday",
    "undated",
]
Place = Literal["period", "first", "last", "within"]  # where in its month a stamp lies

DAY, MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")
# Markets have closed for six weekdays in a row (Tokyo, 2019). A longer hole is a gap.
_LONGEST_HOLIDAY = 6
_BY_MONTHS: dict[int, Frequency] = {12: "annual", 6: "half-yearly", 3: "quarterly", 1: "monthly"}
DAYS_IN: dict[Frequency, tuple[int, int]] = {
    "weekly": (5, 9),
    "monthly": (25, 35),
    "quarterly": (84, 98),
    "half-yearly": (175, 189),
    "annual": (357, 373),
}


@dataclass(frozen=True)
class Grid:
    """Positions, which is all that undated values have."""

    @property
    def frequency(self) -> Frequency:
        return "undated"

    @property
    def longest_holiday(self) -> int:
        """Return the most absent ticks in a row that count as closed days, and not as a gap."""
        return 0

    def spacing(self, ticks: int) -> str:
        """Name the frequency of values that lie so many ticks apart."""
        return self.frequency

    def has_name(self, ticks: int) -> bool:
        """Say whether that frequency has a name, as "monthly" is and "5 days apart" is not."""
        return "apart" not in self.spacing(ticks)

    def advance(self, moments: np.ndarray, ticks: Any) -> np.ndarray:
        return moments + ticks

    def offset_to(self, other: "Grid") -> int | None:
        """Return what turns a tick into the other grid's for the same period, if they pair."""
        return 0 if self == other else None


@dataclass(frozen=True)
class Months(Grid):
    """Periods of `step` months. Tick 0 is called `name`, and ends with month `last` from 1970."""

    step: int
    last: int
    name: pd.Period
    place: Place = field(compare=False)

    @property
    def frequency(self) -> Frequency:
        if self.step == 6:
            return "half-yearly"
        return _BY_MONTHS[next(months for months in (12, 3, 1) if self.step % months == 0)]

    @property
    def names_per_tick(self) -> int:
        return self.step // months_in(self.name)

    def spacing(self, ticks: int) -> str:
        months = ticks * self.step
        count, unit = (months // 12, "years") if months % 12 == 0 else (months, "months")
        return _BY_MONTHS.get(months, f"{count} {unit} apart")

    def names(self, ticks: np.ndarray) -> pd.PeriodIndex:
        ordinals = self.name.ordinal + ticks * self.names_per_tick
        return pd.PeriodIndex.from_ordinals(ordinals, freq=self.name.freq)

    def closes(self, ticks: np.ndarray) -> np.ndarray:
        return (self.last + 1 + ticks * self.step).astype("datetime64[M]").astype("datetime64[us]")

    def advance(self, moments: np.ndarray, ticks: Any) -> np.ndarray:
        months = moments.astype("datetime64[M]")
        later = months + ticks * self.step * MONTH
        if self.place == "last":
            return later + MONTH + (moments - (months + MONTH))
        return np.minimum(later + (moments - months), later + MONTH - DAY)

    def offset_to(self, other: Grid) -> int | None:
        if not isinstance(other, Months) or self.step != other.step:
            return None
        if self.last == other.last:
            return 0
        if self.name.freq != other.name.freq:
            return None
        ticks, rest = divmod(self.name.ordinal - other.name.ordinal, self.names_per_tick)
        return None if rest else ticks


@dataclass(frozen=True)
class Days(Grid):
    """Every `step`-th day from day `phase`, counted from 1970. Weeks are a step of 7."""

    step: int
    phase: int

    @property
    def frequency(self) -> Frequency:
        return "daily" if self.step % 7 else "weekly"

    def spacing(self, ticks: int) -> str:
        return _days_apart(ticks * self.step)

    def advance(self, moments: np.ndarray, ticks: Any) -> np.ndarray:
        return moments + ticks * self.step * DAY


@dataclass(frozen=True)
class StataWeeks(Grid):
    """Stata's weeks: 52 from each 1 January, of which the last takes the days that are left."""

    frequency = "weekly"

    def spacing(self, ticks: int) -> str:
        return _days_apart(7 * ticks)

    def advance(self, moments: np.ndarray, ticks: Any) -> np.ndarray:
        years = moments.astype("datetime64[Y]")
        more, days = np.divmod(moments - years + ticks * 7 * DAY, 364 * DAY)
        return years + more * np.timedelta64(1, "Y") + days


@dataclass(frozen=True)
class OpenDays(Grid):
    """The days of the week on which a market opens, Monday first."""

    weekdays: tuple[bool, ...]
    has_holidays: bool = True

    frequency = "trading-day"

    @property
    def longest_holiday(self) -> int:
        return _LONGEST_HOLIDAY * self.has_holidays

    def spacing(self, ticks: int) -> str:
        return "trading-day" if ticks == 1 else _days_apart(round(ticks * 7 / sum(self.weekdays)))

    def advance(self, moments: np.ndarray, ticks: Any) -> np.ndarray:
        days = moments.astype("datetime64[D]")
        return np.busday_offset(days, ticks, "backward", self.weekdays) + (moments - days)


@dataclass(frozen=True)
class Clock(Grid):
    """Even steps within the day. They are counted in UTC, unless even only by the `wall` clock."""

    step: np.timedelta64
    phase: np.timedelta64
    wall: bool

    frequency = "intraday"

    def spacing(self, ticks: int) -> str:
        seconds = ticks * self.step / np.timedelta64(1, "s")
        if seconds % 86400 == 0:
            return _days_apart(int(seconds // 86400))
        unit, size = next(u for u in _UNITS if seconds % u[1] == 0 or u[1] == 1)
        return "hourly" if seconds == 3600 else f"{seconds / size:g} {unit} apart"

    def advance(self, moments: np.ndarray, ticks: Any) -> np.ndarray:
        return moments + ticks * self.step


_UNITS = (("h", 3600), ("min", 60), ("s", 1))


def months_in(period: pd.Period | pd.PeriodIndex) -> int:
    """Count the months of the unit, which is 0 for weeks and anything shorter."""
    return {"Y": 12, "Q": 3, "M": 1}.get(period.freq.base.freqstr[0], 0)


def is_common_holiday(day: pd.Timestamp) -> bool:
    """Know the holidays of the large markets that can open or close a month."""
    date = (day.month, day.day)
    mondays = ((1, 2), (5, 31), (8, 31), (9, 1), (9, 2), (9, 3))
    return (
        date in ((12, 31), (1, 1), (5, 1))
        or (day.weekday() == 0 and date in mondays)
        or pd.offsets.Easter().is_on_offset(day.normalize() + pd.Timedelta(days=2))
    )


def _days_apart(days: int) -> str:
    named = (name for name, (low, high) in DAYS_IN.items() if low <= days <= high)
    return "daily" if days == 1 else next(named, f"{days} days apart")
