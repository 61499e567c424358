"""Cut, fill and pair pandas objects that have a normal index."""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.timeline import pairing
from reroot.timeline.line import Timeline
from reroot.timeline.text import parse, parse_end

Data = TypeVar("Data", pd.Series, pd.DataFrame)

INTERPOLATED = "reroot.interpolated"  # the key in a Series' attrs that counts filled-in values
REACH = "reroot.reach"  # the key that counts the earlier periods that each value uses
_INSTANT = "us"  # dates are compared as periods, since the timestamps of pandas 2 begin in 1677


def between(data: Data, start: Any = None, end: Any = None) -> Data:
    """Keep the observations from `start` to `end`, both included. None leaves that side open."""
    if start is None and end is None:
        return data
    index = data.index
    if isinstance(index, pd.PeriodIndex):
        starts, ends = index.asfreq(_INSTANT, "start"), index.asfreq(_INSTANT, "end")
        quarterly = index.freqstr[0] == "Q"
    elif isinstance(index, pd.DatetimeIndex):
        starts = ends = index.tz_localize(None).to_period(_INSTANT)
        quarterly = False
    else:
        raise RerootError(
            "The series has no dates, so a start or an end cannot apply.",
            "Drop " + option("start") + " and " + option("end") + ".",
        )
    keep = np.ones(len(data), dtype=bool)
    if start is not None:
        keep &= ends >= parse(start, quarterly=quarterly).asfreq(_INSTANT, "start")
    if end is not None:
        keep &= starts <= parse_end(end, quarterly=quarterly).asfreq(_INSTANT, "end")
    return data[keep]


def fill_gaps(series: pd.Series) -> pd.Series:
    """Interpolate linearly at the dates that a series without NaN skips."""
    line = Timeline.of(series.index)
    if line.lengths.max() > 1:
        raise RerootError(
            f"{series.name} has gaps, and changes its frequency ({', '.join(line.frequencies)}).",
            "Choose a sample of one frequency, or keep the gaps and use lbi.",
        )
    whole = line.filled()
    filled = pd.Series(np.interp(whole.ticks, line.ticks, series), whole.index, name=series.name)
    filled.attrs[INTERPOLATED] = len(whole) - len(line)
    return filled


def paired(series: Sequence[pd.Series]) -> list[pd.Series]:
    """Put series of one frequency on one index, with NaN where one lacks a value.

    The dates take the form of the first series.
    """
    lines = [Timeline.of(each.index) for each in series]
    if (keys := pairing.keys(lines, any_closures=True, any_weekday=True)) is None:
        kinds = (
            f"{s.name} is {line.grid.spacing(1)}" for s, line in zip(series, lines, strict=True)
        )
        raise RerootError(
            f"The series do not share their periods: {', '.join(kinds)}.",
            "Bring them to one frequency with " + option("aggregate") + ".",
        )
    every, rows = np.unique(np.concatenate(keys), return_index=True)
    columns = [each.set_axis(key).reindex(every) for each, key in zip(series, keys, strict=True)]
    own, offset = lines[0], lines[0].ticks - keys[0]
    if np.ptp(offset) == 0 and own.frequency != "trading-day":  # the keys count its own periods
        index = own.at(every + offset[0]).index
    else:
        index = own.index.append([line.index for line in lines[1:]])[rows]
    return [column.set_axis(index) for column in columns]
