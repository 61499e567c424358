"""Gather what differs between the results of two vintages, chapter by chapter."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from reroot.exhibits.findings import Findings
from reroot.exhibits.verdicts import Verdict
from reroot.report import naming
from reroot.report.changes import other_causes
from reroot.report.changes.data_causes import DataOfChapter
from reroot.report.changes.decisions import PairedTest, tests_among
from reroot.report.changes.pairs import Key, Pair, Shown, paired, realigned, shown_cells
from reroot.report.changes.results import ChapterRun, Results
from reroot.report.changes.revisions import Revision, revisions
from reroot.report.scoring import scorecard
from reroot.report.scoring.scorecard import Score


class Rescored(NamedTuple):
    """A printed number that the two runs score differently. A run may lack its cell."""

    old: Score
    new: Score
    cells: tuple[Shown | None, Shown | None]


@dataclass(frozen=True)
class ChapterChanges:
    """What differs between two runs of one paper or study."""

    chapter: Findings  # of the newer run
    data: DataOfChapter
    other_causes: dict[str, str]  # a sentence for each thing that differs besides the data
    claims: list[tuple[Verdict, Verdict]]  # those whose verdict or reason changed
    tests: list[PairedTest]  # all that both runs made
    standings: list[Pair]  # the changed verdicts of the robustness table
    orders: list[Pair]  # the changed orders of integration
    scores: list[Rescored]
    moved: list[Pair]
    lone: dict[str, list[Shown]]  # by vintage, the results that the other run lacks

    @property
    def main_tests(self) -> list[PairedTest]:
        return [test for test in self.tests if test.rank == "main"]


@dataclass(frozen=True)
class Comparison:
    older: str
    newer: str
    chapters: list[ChapterChanges]
    revisions: list[Revision]
    remarks: list[str]


def compare(older: Results, newer: Results) -> Comparison:
    remarks = [
        f"{run.findings.name} was run on {one.vintage} only, so it is left out."
        for one, other in ((older, newer), (newer, older))
        for key, run in one.chapters.items()
        if key not in other.chapters
    ]
    every, chapters = revisions(older, newer), []
    for key in (key for key in older.chapters if key in newer.chapters):
        old, new = older.chapters[key], newer.chapters[key]
        chapters.append(_of_chapter(old, new, every))
        remarks += _caveats(old, new)
        remarks += _fallbacks(old.findings, new.findings)
        for vintage, cells in chapters[-1].lone.items():
            counts = Counter(shown.exhibit for shown in cells)
            remarks += [
                f"{at}: only {vintage} has {n:,} of its results." for at, n in counts.items()
            ]
    return Comparison(older.vintage, newer.vintage, chapters, every, list(dict.fromkeys(remarks)))


def _of_chapter(older: ChapterRun, newer: ChapterRun, every: list[Revision]) -> ChapterChanges:
    before, after = older.findings, newer.findings
    old_cells, new_cells = shown_cells(before), shown_cells(after)
    besides_data = other_causes.of_chapter(older, newer)
    old_cells = realigned(old_cells, new_cells, edited="specification" in besides_data)
    pairs = list(paired(old_cells, new_cells))
    # A robustness table copies its numbers from other tables, but for its bootstrap's.
    computed = [p for p in _distinct(pairs, before, after) if _is_computed(p.new)]
    moved = [pair for pair in computed if pair.old.text != pair.new.text]
    verdicts = {claim.name: claim for claim in before.claims}
    claims = [(verdicts[new.name], new) for new in after.claims if new.name in verdicts]
    in_pairs = {id(shown) for pair in pairs for shown in (pair.old, pair.new)}
    return ChapterChanges(
        chapter=after,
        data=DataOfChapter(older, newer, every),
        other_causes=besides_data,
        claims=[(old, new) for old, new in claims if _differ(old, new)],
        tests=tests_among(pairs, after),
        standings=[
            pair
            for pair in pairs
            if pair.new.coordinates.get("variant") == "stands" and pair.old.text != pair.new.text
        ],
        orders=[pair for pair in moved if pair.new.coordinates.get("stat") == "order"],
        scores=list(_rescored(before, after, old_cells, new_cells)),
        moved=moved,
        lone={
            side.vintage: lone
            for side, cells in ((before, old_cells), (after, new_cells))
            if (lone := [c for c in cells.values() if id(c) not in in_pairs and _is_computed(c)])
        },
    )


def _distinct(pairs: list[Pair], before: Findings, after: Findings) -> Iterator[Pair]:
    """Leave out a table that repeats another in both runs."""
    repeated = dict(naming.repeats(before).items() & naming.repeats(after).items())
    return (pair for pair in pairs if pair.new.table.name not in repeated)


def _is_computed(shown: Shown) -> bool:
    return shown.table.role != "robustness" or shown.cell.pvalue is not None


def _differ(old: Verdict, new: Verdict) -> bool:
    """Say whether a verdict or its reason changed. The first two releases gave no reasons."""
    return (
        old.standing != new.standing if old.because and new.because else old.verdict != new.verdict
    )


def _rescored(
    before: Findings,
    after: Findings,
    old_cells: Mapping[Key, Shown],
    new_cells: Mapping[Key, Shown],
) -> Iterator[Rescored]:
    """Yield the printed numbers from data whose score changed."""

    def scores(chapter: Findings) -> dict[tuple, Score]:
        own = (score for score in scorecard.score([chapter]) if score.paper == chapter.id)
        return {(score.exhibit, score.row, score.column): score for score in own}

    old, new = (
        {(shown.table.name, shown.cell.row, shown.cell.column): shown for shown in cells.values()}
        for cells in (old_cells, new_cells)
    )
    old_scores = scores(before)
    for key, score in scores(after).items():
        cells = old.get(key), new.get(key)
        if any(cells) and old_scores.get(key, score).verdict != score.verdict:
            yield Rescored(old_scores[key], score, cells)


def _caveats(older: ChapterRun, newer: ChapterRun) -> Iterator[str]:
    recorded = [run.ingredients for run in (older, newer) if run.ingredients]
    if not recorded:
        yield (
            "These runs did not record their code and specification, so those may differ too. "
            "Run both vintages anew to be sure."
        )
    elif all(ingredients.superseded for ingredients in recorded):
        yield f"The study {newer.findings.name} has been edited or removed since both runs."


def _fallbacks(before: Findings, after: Findings) -> Iterator[str]:
    """Name each series that is not its vintage's own, unless both runs used the same copy."""
    for chapter, other in ((before, after), (after, before)):
        for series, source in chapter.sources.items():
            if source.record.notice:
                yield f"In vintage {chapter.vintage}, {source.record.notice}"
            if source.vintage != chapter.vintage and source != other.sources.get(series):
                used = "bundled copy" if source.vintage else "study's file as it then was"
                lacking = f"Vintage {chapter.vintage} does not hold {series}"
                yield f"{lacking}, so its run used the {used}."
