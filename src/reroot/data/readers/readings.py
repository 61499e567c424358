"""A series as it was read, and the line that tells the user so."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from reroot import timeline
from reroot.data.readers.cells import grouped
from reroot.wording import counted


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
        return " ".join([f"{frequency}{span}, {counted(len(present), 'value')}.", *self.remarks])


def accounts(readings: Iterable[Reading]) -> list[str]:
    """Say what was read, in one line for all the columns of which the same holds."""
    alike = grouped(((one.place, one.extent), one) for one in readings)
    return [
        f"{place}, {len(group)} columns: {extent}" if len(group) > 1 else group[0].account
        for (place, extent), group in alike.items()
    ]
