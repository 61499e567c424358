"""Find the grid that sorted dates lie on. Every guess about a calendar is made here, once."""

import numpy as np
import pandas as pd

from reroot.timeline import grids
from reroot.timeline.grids import DAY, MONTH, Clock, Days, Grid, Months, OpenDays, Place
from reroot.timeline.regimes import Placed, placed

_MOSTLY = 0.7  # the share of stamps that shows a habit; holidays move the others
_MOST_HOLIDAYS = (0.2, 20)  # beyond this share and count, absent weekdays are missing values
_THURSDAY = 3  # the weekday of 1970-01-01


def place(dates: pd.PeriodIndex | pd.DatetimeIndex, months: np.ndarray | None = None) -> Placed:
    """Place stamps, or periods of whole months. `months` are their lengths, where those differ."""
    if isinstance(dates, pd.PeriodIndex):
        return _of_periods(dates)
    days = dates.tz_localize(None).to_numpy().astype("datetime64[D]")
    if len(days) < 2:
        return placed(Days(1, 0), days.astype(np.int64))
    if (np.diff(days) <= np.timedelta64(0, "D")).any():
        return _by_the_clock(dates)
    if months is not None:
        return _of_known_lengths(days, months)
    return _in_months(days) or _in_weeks(days) or _in_days(days)


def _in_months(days: np.ndarray) -> Placed | None:
    """Recognise dates that mark months: one each, at a like place in the month, in any order."""
    months = days.astype("datetime64[M]")
    counts = months.astype(np.int64)
    strides = np.diff(np.sort(counts))
    if strides.min() == 0 or (where := _place_in_month(days, months)) is None:
        return None
    step, month = int(np.gcd.reduce(strides)), int(counts[0])
    unit = 12 if step % 12 == 0 else 3 if step == 3 else 1
    if (months + MONTH - days).max() <= 7 * DAY and (month + 1) % unit:
        unit = 1  # a fiscal year or quarter is called after its last month
    if where != "first" or (unit == 12 and month % 12 == 6):  # 1 July dates a mid-year estimate
        last = month - month % unit + unit - 1
    elif step % 3 == 0 and month % 3 == 2:
        last = month  # offices that write a quarter as "March" mean the one that ends then
    else:
        last = month + min(step, 12) - 1
    name = pd.Period(ordinal=month // unit, freq={12: "Y", 3: "Q", 1: "M"}[unit])
    return _on_months(_months_from(name, last, step, where), (counts + last - month) // step)


def _months_from(name: pd.Period, last: int, step: int, where: Place) -> Months:
    """Return the grid on which the period called `name` ends with month `last`."""
    ordinal = name.ordinal - last // step * (step // grids.months_in(name))
    return Months(step, last % step, pd.Period(ordinal=ordinal, freq=name.freq), where)


def _of_periods(periods: pd.PeriodIndex) -> Placed:
    unit, ordinals = grids.months_in(periods), periods.asi8
    step = unit * (int(np.gcd.reduce(np.diff(ordinals))) or periods.freq.n)
    name = periods[0] if len(periods) else pd.Period(ordinal=0, freq=periods.freq)
    last = name.asfreq("M", "end").ordinal
    ticks = (last + (ordinals - name.ordinal) * unit) // step
    return _on_months(_months_from(name, last, step, "period"), ticks)


def _of_known_lengths(days: np.ndarray, lengths: np.ndarray) -> Placed:
    months = days.astype("datetime64[M]").astype(np.int64)
    quarters = not (lengths % 3).any() and not ((months + 1) % 3).any()
    step, name = (3, pd.Period("1970Q1")) if quarters else (1, pd.Period("1970-01"))
    ticks = months // step
    first = np.maximum(ticks - lengths // step, np.append(ticks[0] - 12, ticks[:-1])) + 1
    return Placed(Months(step, step - 1, name, "last"), ticks, first, ticks)


def _place_in_month(days: np.ndarray, months: np.ndarray) -> Place | None:
    starts, ends = months.astype("datetime64[D]"), (months + MONTH).astype("datetime64[D]")
    before, after = (days - starts) // DAY, (ends - days) // DAY - 1
    if not after.any():
        return "last"
    if not (before * after).any():  # first days, perhaps after years that are dated by their last
        return "first" if np.mean(before == 0) > 0.1 else "last"
    # A day of release may wander further, if each month has one.
    is_each_month = len(days) >= 12 and np.ptp(months) < len(days) * MONTH
    if min(np.ptp(before), np.ptp(after)) > (15 if is_each_month else 7):
        return None
    new_years = np.unique(days.astype("datetime64[Y]")).astype("datetime64[D]")
    closed = np.concatenate([new_years, new_years + 364 * DAY, new_years + 365 * DAY])
    closed = closed[np.isin(pd.DatetimeIndex(closed).day, (1, 31))]
    exceptions = max((1 - _MOSTLY) * len(days), 1)
    if np.count_nonzero(np.busday_count(starts, days, holidays=closed)) <= exceptions:
        return "first"
    not_last = np.count_nonzero(np.busday_count(days + DAY, ends, holidays=closed))
    return "last" if not_last <= exceptions else "within"


def _on_months(grid: Months, ticks: np.ndarray) -> Placed:
    def leads(lengths: np.ndarray) -> np.ndarray:
        opening = grid.names(ticks[:-1]).asi8 % (lengths * grid.names_per_tick) == 0
        return opening & (lengths * grid.step <= 12) & (grid.place in ("period", "first"))

    return placed(grid, ticks, leads)


def _in_weeks(days: np.ndarray) -> Placed | None:
    years = days.astype("datetime64[Y]")
    weeks, rest = np.divmod((days - years) // DAY, 7)
    if years[0] != years[-1] and not rest.any() and weeks.max() < 52 and np.ptp(weeks) > 26:
        return placed(grids.StataWeeks(), 52 * years.astype(np.int64) + weeks)
    counts = days.astype(np.int64)
    usual = int(np.bincount(counts % 7).argmax())
    if (middle := _middle_of_week(counts, usual)) is None:
        return None
    weeks = (counts - middle + 3) // 7
    steps, on_the_day = np.diff(weeks), counts % 7 == usual
    in_whole_weeks = np.diff(counts) % 7 == 0
    keeps_a_day = max(np.mean(on_the_day), np.mean(in_whole_weeks)) >= _MOSTLY
    is_each_week = np.median(np.diff(counts)) == 7 and np.mean(steps == 1) >= _MOSTLY
    # Months before weeks are counted in days, unless they too are dated on the weekday.
    has_months = (~on_the_day[1:] & ~on_the_day[:-1] & ~in_whole_weeks & (steps > 3)).any()
    if has_months or not (keeps_a_day or is_each_week):
        return None
    step = int(np.gcd.reduce(steps))
    grid, ticks = Days(7 * step, middle + 7 * int(weeks[0] % step)), weeks // step
    kinds = _kinds(7 * steps) if step == 1 else None
    return placed(grid, ticks, kinds=kinds)


def _middle_of_week(counts: np.ndarray, usual: int) -> int | None:
    """Return the weekday around which each week has one stamp at most, with the most even steps.

    That is the `usual` day, unless the day of release changes or a holiday moves it far.
    """
    changes = {}
    for shift in (0, -1, 1, -2, 2, -3, 3):
        steps = np.diff((counts - usual - shift + 3) // 7)
        if steps.min() > 0:
            changes[(usual + shift) % 7] = np.count_nonzero(np.diff(steps))
    return min(changes, key=changes.__getitem__, default=None)


def _in_days(days: np.ndarray) -> Placed:
    counts = days.astype(np.int64)
    steps = np.diff(counts)
    step = int(np.gcd.reduce(steps))
    grid: Grid = Days(step, int(counts[0] % step))
    ticks, weekdays = counts // step, _open_weekdays(counts, steps)
    if weekdays is not None:
        weeks, weekday = np.divmod(counts + _THURSDAY, 7)
        open_days = weeks * sum(weekdays) + np.cumsum(weekdays)[weekday]
        if np.diff(open_days).min() > 0:
            grid, ticks = OpenDays(weekdays), open_days

    def leads(lengths: np.ndarray) -> np.ndarray:
        monday = (counts[:-1] + _THURSDAY) % 7 == 0
        return np.where(lengths * step < 15, monday, days[:-1] == days[:-1].astype("datetime64[M]"))

    _, _, first, last = placed(grid, ticks, leads, _kinds(steps))
    if isinstance(grid, OpenDays):
        absent = first[1:] - last[:-1] - 1
        by_day = (absent <= grid.longest_holiday) & (first == last)[1:]
        holidays, (share, count) = absent[by_day].sum(), _MOST_HOLIDAYS
        if holidays > max(share * (len(ticks) + holidays), count):
            grid = OpenDays(grid.weekdays, has_holidays=False)
    return Placed(grid, ticks, first, last)


def _open_weekdays(counts: np.ndarray, steps: np.ndarray) -> tuple[bool, ...] | None:
    """Say on which weekdays a market is open, or return None if it has no weekend."""
    # The stamps of a weekly or monthly stretch may fall on any day.
    daily = np.append(steps < 5, False) | np.append(False, steps < 5)
    seen = np.bincount((counts[daily] + _THURSDAY) % 7, minlength=7) > 0
    return tuple(seen.tolist()) if 5 <= seen.sum() < 7 else None


def _kinds(days: np.ndarray) -> np.ndarray:
    """Count steps of a month as equal whatever their days, and so those of a quarter or a year."""
    kinds = days.copy()
    for frequency, (low, high) in grids.DAYS_IN.items():
        if frequency != "weekly":
            kinds[(low <= days) & (days <= high)] = low
    return kinds


def _by_the_clock(dates: pd.DatetimeIndex) -> Placed:
    grid, ticks = _even(dates.to_numpy(f"datetime64[{dates.unit}]"), wall=dates.tz is None)
    local = dates.tz_localize(None)
    if not grid.wall and local.is_unique and local.is_monotonic_increasing:
        by_wall = _even(local.to_numpy(), wall=True)
        if by_wall[0].step > grid.step:  # such as each six hours from midnight, summer and winter
            grid, ticks = by_wall
    return placed(grid, ticks)


def _even(moments: np.ndarray, *, wall: bool) -> tuple[Clock, np.ndarray]:
    counts, unit = moments.view(np.int64), np.datetime_data(moments.dtype)[0]
    step = int(np.gcd.reduce(np.diff(counts)))
    size, phase = (np.int64(n).astype(f"timedelta64[{unit}]") for n in (step, counts[0] % step))
    return Clock(size, phase, wall), counts // step
