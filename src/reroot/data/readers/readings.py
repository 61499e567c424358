"""A series as it was read, and the line that tells the user so."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from reroot import timeline


@dataclass(frozen=True)
class Reading:
    """A series, where it was found, and each choice that was made in reading it."""

    series: pd.Series
    place: str
    remarks: tuple[str, ...] = ()

    @property
    def account(self) -> str:
        """Say in one line what was read."""
        return f"{self.place}, column {self.series.name!r}: {self.extent}"

    @property
    def extent(self) -> str:
        present = self.series.dropna()
        line = timeline.Timeline.of(present.index)
        kinds = list(line.frequencies) if line.lengths.max() > 1 else [line.frequency]
        frequency = ", then ".join(kinds if len(kinds) < 3 else [kinds[0], "other steps"])
        span = f", {timeline.span(present.index)}" if line.dated else ""
        count = f"{len(present):,} values" if len(present) > 1 else "1 value"
        return " ".join([f"{frequency}{span}, {count}.", *self.remarks])


def accounts(readings: Iterable[Reading]) -> list[str]:
    """Say what was read, in one line for all the columns of which the same holds."""
    alike = defaultdict(list)
    for reading in readings:
        alike[reading.place, reading.extent].append(reading)
    return [
        f"{place}, {len(group)} columns: {extent}" if len(group) > 1 else group[0].account
        for (place, extent), group in alike.items()
    ]
