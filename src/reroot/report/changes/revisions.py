"""How the series behind two runs differ: observations added, removed and revised."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reroot import timeline
from reroot.data.store.records import Record
from reroot.exhibits.findings import Source
from reroot.report.changes.results import Results

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Revision:
    """How one series differs. A side that lacks the series is empty."""

    series_id: str
    name: str  # the id, and in a set of series the column
    title: str
    before: pd.Series
    after: pd.Series
    added: pd.Index
    removed: pd.Index
    revised: pd.Series  # after less before
    records: tuple[Record | None, Record | None]

    @property
    def changed(self) -> bool:
        return bool(len(self.added) or len(self.removed) or len(self.revised))

    @property
    def altered(self) -> pd.Index:
        """The dates whose values differ, with the gaps that have opened or been filled."""
        if self.before.index.dtype != self.after.index.dtype:
            return self.after.index
        return self.revised.index.union(self.added).union(self.removed)

    @property
    def other_source(self) -> bool:
        """Whether the values changed and are known to come from another source.

        A file whose source nobody stated may be a later edition of the same series.
        """
        old, new = self.records
        if not (old and new and old.known and new.known and self.changed):
            return False
        return old.requested.partition(" (")[0] != new.requested.partition(" (")[0]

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
        was, now = (record.source if record else "absent" for record in self.records)
        if was != now:
            text += f" The source was {was}, and is now {now}."
        return text


def revisions(older: Results, newer: Results) -> list[Revision]:
    """Compare each series that the chapters of both runs used."""
    shared = [key for key in older.chapters if key in newer.chapters]
    old, new = (
        {k: source for key in shared for k, source in side.chapters[key].findings.sources.items()}
        for side in (older, newer)
    )
    found = []
    for series_id in sorted({*old, *new}):
        frames = [results.series.get(series_id) for results in (older, newer)]
        for column in next(frame for frame in frames if frame is not None).columns:
            before, after = (
                f[column].dropna() if f is not None and column in f else pd.Series() for f in frames
            )
            sources = old.get(series_id), new.get(series_id)
            found.append(_revision(series_id, column, before, after, sources))
    return found


def _revision(
    series_id: str,
    column: str,
    before: pd.Series,
    after: pd.Series,
    sources: tuple[Source | None, Source | None],
) -> Revision:
    added, removed, revised = after.index, before.index, pd.Series()
    if before.index.dtype == after.index.dtype:  # else one is absent, or of another frequency
        common = before.index.intersection(after.index)
        same = np.isclose(after.loc[common], before.loc[common], rtol=_ROUNDING, atol=0)
        revised = (after.loc[common] - before.loc[common])[~same]
        added, removed = added.difference(common), removed.difference(common)
    old, new = sources
    # A title's details, after a comma or in brackets, do not fit inside a sentence.
    title = re.split(r",| \(", next(each.title for each in (new, old) if each))[0]
    if "." in series_id or not title:  # a study's own series goes by the study's name for it
        title = series_id.split(".", 1)[-1]
    name = series_id if column == series_id else f"{series_id} ({column})"
    records = old.record if old else None, new.record if new else None
    return Revision(series_id, name, title, before, after, added, removed, revised, records)
