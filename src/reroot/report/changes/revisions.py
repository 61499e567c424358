"""How the series behind two runs differ: observations added, removed and revised."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.report.changes.results import Results

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Revision:
    """How one series differs. A side that lacks the series is empty."""

    name: str
    before: pd.Series
    after: pd.Series
    added: pd.Index
    removed: pd.Index
    revised: pd.Series  # after less before
    sources: tuple[str, str]

    @property
    def changed(self) -> bool:
        return bool(len(self.added) or len(self.removed) or len(self.revised))

    @property
    def text(self) -> str:
        parts = [
            f"{len(index):,} {word} ({timeline.span(index)})"
            for word, index in (
                ("added", self.added),
                ("removed", self.removed),
                ("revised", self.revised.index),
            )
            if len(index)
        ]
        text = "; ".join(parts) + "."
        if len(self.revised):
            date = self.revised.abs().idxmax()
            values = f"{self.before[date]:,.10g} to {self.after[date]:,.10g}"
            text += f" The largest revision is in {timeline.label(date)}, from {values}."
        if len(self.before) and len(self.after):
            gaps = timeline.Timeline.of(self.after.index).gaps(limit=3)
            if len(gaps := gaps[~gaps.isin(timeline.Timeline.of(self.before.index).gaps(limit=3))]):
                text += f" It now has no value for {', '.join(map(timeline.label, gaps))}."
        if self.sources[0] != self.sources[1]:
            text += " The source was {}, and is now {}.".format(*self.sources)
        return text


def revisions(older: Results, newer: Results) -> list[Revision]:
    shared = [key for key in older.chapters if key in newer.chapters]
    sources = [
        {k: source for key in shared for k, source in side.chapters[key].sources.items()}
        for side in (older, newer)
    ]
    found = []
    for series_id in sorted({*sources[0], *sources[1]}):
        frames = [results.series.get(series_id) for results in (older, newer)]
        origin = [s[series_id].record.source if series_id in s else "absent" for s in sources]
        for column in next(frame for frame in frames if frame is not None).columns:
            before, after = (
                f[column].dropna() if f is not None and column in f else pd.Series() for f in frames
            )
            name = series_id if column == series_id else f"{series_id} ({column})"
            found.append(_revision(name, before, after, (origin[0], origin[1])))
    return found


def _revision(name: str, before: pd.Series, after: pd.Series, sources: tuple[str, str]) -> Revision:
    if before.index.dtype != after.index.dtype:  # one side is absent, or of another frequency
        return Revision(name, before, after, after.index, before.index, pd.Series(), sources)
    common = before.index.intersection(after.index)
    same = np.isclose(after.loc[common], before.loc[common], rtol=_ROUNDING, atol=0)
    revised = (after.loc[common] - before.loc[common])[~same]
    return Revision(
        name,
        before,
        after,
        after.index.difference(common),
        before.index.difference(common),
        revised,
        sources,
    )
