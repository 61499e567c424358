"""What changed between the results of two vintages: decisions first, then results, then data."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reroot import dates, markup
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Cell, Table
from reroot.report.rendering.dossier import short_heading
from reroot.report.rendering.grid import number

LEVEL = 0.05
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Results:
    """A vintage's findings, and the series that they were computed from."""

    vintage: str
    chapters: Mapping[str, Findings]
    series: Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class Change:
    exhibit: str
    place: str
    before: str
    after: str
    size: float = 0.0  # relative, for ranking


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
    def text(self) -> str:
        parts = [
            f"{len(index):,} {word} ({dates.span(index)})"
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
            text += f" The largest revision is in {dates.label(date)}, from {values}."
        if len(self.before) and len(self.after):
            gaps = dates.missing_dates(self.after.index, limit=3)
            if len(gaps := gaps[~gaps.isin(dates.missing_dates(self.before.index, limit=3))]):
                text += f" It now has no value for {', '.join(map(dates.label, gaps))}."
        if self.sources[0] != self.sources[1]:
            text += " The source was {}, and is now {}.".format(*self.sources)
        return text


@dataclass(frozen=True)
class Comparison:
    older: str
    newer: str
    claims: list[Change]
    decisions: list[Change]
    tests: int  # that both vintages ran
    moved: list[Change]
    revisions: list[Revision]
    unchanged: list[str]
    remarks: list[str]

    @property
    def headline(self) -> str:
        return (
            f"From {self.older} to {self.newer}: {len(self.claims)} claims and "
            f"{len(self.decisions)} of {self.tests} test decisions at {LEVEL:.0%} flipped, "
            f"{len(self.moved)} results moved, and {len(self.revisions)} series changed."
        )

    def moved_by_exhibit(self) -> dict[str, list[Change]]:
        """Group the results that moved, the largest move first."""
        groups: dict[str, list[Change]] = {change.exhibit: [] for change in self.moved}
        for change in sorted(self.moved, key=lambda change: -change.size):
            groups[change.exhibit].append(change)
        return groups


def compare(older: Results, newer: Results) -> Comparison:
    claims, decisions, moved, tests = [], [], [], 0
    remarks = [
        f"{chapter.name} was run on {one.vintage} only, so it is left out."
        for one, other in ((older, newer), (newer, older))
        for key, chapter in one.chapters.items()
        if key not in other.chapters
    ]
    pairs = [
        (chapter, newer.chapters[k]) for k, chapter in older.chapters.items() if k in newer.chapters
    ]
    for before, after in pairs:
        if _simulated(before) != _simulated(after):
            remarks.append(
                f"{after.name}'s runs differ in seed or replications, which can flip a claim too."
            )
        verdicts = {claim.name: claim for claim in before.claims}
        claims += [
            Change(
                after.name,
                new.statement,
                f"{old.verdict}: {old.evidence}",
                f"{new.verdict}: {new.evidence}",
            )
            for new in after.claims
            if (old := verdicts.get(new.name)) and old.verdict != new.verdict
        ]
        old_cells, new_cells = _cells(before), _cells(after)
        for vintage, own, other in ((older, old_cells, new_cells), (newer, new_cells, old_cells)):
            lone = Counter(own[key][0] for key in own if key not in other)
            remarks += [
                f"{name}: {n} results exist only for {vintage.vintage}." for name, n in lone.items()
            ]
        for key, (exhibit, place, new_cell) in new_cells.items():
            if key not in old_cells:
                continue
            old_cell = old_cells[key][2]
            if old_cell.pvalue is not None and new_cell.pvalue is not None:
                tests += 1
                if (old_cell.pvalue < LEVEL) != (new_cell.pvalue < LEVEL):
                    decisions.append(
                        Change(exhibit, place, _decision(old_cell), _decision(new_cell))
                    )
            if _shown(old_cell) != _shown(new_cell):
                scale = abs(old_cell.value) + abs(new_cell.value) + 10.0 ** (1 - new_cell.digits)
                size = abs(new_cell.value - old_cell.value) / scale
                moved.append(Change(exhibit, place, _shown(old_cell), _shown(new_cell), size))

    remarks += dict.fromkeys(_fallbacks(pairs))
    if decisions or moved:
        remarks.append(f"Samples and lags in the names of results are those of {newer.vintage}.")
    every = _revisions(older, newer, pairs)
    revisions = [r for r in every if len(r.added) or len(r.removed) or len(r.revised)]
    unchanged = sorted({r.name for r in every} - {r.name for r in revisions})
    return Comparison(
        older.vintage, newer.vintage, claims, decisions, tests, moved, revisions, unchanged, remarks
    )


def _fallbacks(pairs: Sequence[tuple[Findings, Findings]]) -> Iterator[str]:
    """Name each series that a vintage lacks, unless both runs used the same copy of it."""
    for before, after in pairs:
        for chapter, other in ((before, after), (after, before)):
            for series, source in chapter.sources.items():
                if source.vintage != chapter.vintage and source != other.sources.get(series):
                    used = "bundled copy" if source.vintage else "study's file as it then was"
                    lacking = f"Vintage {chapter.vintage} does not hold {series}"
                    yield f"{lacking}, so its run used the {used}."


def _simulated(chapter: Findings) -> object:
    return chapter.simulation and (chapter.simulation.seed, chapter.simulation.replications)


def _cells(chapter: Findings) -> dict[tuple[str, str, str], tuple[str, str, Cell]]:
    """Return each result from data, with its exhibit and its place in words."""
    found = {}
    for table in chapter.exhibits:
        if not isinstance(table, Table) or not table.panels:
            continue
        name = f"{chapter.name}, {short_heading(table)}" + (", extended sample" * table.extended)
        rows = {row.key: ", ".join(filter(None, [row.panel, *row.labels])) for row in table.rows}
        columns = {column.key: " ".join(column.labels).strip() for column in table.columns}
        for cell in table.cells:
            place = markup.plain(f"{rows[cell.row]}; {columns[cell.column]}")
            found[table.name, cell.row, cell.column] = name, place, cell
    return found


def _shown(cell: Cell) -> str:
    return cell.text or number(cell.value, cell.digits)


def _decision(cell: Cell) -> str:
    assert cell.pvalue is not None
    return f"{'rejects' if cell.pvalue < LEVEL else 'does not reject'} (p = {cell.pvalue:.3f})"


def _revisions(
    older: Results, newer: Results, pairs: Sequence[tuple[Findings, Findings]]
) -> list[Revision]:
    sources = [{k: s for pair in pairs for k, s in pair[side].sources.items()} for side in (0, 1)]
    revisions = []
    for series_id in sorted({*sources[0], *sources[1]}):
        frames = [results.series.get(series_id) for results in (older, newer)]
        origin = [s[series_id].record.source if series_id in s else "absent" for s in sources]
        for column in next(frame for frame in frames if frame is not None).columns:
            before, after = (pd.Series() if f is None else f[column].dropna() for f in frames)
            name = series_id if column == series_id else f"{series_id} ({column})"
            revisions.append(_revision(name, before, after, (origin[0], origin[1])))
    return revisions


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
