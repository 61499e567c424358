"""Hand series to the code that builds a panel, and note all that a reader should know of them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from reroot import timeline
from reroot.errors import RerootError, option
from reroot.timeline import Timeline

GapRule = Literal["interpolate", "truncate", "refuse", "keep", "skip"]


@dataclass
class Supply:
    """`read(id)` returns a series or refuses. An `extended` sample runs to the newest value."""

    read: Callable[[str], pd.DataFrame]
    gaps: GapRule
    extended: bool = False
    used: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def take(
        self, series_id: str, start: Any = None, end: Any = None, column: str | None = None
    ) -> pd.Series:
        """Return the sample from `start` to `end` without gaps, as far as the data allow.

        Nothing outside it is looked at.
        """
        frame = self.read(series_id)
        self.used.append(series_id)
        whole = (frame[column] if column else frame.iloc[:, 0]).dropna().rename(series_id)
        end = None if self.extended else end
        sample = timeline.between(whole, start, end)
        if len(sample) < 2:
            raise RerootError(
                f"{series_id} runs from {timeline.span(whole.index)}, which misses the sample.",
                "Supply a series that covers it.",
            )
        sample = self._close_gaps(sample)
        line = Timeline.of(sample.index)
        if not line.dated:  # a test tells a gap from a row's label only by its NaN
            return sample.reindex(line.filled().index)
        opens, closes = line.coverage()
        if start is not None and opens > timeline.parse(start).end_time:
            self._note(f"{series_id} starts only in {line.label(0)}")
        if end is not None and closes <= timeline.parse(end).start_time:
            self._note(f"{series_id} ends in {line.label(-1)}")
        return sample

    def _close_gaps(self, sample: pd.Series) -> pd.Series:
        line = Timeline.of(sample.index)
        count = int(line.absent.sum())
        if not count or self.gaps == "keep":
            return sample
        listed = ", ".join(timeline.label(date) for date in line.gaps(3))
        more = f" and {count - 3} more dates" if count > 3 else ""
        gap = f"{sample.name} has no value for {listed}{more}"
        if self.gaps == "skip":
            self.notes.append(f"{gap}; they are taken as closed days (gaps: skip).")
            return sample
        if self.gaps == "refuse" or (self.gaps == "interpolate" and count > len(sample) / 4):
            closed = " If they are closed days, give the series " + option("gaps", "skip") + "."
            remedy = "Supply the values, or see 'gaps' in config/config.yaml."
            raise RerootError(f"{gap}.", remedy + (closed if line.may_close else ""))
        if self.gaps == "truncate":
            self.notes.append(f"{gap}, so the sample ends before that (gaps: truncate).")
            return sample.iloc[: int((line.absent > 0).argmax()) + 1]
        filled = timeline.fill_gaps(sample)
        self.notes.append(f"{gap}; the gap is filled by linear interpolation (gaps: interpolate).")
        return filled

    def _note(self, shortfall: str) -> None:
        self.notes.append(f"{shortfall}, which shortens the sample.")
