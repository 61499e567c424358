"""One series as the methods take it: its values, its dates, and what was filled in or left out."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.methods.arguments import options
from reroot.methods.arguments.columns import MIN_OBSERVATIONS
from reroot.methods.arguments.exclusion import Exclusion, Window, date_at, rows_in, runs, window_at
from reroot.timeline import Timeline
from reroot.timeline.seasons import seasons
from reroot.wording import capitalised


@dataclass(frozen=True)
class Observed:
    """The values that are present, oldest first. `labels` are the dates as the user wrote them.

    `filled` marks values that were interpolated. `filled_elsewhere` counts those in the series'
    covariates, and in the series that it was differenced from. `reach` counts the earlier periods
    that each value uses, which is 1 in a first difference.
    """

    name: str
    values: np.ndarray
    timeline: Timeline
    labels: pd.Index
    filled: np.ndarray | None = None
    filled_elsewhere: int = 0
    reach: int = 0
    exclusion: Exclusion = field(default_factory=Exclusion)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, rows: slice | np.ndarray) -> "Observed":
        line, filled = self.timeline[rows], None if self.filled is None else self.filled[rows]
        labels = line.stamps if self.labels is self.timeline.stamps else self.labels[rows]
        return replace(self, values=self.values[rows], timeline=line, labels=labels, filled=filled)

    @property
    def dated(self) -> bool:
        return self.timeline.dated

    @property
    def interpolated(self) -> int:
        return self.filled_elsewhere + (0 if self.filled is None else int(self.filled.sum()))

    def text(self, row: int) -> str:
        return self.timeline.label(row)

    def beside(self, covariates: Iterable["Observed"]) -> "Observed":
        """Return the series with its covariates' interpolated values in its own count."""
        count = sum(each.interpolated for each in covariates)
        return replace(self, filled_elsewhere=self.filled_elsewhere + count) if count else self

    def row_of_break(self, date: Any) -> int:
        """Return the row of the first observation at or after a user's break date."""
        if self.dated:
            row = self.timeline.row_at(date)
        else:
            row = int(self.timeline.ticks.searchsorted(options.count("break_date", date)))
        if not 2 <= row <= len(self) - 2:
            raise RerootError(
                option("break_date", date)
                + f" leaves fewer than two observations of {self.name} on one side.",
                "Choose a " + option("break_date") + f" from {self.text(2)} to {self.text(-2)}.",
            )
        return row

    def seasons(self, *, shares: bool) -> dict[str, np.ndarray]:
        """Return each season's dummy or, with `shares`, its share of what each value covers."""
        found = seasons(self.timeline, shares=shares)
        if found is None:
            raise RerootError(
                option("seasonal", True) + f" needs monthly or quarterly dates, and {self.name} is "
                f"{self.timeline.frequency}.",
                "Give it such an index, or leave out " + option("seasonal") + ".",
            )
        return found

    # What `exclude` does

    @cached_property
    def bridged(self) -> np.ndarray:
        """Marks the values that `exclude` replaced."""
        return rows_in(self.exclusion.windows, self.timeline)

    @property
    def invented(self) -> np.ndarray:
        """Marks the values that were bridged or interpolated."""
        return self.bridged if self.filled is None else self.bridged | self.filled

    @property
    def excluded(self) -> tuple[Window, ...]:
        """The spans that were bridged or left out, oldest first."""
        if not self.exclusion.windows:
            return ()
        return tuple(sorted([*self._spans(self.bridged), *self.exclusion.dropped]))

    def unbridged_changes(self, lags: int = 0) -> np.ndarray:
        """Mark the rows whose change, and the `lags` changes before it, touch no bridge."""
        return np.convolve(self.bridged, np.ones(lags + 2))[: len(self)] == 0

    def exclusion_in_words(self, *, bridges_are_used: bool = True) -> str:
        """Say in a sentence what was excluded and how; "" if nothing was."""
        bridges = self._spans(self.bridged) if bridges_are_used and self.exclusion.windows else []
        treatments = {
            "bridged by a straight line": bridges,
            "left out": [span for span in self.excluded if span not in bridges],
            "outside the sample": self.exclusion.unused,
        }
        clauses = []
        for treatment, spans in treatments.items():
            if dates := " and ".join(span.in_words(self.dated) for span in spans):
                is_plural = len(spans) > 1 or dates.startswith("positions")
                clauses.append(f"{dates} {'are' if is_plural else 'is'} {treatment}")
        return capitalised("; ".join(clauses)) + "." if clauses else ""

    def bridging(self, given: tuple[Window, ...], *, fill: bool) -> "Observed":
        """Replace each window by a straight line between its neighbours.

        A window at an end of the series has only one neighbour, and is left out. With `fill`,
        dates in a window that have no value are bridged too.
        """
        if not given:
            return self
        windows = tuple(map(self._with_values_that_use, given))
        series = self._with_rows_for(windows) if fill else self
        unused = tuple(window for window in windows if not window.rows(series.timeline).any())
        series = replace(series, exclusion=Exclusion(windows, given, unused=unused))
        kept = np.flatnonzero(~series.bridged)
        if len(kept) < MIN_OBSERVATIONS:
            raise RerootError(
                option("exclude") + f" leaves {len(kept)} values of {self.name}.",
                f"A test needs at least {MIN_OBSERVATIONS}, so exclude less.",
            )
        rows = np.arange(len(series))
        return series.straightened(series.bridged).without((rows < kept[0]) | (rows > kept[-1]))

    def straightened(self, marked: np.ndarray) -> "Observed":
        """Put the marked values on straight lines between the others."""
        ticks = self.timeline.ticks
        return replace(self, values=np.interp(ticks, ticks[~marked], self.values[~marked]))

    def bridged_by_its_trend(self) -> "Observed":
        """Put a covariate's bridged values on the least-squares line through its other values.

        A stationary series says little about the values between two neighbours. A line between
        them would be a long swing that y does not follow, and the tests would reject too often.
        """
        if not self.exclusion.windows or not self.bridged.any():
            return self
        rows, kept = np.arange(len(self)), ~self.bridged
        trend = np.polynomial.Polynomial.fit(rows[kept], self.values[kept], 1)(rows)
        return replace(self, values=np.where(kept, self.values, trend))

    def without(self, marked: np.ndarray) -> "Observed":
        """Leave out excluded rows, and remember their dates."""
        if not marked.any():
            return self
        dropped = (*self.exclusion.dropped, *self._spans(marked))
        return replace(self[~marked], exclusion=replace(self.exclusion, dropped=dropped))

    def _spans(self, marked: np.ndarray) -> list[Window]:
        return [window_at(self.timeline, *rows) for rows in runs(marked)]

    def _with_values_that_use(self, window: Window) -> Window:
        """Extend a window by the changes just after it, which still use a value inside it."""
        if not self.reach or not (inside := np.flatnonzero(window.rows(self.timeline))).size:
            return window
        last = min(inside[-1] + self.reach, len(self) - 1)
        return window._replace(last=date_at(self.timeline, last))

    def _with_rows_for(self, windows: tuple[Window, ...]) -> "Observed":
        """Add a row for each date in the windows that has no value."""
        line = self.timeline
        if line.consecutive or line.irregular or line.lengths.max() > 1:
            return self
        whole = line.filled()
        whole = whole[rows_in(windows, whole) | np.isin(whole.ticks, line.ticks)]
        if len(whole) == len(line):
            return self
        values = np.interp(whole.ticks, line.ticks, self.values)
        return replace(self, values=values, timeline=whole, labels=whole.names)
