"""Turn what a user passes into sorted, aligned series without gaps, or say what is wrong."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.errors import RerootError, option
from reroot.kernels.covariates import Covariate
from reroot.methods.arguments import columns
from reroot.methods.arguments.columns import MIN_OBSERVATIONS, Column
from reroot.methods.arguments.exclusion import Exclude, windows_of
from reroot.methods.arguments.observed import Observed
from reroot.timeline import Timeline, pairing, stamps
from reroot.wording import and_more

_MAGNITUDES = (1e-60, 1e60)  # fourth powers of the values must stay in range


@dataclass(frozen=True)
class Data:
    """The series of a test. `covariates` holds each of `x` as the kernels' batch of one."""

    y: Observed
    x: Sequence[Observed] = ()
    covariates: Sequence[Covariate] = ()

    @property
    def ratios(self) -> list[int]:
        return [covariate.ratio for covariate in self.covariates]


def observe(column: Column, role: str, like: Column | None = None) -> Observed:
    """Check and sort one series. An undated one takes the dates of `like`, if that has any."""
    name = str(getattr(column, "name", None) or role)
    read, labels = _stamps_of(column)
    if like is not None and not read.dated:
        if len(like) != len(column):
            raise RerootError(
                f"y has {len(like)} values and {name} has {len(column)}.",
                "Give them the same length, or give both a date index so that they can be aligned.",
            )
        read, labels = _stamps_of(like)
    values = columns.numbers(column, name)
    if (rows := _in_order(read, name)) is not None:
        read, labels, values = read[rows], labels[rows], values[rows]
        if not read.dated:  # positions count from the oldest
            read = replace(read, index=(labels := pd.RangeIndex(len(rows))))
    if (absent := np.isnan(values)).any():
        read, labels, values = read[~absent], labels[~absent], values[~absent]
    if len(values) < MIN_OBSERVATIONS and not np.isinf(values).any():
        raise RerootError(
            f"{name} has {len(values)} values.", f"A test needs at least {MIN_OBSERVATIONS}."
        )
    history = column.attrs if isinstance(column, pd.Series) else {}
    before, reach = history.get(timeline.INTERPOLATED, 0), history.get(timeline.REACH, 0)
    series = Observed(name, values, Timeline.of(read), labels, filled_elsewhere=before, reach=reach)
    _require_usual_size(series)
    return series


def univariate(y: Any, missing: str, exclude: Exclude = None) -> Observed:
    windows, series = windows_of(exclude), observe(columns.as_column(y, "y"), "y")
    return without_gaps(series.bridging(windows, fill=missing != "skip"), missing)


def with_covariates(y: Any, x: Any, missing: str, exclude: Exclude = None) -> Data:
    """Align y and the columns of x by date, or by position if either is undated."""
    windows = windows_of(exclude)
    column, *others = columns.on_shared_labels(columns.together(y, x))
    series = [observe(column, "y")]
    for other, role in zip(others, roles(len(others)), strict=True):
        if not series[0].dated and isinstance(other, pd.Series):
            other = other.reset_index(drop=True)
        series.append(observe(other, role, like=column))
    series = [each.bridging(windows, fill=missing != "skip") for each in series]
    own, *covariates = align(series, missing)
    covariates = [each.bridged_by_its_trend() for each in covariates]
    return Data(own.beside(covariates), covariates, [Covariate(s.values[None]) for s in covariates])


def roles(count: int) -> list[str]:
    return ["x"] if count == 1 else [f"x{k + 1}" for k in range(count)]


def align(series: list[Observed], missing: str) -> list[Observed]:
    """Cut series of one frequency to their common dates."""
    if all(other.timeline.stamps.equals(series[0].timeline.stamps) for other in series[1:]):
        return [without_gaps(each, missing) for each in series]
    if any(len(each.timeline.frequencies) > 1 for each in series):
        series = [without_gaps(_in_span_of(each, series), "skip") for each in series]
    keys = _keys(series, missing)
    if missing == "interpolate":
        series = [without_gaps(each, missing) for each in series]
        keys = _keys(series, missing)
    common = reduce(lambda a, b: a[np.isin(a, b, assume_unique=True)], keys)
    _require_overlap(series, len(common))
    aligned = []
    for each, key in zip(series, keys, strict=True):
        span = slice(key.searchsorted(common[0]), key.searchsorted(common[-1], "right"))
        without_gaps(each[span], missing)
        aligned.append(each[np.isin(key, common, assume_unique=True)])  # markets' holidays differ
    return aligned


def without_gaps(series: Observed, missing: str) -> Observed:
    """Return a series that can be taken as evenly spaced, by the rule `missing`, or refuse."""
    line = series.timeline
    if line.consecutive:
        return series
    if len(line.frequencies) > 1:
        (before, _), (after, row), *_ = line.frequencies.items()
        raise RerootError(
            f"The frequency of {series.name} changes from {before} to {after} at "
            f"{series.text(row)}, and the observations must be evenly spaced.",
            "Aggregate it to the lower frequency, keep one part, or use lbi without interpolation.",
        )
    if line.lengths.max() > 1:  # this is one part of a series whose frequency changes
        line = Timeline.of(line.stamps)
        series = replace(series, timeline=line)
    absent = int(line.absent.sum())
    if missing == "skip" or not (absent or line.irregular):
        return series
    skip = "if the absent dates are closed days, give " + option("missing", "skip") + "."
    if absent > len(line) or line.lengths.max() > 1 or (line.times is not None and line.irregular):
        where = (
            f": {_first_gap(line)} is the first of {absent} dates without a value" if absent else ""
        )
        raise RerootError(
            f"{series.name} is irregularly spaced{where}.",
            "Aggregate it to a regular frequency, or use lbi, which takes any spacing"
            + ("; or, " + skip if line.may_close else "."),
        )
    if missing == "raise":
        raise _gap_refusal(series, absent, skip)
    whole = line.filled()
    values = np.interp(whole.ticks, line.ticks, series.values)
    filled = ~np.isin(whole.ticks, line.ticks, assume_unique=True)
    return replace(series, values=values, timeline=whole, labels=whole.names, filled=filled)


def _gap_refusal(series: Observed, absent: int, skip: str) -> RerootError:
    line = series.timeline
    cause = f"{series.name} has no value for {_first_gap(line)}{and_more(absent - 1)}."
    if line.lacks_weekends:
        return RerootError(cause, "Most are weekends. Drop the stray weekend values or, " + skip)
    remedy = "Choose a sample without the gap, or give " + option("missing", "interpolate")
    return RerootError(cause, remedy + ("; or, " + skip if line.may_close else "."))


def _first_gap(line: Timeline) -> str:
    first = line.gaps(1)[0]
    return timeline.label(first) if line.dated else f"position {first}"


def _keys(series: list[Observed], missing: str) -> list[np.ndarray]:
    keys = pairing.keys([each.timeline for each in series], any_closures=missing == "skip")
    if keys is not None:
        return keys
    kinds = {each.name: each.timeline.grid.spacing(1) for each in series}
    if len(set(kinds.values())) == 1:
        starts = " and ".join(f"{each.name} at {each.text(0)}" for each in series)
        raise RerootError(
            f"The series have no dates in common: their periods end at different times ({starts}).",
            "Give them one index if they do belong together.",
        )
    closed = set(kinds.values()) == {"daily", "trading-day"}
    raise RerootError(
        " and ".join(f"{name} is {kind}" for name, kind in kinds.items()) + ".",
        "To keep the days that they share, give " + option("missing", "skip") + "."
        if closed
        else "Aggregate one of them, or use mcadf for covariates of a higher frequency than y.",
    )


def _in_span_of(series: Observed, every: list[Observed]) -> Observed:
    opens = max(each.timeline[:1].opens[0] for each in every)
    closes = min(each.timeline[-1:].closes[0] for each in every)
    part = series[(series.timeline.closes > opens) & (series.timeline.opens < closes)]
    _require_overlap(every, len(part))
    return part


def _require_overlap(series: list[Observed], common: int) -> None:
    if common < MIN_OBSERVATIONS:
        spans = "; ".join(f"{s.name}: {s.text(0)} to {s.text(-1)}" for s in series)
        raise RerootError(
            f"The series have {common} dates in common ({spans}).",
            f"Give series that overlap in at least {MIN_OBSERVATIONS} dates.",
        )


def _stamps_of(column: Column) -> tuple[stamps.Stamps, pd.Index]:
    if not isinstance(column, pd.Series):
        positions = pd.RangeIndex(len(column))
        return stamps.Stamps(positions), positions
    read = stamps.read(column.index)
    own_labels = read.dated and not isinstance(column.index, pd.MultiIndex)
    return read, column.index if own_labels else read.index


def _in_order(read: stamps.Stamps, name: str) -> np.ndarray | None:
    """Return the rows oldest first, or None if they are so already."""
    if not read.dated and read.times is None:
        return None
    when = read.index if read.dated else pd.Index(read.times)
    if when.hasnans:
        raise RerootError(f"{name} has a value without a date.", "Date it or drop it.")
    if not when.is_unique:
        twice = int(when.duplicated().argmax())
        date = timeline.label(timeline.normalise(when)[twice] if read.dated else when[twice])
        raise RerootError(f"{name} has the date {date} twice.", "Keep one value for each date.")
    return None if when.is_monotonic_increasing else when.argsort()


def _require_usual_size(series: Observed) -> None:
    low, high = series.values.min(), series.values.max()
    if np.isinf(low) or np.isinf(high):
        where = series.text(int(np.isinf(series.values).argmax()))
        raise RerootError(
            f"{series.name} is infinite at {where}, as after the log of 0.",
            "Correct the value, or leave out the transform.",
        )
    if max(high, -low) > _MAGNITUDES[1] or 0 < high - low < _MAGNITUDES[0]:
        raise RerootError(
            f"{series.name} is too large or too small to compute with.", "Change its units."
        )
