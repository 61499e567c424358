"""Read the option `exclude`, and find the rows that its windows hold."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.errors import RerootError, Several, option
from reroot.timeline import Timeline

Exclude = str | tuple[Any, Any] | list[Any] | None

_LABELS = {"Y": r"\d{4}", "Q": r"\d{4}Q[1-4]"}  # by the code of a frequency


class Window(NamedTuple):
    """The first and last date, or position. Python writes it as a pair, and others as text."""

    first: Any
    last: Any

    def __repr__(self) -> str:
        return repr(tuple(self))

    def __str__(self) -> str:
        return f"{timeline.label(self.first)}..{timeline.label(self.last)}"

    def in_words(self, dated: bool) -> str:
        first, last = timeline.label(self.first), timeline.label(self.last)
        if first == last:
            return first if dated else f"position {first}"
        return f"{first} to {last}" if dated else f"positions {first} to {last}"

    def rows(self, line: Timeline) -> np.ndarray:
        """Mark the observations that lie in the window, wholly or in part."""
        if line.dated:
            names = line.names
            ends = (_as_named_in(names, end) for end in self)
            return names.isin(timeline.between(pd.Series(0, names), *ends).index)
        if not all(isinstance(end, Integral) for end in self):
            raise RerootError(
                option("exclude", self) + " names dates, and the series has none.",
                "Give it dates, or give positions from 0, as in " + _IN_POSITIONS + ".",
            )
        return (self.first <= line.ticks) & (line.ticks <= self.last)


_IN_DATES = option("exclude", Window("2020-03", "2022-02"))
_IN_POSITIONS = option("exclude", Window(80, 86))


@dataclass(frozen=True)
class Exclusion:
    """What `exclude` did to a series. Those of its rows that still lie in `windows` are bridged.

    `given` are the user's windows, which a differenced series extends. `dropped` are the spans that
    were left out, and `unused` the windows that held no observation.
    """

    windows: tuple[Window, ...] = ()
    given: tuple[Window, ...] = ()
    dropped: tuple[Window, ...] = ()
    unused: tuple[Window, ...] = ()


def windows_of(exclude: Any) -> tuple[Window, ...]:
    """Read a window, or a list of them. Each is a pair of dates, or text as 2020-03..2022-02."""
    if exclude is None:
        return ()
    if _is_list(exclude) and all(_is_list(each) or ".." in str(each) for each in exclude):
        return tuple(window_of(each) for each in exclude)
    return (window_of(exclude),)


def window_of(given: Any) -> Window:
    ends = [end.strip() for end in given.split("..")] if isinstance(given, str) else given
    is_pair = _is_list(ends) and len(ends) == 2
    if not is_pair or any(_is_list(end) or end is None or end == "" for end in ends):
        raise RerootError(
            option("exclude", given) + " is not a window.",
            "Give its first and last date, as in " + _IN_DATES + ". They may be the same.",
        )
    window = Window(*(_date_or_position(end) for end in ends))
    start, stop = _ends(window)
    if start > stop:
        raise RerootError(
            option("exclude", window) + " ends before it begins.",
            "Give " + option("exclude", Window(window.last, window.first)) + ".",
        )
    return window


def merged(windows: Iterable[Window]) -> list[Window]:
    """Join windows that overlap, and return them oldest first. Positions and dates stay apart."""
    joined: list[Window] = []
    for window in sorted(windows, key=lambda each: _ends(each)[0]):
        if joined and _ends(window)[0] <= _ends(joined[-1])[1]:
            earlier = joined.pop()
            later = max(earlier, window, key=lambda each: _ends(each)[1])
            window = Window(earlier.first, later.last)
        joined.append(window)
    return joined


def _ends(window: Window) -> tuple[tuple[bool, Any], tuple[bool, Any]]:
    """Return a window's start and end in a form that sorts, with all positions before all dates."""
    if all(isinstance(end, int) for end in window):
        return (False, window.first), (False, window.last)
    first, last = (timeline.parse(end) for end in window)
    return (True, first.start_time), (True, last.end_time)


def rows_in(windows: Iterable[Window], line: Timeline) -> np.ndarray:
    """Mark the observations that lie in any of the windows."""
    marked = np.zeros(len(line), dtype=bool)
    for window in windows:
        marked |= window.rows(line)
    return marked


def date_at(line: Timeline, row: int) -> str | int:
    """Return a row's date, or its position, as a user would type it."""
    return line.label(row) if line.dated else int(line.ticks[row])


def window_at(line: Timeline, first_row: int, last_row: int) -> Window:
    return Window(date_at(line, first_row), date_at(line, last_row))


def advice_to_exclude(windows: list[Window]) -> str:
    exclude = option("exclude", Several(windows) if len(windows) > 1 else windows[0])
    return "Give " + exclude + ", and report both results."


def runs(marked: np.ndarray) -> list[tuple[int, int]]:
    """Return the first and last row of each run of marked rows."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return [(int(first), int(stop) - 1) for first, stop in edges.reshape(-1, 2)]


def _as_named_in(names: pd.Index, date: Any) -> Any:
    """Read 2020 or 2020Q2 as a fiscal period in a series of those, as a warning writes it."""
    label = _LABELS.get(names.freqstr[0]) if isinstance(names, pd.PeriodIndex) else None
    if label and isinstance(date, str | int) and re.fullmatch(label, str(date)):
        return pd.Period(str(date), names.freqstr)
    return date


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | pd.Index) or np.ndim(value) > 0


def _date_or_position(end: Any) -> Any:
    """Return a whole number as an int, since it may be a year or a position."""
    if isinstance(end, bool) or (isinstance(end, Integral) and int(end) < 0):
        raise RerootError(
            option("exclude") + f" cannot begin or end at {end}.",
            "Give dates, or positions from 0, as in " + _IN_POSITIONS + ".",
        )
    is_whole = isinstance(end, Integral) or (isinstance(end, str) and end.isdecimal())
    return int(end) if is_whole else end
