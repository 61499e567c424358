"""Compute a formula, on its series brought to one set of dates."""

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.data.panels.aggregation import LOW_TO_HIGH, aggregate
from reroot.errors import RerootError, option
from reroot.studies.formula import Formula, Step
from reroot.studies.specification import Sample, Series
from reroot.timeline import Timeline

_OPERATIONS = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "log": np.log,
    "exp": np.exp,
}
_FAULTS = {
    "log": "takes the log of a value that is not above 0",
    "/": "divides by 0",
    "^": "has a power that is too large or not defined",
}


def in_sample(index: pd.Index, sample: Sample) -> np.ndarray:
    """Mark the rows of an index that lie in the sample."""
    rows = timeline.between(pd.Series(np.arange(len(index)), index), sample.start, sample.end)
    return np.isin(np.arange(len(index)), rows)


def aligned(operands: list[pd.Series], spec: Series, *, skip: bool) -> pd.DataFrame:
    """Bring a formula's series to one set of dates, by aggregation or interpolation if asked."""
    if not all(timeline.is_dated(one.index) for one in operands):
        return _by_position(operands, spec)
    operands = [_present(one) for one in operands]
    if to := spec.aggregate:
        operands = [
            one
            if spec.interpolate and _rank(one) < LOW_TO_HIGH.index(to.to)
            else _present(aggregate(one, to.to, to.how, skip=skip))
            for one in operands
        ]
    highest = max(map(_rank, operands))
    if not spec.interpolate and any(_rank(one) < highest for one in operands):
        raise RerootError(
            ", ".join(f"{one.name} is {Timeline.of(one.index).frequency}" for one in operands)
            + ", and a formula needs one frequency.",
            "Give it " + option("aggregate") + ", or " + option("interpolate", "linear") + ".",
        )
    frame = pd.concat(timeline.paired([one for one in operands if _rank(one) == highest]), axis=1)
    if LOW_TO_HIGH[highest] == "daily":  # a holiday in one market is one for the formula
        frame = frame.dropna()
    for one in operands:
        if _rank(one) < highest and len(frame):
            frame[one.name] = _interpolated(one, frame.index)
    if len(frame.dropna()) < 2:
        spans = ", ".join(f"{one.name} runs from {timeline.span(one.index)}" for one in operands)
        raise RerootError(f"{spans}, so they hardly overlap.", "Give series that do.")
    return frame


def evaluate(
    formula: Formula, frame: pd.DataFrame, name: str, sample: Sample, *, skip: bool
) -> pd.Series:
    """Compute a formula. A value that is not defined is an error only inside the sample."""
    line, inside = Timeline.of(frame.index), in_sample(frame.index, sample)
    periods = np.arange(len(frame)) if skip else np.append(0, line.steps.cumsum())
    stack: list[np.ndarray] = []
    for step in formula.steps:
        if step.kind == "series":
            stack.append(frame[step.name].to_numpy())
        elif step.kind == "number":
            stack.append(np.full(len(frame), float(step.number)))
        else:
            values, faulty = _applied(step, stack, periods)
            if (faulty & inside).any():
                row = int((faulty & inside).argmax())
                where = line.label(row) if line.dated else f"row {row + 1}"
                fault = _FAULTS.get(step.name, "gives a number that is too large")
                raise RerootError(
                    f"The formula of {name} {fault} at {where}.",
                    "Correct it, or choose a sample without that value.",
                )
            stack.append(np.where(faulty, np.nan, values))
    series = pd.Series(stack.pop(), frame.index, name=name)
    if series.count() < 2:
        raise RerootError(f"The formula of {name} leaves too few values.", "Check its lags.")
    return series.dropna() if line.dated else series


def _applied(
    step: Step, stack: list[np.ndarray], periods: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Apply one step to the top of the stack. Return its result, and where that is not a number."""
    given = [stack.pop() for _ in range(2 if step.kind == "operator" else 1)][::-1]
    operation = _OPERATIONS.get(step.name, np.subtract)
    if step.name in ("lag", "diff"):
        earlier = pd.Series(given[0], periods).reindex(periods - int(step.number)).to_numpy()
        if step.name == "lag":
            return earlier, np.zeros(len(earlier), dtype=bool)
        given.append(earlier)
    known = ~np.isnan(given).any(axis=0)
    with np.errstate(all="ignore"):
        values = np.where(known, operation(*given), np.nan)  # since NaN ** 0 is 1
    return values, known & ~np.isfinite(values)


def _present(series: pd.Series) -> pd.Series:
    if series.count() < 2:
        raise RerootError(f"{series.name} has too few values for a formula.", "Check its keys.")
    return series.dropna()


def _rank(series: pd.Series) -> int:
    """Return the position of a series' frequency, counted from the lowest."""
    return LOW_TO_HIGH.index(Timeline.of(series.index).frequency.replace("trading-day", "daily"))


def _by_position(operands: list[pd.Series], spec: Series) -> pd.DataFrame:
    """Match series without dates by their rows, which is safe only if they end alike."""
    names = ", ".join(str(one.name) for one in operands)
    has_dates = any(timeline.is_dated(one.index) for one in operands)
    if has_dates or spec.aggregate or len({one.index[-1] for one in operands}) > 1:
        raise RerootError(
            f"Without dates for all of {names}, the formula cannot pair or aggregate their values.",
            "Add a column of dates to their files.",
        )
    return pd.concat(operands, axis=1).sort_index()


def _interpolated(series: pd.Series, index: pd.Index) -> np.ndarray:
    """Interpolate between the middles of a series' periods, but not at an end or across a gap."""
    own = Timeline.of(series.index)
    known, wanted = own.middles.to_julian_date(), Timeline.of(index).middles.to_julian_date()
    values = np.interp(wanted, known, series, np.nan, np.nan)
    after_gap = np.concatenate([[False], own.steps > 1, [False]])
    return np.where(after_gap[known.searchsorted(wanted)] & ~wanted.isin(known), np.nan, values)
