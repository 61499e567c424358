"""Hand series to the code that builds a panel, and note all that a reader should know of them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from reroot import dates
from reroot.errors import RerootError

GapRule = Literal["interpolate", "truncate", "refuse", "keep"]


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
        """Return the sample from `start` to `end` without gaps, as far as the data allow."""
        frame = self.read(series_id)
        self.used.append(series_id)
        whole = (frame[column] if column else frame.iloc[:, 0]).dropna().rename(series_id)
        end = None if self.extended else end
        sample = dates.between(whole, start, end)
        if len(sample) < 2:
            raise RerootError(
                f"{series_id} runs from {dates.span(whole.index)}, which misses the sample. "
                "Supply a series that covers it."
            )
        sample = self._close_gaps(sample)
        if start is not None and dates.coverage(sample.index)[0] > dates.parse(start).end_time:
            self._note(f"{series_id} starts only in {dates.label(sample.index[0])}")
        if end is not None and dates.coverage(sample.index)[1] < dates.parse(end).start_time:
            self._note(f"{series_id} ends in {dates.label(sample.index[-1])}")
        return sample

    def _close_gaps(self, sample: pd.Series) -> pd.Series:
        absent = dates.missing_dates(sample.index, limit=len(sample) + 1)
        if absent.empty or self.gaps == "keep":
            return sample
        listed = ", ".join(dates.label(date) for date in absent[:3])
        more = f" and {len(absent) - 3} more dates" if len(absent) > 3 else ""
        gap = f"{sample.name} has no value for {listed}{more}"
        if self.gaps == "refuse" or (self.gaps == "interpolate" and len(absent) > len(sample) / 4):
            raise RerootError(f"{gap}. Supply the values, or see 'gaps' in config/config.yaml.")
        if self.gaps == "truncate":
            self.notes.append(f"{gap}, so the sample ends before that (gaps: truncate).")
            return sample[sample.index < absent[0]]
        self.notes.append(f"{gap}; the gap is filled by linear interpolation (gaps: interpolate).")
        return dates.fill_gaps(sample)

    def _note(self, shortfall: str) -> None:
        self.notes.append(f"{shortfall}, which shortens the sample.")
