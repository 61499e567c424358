"""Say how the data behind some results differ: in source, in length, or by revisions."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from reroot import timeline
from reroot.errors import RerootError
from reroot.exhibits.tables import Heading, coordinates
from reroot.report.changes.pairs import Pair, Shown
from reroot.report.changes.results import ChapterRun, PanelDates
from reroot.report.changes.revisions import Revision
from reroot.wording import few, listed

_MOST_NAMED = 2


class DataCauses(NamedTuple):
    """The series are named in words. `starts` and `ends` hold an old date and a new one."""

    other_source: list[str]
    revised: list[str]
    starts: list[tuple[str, str]]
    ends: list[tuple[str, str]]

    def in_words(self) -> str:
        """Return a phrase such as "new observations (to 2026-06) and revisions (gdp)", or ""."""
        parts = []
        if self.other_source:
            parts.append(f"another source for {few(self.other_source, _MOST_NAMED)}")
        if later := [new for old, new in self.ends if _is_before(old, new)]:
            parts.append(f"new observations (to {max(later)[:7]})")
        if earlier := [(new, old) for old, new in self.ends if not _is_before(old, new)]:
            parts.append("an earlier end ({}, not {})".format(*min(earlier)))
        for old, new in self.starts[:1]:
            which = "a later" if _is_before(old, new) else "an earlier"
            parts.append(f"{which} start ({new}, not {old})")
        if len(self.revised) > _MOST_NAMED:
            parts.append(f"revisions to {len(self.revised)} series")
        elif self.revised:
            parts.append(f"revisions ({', '.join(self.revised)})")
        return listed(parts)


@dataclass(frozen=True)
class DataOfChapter:
    """The data of one chapter in both runs."""

    older: ChapterRun
    newer: ChapterRun
    revisions: list[Revision]  # of all chapters' series

    @property
    def changed(self) -> bool:
        used = self.newer.findings.sources
        return any(each.changed for each in self.revisions if each.series_id in used)

    def causes(self, pairs: Iterable[Pair]) -> DataCauses:
        """Find what differs in the data from which these cells were computed."""
        found = DataCauses([], [], [], [])
        uses = dict.fromkeys(
            (name, old.table.extended, new.table.extended, old.cell.until, new.cell.until)
            for old, new in ((pair.old, pair.new) for pair in pairs)
            for name in _panels_of(new)
        )
        for name, was_extended, is_extended, old_end, new_end in uses:
            old = self.older.panels.get((was_extended, name))
            new = self.newer.panels.get((is_extended, name))
            if old and new:
                self._add(found, _up_to(old, old_end), _up_to(new, new_end), new.series)
        return found

    def _add(self, found: DataCauses, old: pd.Index, new: pd.Index, series: list[str]) -> None:
        for row, spans in ((0, found.starts), (-1, found.ends)):
            before, after = timeline.label(old[row]), timeline.label(new[row])
            if before != after:
                spans.append((before, after))
        shared = old.intersection(new) if old.dtype == new.dtype else new
        for revision in (
            each for key in series for each in self.revisions if each.series_id == key
        ):
            differs = bool(len(shared) and len(_between(revision.altered, shared)))
            # Another source that gives the same figures, and perhaps more, causes nothing.
            if revision.other_source and (differs or len(shared) < len(old)):
                _add_once(found.other_source, revision.title)
            elif differs:
                _add_once(found.revised, revision.title)


def _add_once(names: list[str], name: str) -> None:
    if name not in names:
        names.append(name)


def _panels_of(shown: Shown) -> Iterator[str]:
    """Yield a table's panels, but for those that only its other rows or columns are about.

    A panel is named after a series, and in a study also after a sample, as in "gdp.in_early".
    """
    table = shown.table
    others = _names([*table.rows, *table.columns]) - _names([shown.row, shown.column])
    for name in table.panels:
        if others.isdisjoint(_letters(part.removeprefix("in_")) for part in name.split(".")):
            yield name


def _names(headings: list[Heading]) -> set[str]:
    values = (at for heading in headings for at in coordinates(heading.key).values())
    labels = (part for each in headings for label in each.labels for part in label.split(" + "))
    return {_letters(name) for name in (*values, *labels)} - {""}


def _letters(name: str) -> str:
    """Reduce a name to what a heading and a panel's name have in common."""
    return re.sub(r"[^a-z0-9]", "", name.lower())


def _up_to(panel: PanelDates, end: str) -> pd.Index:
    """Return a panel's dates up to the end of a test's sample."""
    with suppress(RerootError):
        if len(cut := timeline.between(panel.dates.to_series(), None, end or None)):
            return cut.index
    return panel.dates


def _is_before(one: str, other: str) -> bool:
    """Dates sort as text, and the positions of undated values as numbers."""
    return int(one) < int(other) if one.isdecimal() and other.isdecimal() else one < other


def _between(dates: pd.Index, span: pd.Index) -> pd.Index:
    with suppress(RerootError):  # undated values have no span
        first, last = timeline.label(span[0]), timeline.label(span[-1])
        return timeline.between(dates.to_series(), first, last).index
    return dates
