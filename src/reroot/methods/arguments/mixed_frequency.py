"""Place high-frequency covariates in the periods of y."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reroot.errors import RerootError
from reroot.kernels.covariates import Covariate
from reroot.methods.arguments import columns, inputs
from reroot.methods.arguments.columns import MIN_OBSERVATIONS
from reroot.methods.arguments.exclusion import Exclude, Window, windows_of
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.observed import Observed
from reroot.timeline import pairing
from reroot.timeline.pairing import Availability


@dataclass(frozen=True)
class _Unpaired:
    """One covariate. Where there are no dates, `ratio` is its length over that of y."""

    series: Observed
    ratio: int | None

    def read_by(self, y: Observed) -> Availability:
        if self.ratio is None:
            return Availability.of(y.timeline, self.series.timeline)
        return Availability.by_position(y.timeline, self.series.timeline, self.ratio)

    def pairs_with(self, other: "_Unpaired") -> bool:
        lines = [self.series.timeline, other.series.timeline]
        return self.ratio == other.ratio and pairing.keys(lines) is not None


def is_faster(y: Any, x: Any) -> bool:
    """Say if some covariate is observed more often than y."""
    column, *others = columns.together(y, x)
    if columns.share_labels([column, *others]):
        return False
    slow = inputs.observe(column, "y").timeline
    for other, role in zip(others, inputs.roles(len(others)), strict=True):
        fast = inputs.observe(other, role).timeline
        if not (slow.dated and fast.dated):
            if len(other) > len(column) and len(other) % len(column) == 0:
                return True
        elif 1.5 * np.median(np.diff(fast.moments)) < np.median(np.diff(slow.moments)):
            return True
    return False


def align(y: Any, x: Any, missing: str, exclude: Exclude = None) -> Data:
    """Keep the rows of y that x covers, and of x nothing from after the last of those."""
    windows, fill = windows_of(exclude), missing != "skip"
    column, *others = columns.together(y, x)
    given = inputs.observe(column, "y")
    whole = given.bridging(windows, fill=fill)
    covariates = []
    for other, role in zip(others, inputs.roles(len(others)), strict=True):
        series = inputs.observe(other, role)
        if series.dated != whole.dated:
            raise RerootError(
                "Only one of y and x has dates.", "Give both a date index, or neither."
            )
        ratio = None if whole.dated else _ratio_of_lengths(len(column), len(other), series.name)
        widened = tuple(_in_whole_periods(window, given, ratio) for window in windows)
        covariates.append(_Unpaired(series.bridging(widened, fill=fill), ratio))

    slow = inputs.without_gaps(_covered(whole, covariates, skip=missing == "skip"), missing)
    groups = _by_frequency(covariates)
    pairs = [pair for group in groups for pair in _paired(whole, slow, group, missing)]
    fast, placed = zip(*pairs, strict=True)
    for series, covariate in pairs:
        if covariate.ratio < 1 or max(each.ratio for each in placed) < 2:
            raise RerootError(
                f"{series.name} is not observed more often than {slow.name}.",
                "Use cadf for covariates of the same frequency; mcadf needs x at the higher one.",
            )
    return Data(slow.beside(fast), fast, placed)


def _in_whole_periods(window: Window, y: Observed, ratio: int | None) -> Window:
    """Return a covariate's window: all its values in the periods of y that are excluded."""
    if ratio is not None:
        return Window(ratio * window.first, ratio * (window.last + 1) - 1)
    periods = y.timeline.names[window.rows(y.timeline)]
    if isinstance(periods, pd.PeriodIndex) and len(periods):
        return Window(periods[0], periods[-1])
    return window


def _covered(y: Observed, covariates: list[_Unpaired], *, skip: bool) -> Observed:
    """Keep the periods of y at whose end every covariate is observed."""
    first, stop, settled = 0, len(y), False
    while not settled:
        settled = True
        for covariate in covariates:
            rows = covariate.read_by(y[:stop]).whole_rows(skip=skip)
            settled &= rows.stop == stop or len(covariates) == 1
            first, stop, x = max(first, rows.start), rows.stop, covariate.series
            if stop - first < MIN_OBSERVATIONS:
                raise RerootError(
                    f"{x.name} runs from {x.text(0)} to {x.text(-1)}, and covers "
                    f"{max(stop - first, 0)} whole periods of {y.name}.",
                    f"Give series that overlap in at least {MIN_OBSERVATIONS} periods.",
                )
    return y[first:stop]


def _by_frequency(covariates: list[_Unpaired]) -> list[list[_Unpaired]]:
    groups: list[list[_Unpaired]] = []
    for covariate in covariates:
        if group := next((group for group in groups if group[0].pairs_with(covariate)), None):
            group.append(covariate)
        else:
            groups.append([covariate])
    return groups


def _paired(
    whole: Observed, slow: Observed, group: list[_Unpaired], missing: str
) -> list[tuple[Observed, Covariate]]:
    """Pair covariates of one frequency with `slow`, the part of the `whole` y that is tested."""
    parts = [each.series[each.read_by(whole).start : each.read_by(slow).ends[-1]] for each in group]
    parts = inputs.align(parts, missing)
    # Series that pair by period may be stamped differently, and the latest stamp decides.
    readings = (_Unpaired(part, group[0].ratio).read_by(slow) for part in parts)
    ends = np.min([reading.ends for reading in readings], axis=0)
    ratio = int(np.bincount(np.diff(ends)).argmax())
    parts = [part[: ends[-1]].bridged_by_its_trend() for part in parts]
    return [(part, Covariate(part.values[None], ratio, ends)) for part in parts]


def _ratio_of_lengths(length: int, longer: int, name: str) -> int:
    if longer % length:
        raise RerootError(
            f"y has {length} values and {name} has {longer}, which is not a whole multiple.",
            "Give x the same number of values for each of y's, or give both a date index.",
        )
    return longer // length
