"""List each change of a comparison, in sections from the most important to the least."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from reroot.exhibits.account import p_is
from reroot.exhibits.verdicts import STANDINGS, Verdict
from reroot.report.changes.comparison import ChapterChanges, Comparison, Rescored
from reroot.report.changes.decisions import LEVEL, STANDS, PairedTest, Rank
from reroot.report.changes.pairs import Extent, Pair, Shown
from reroot.report.scoring.scorecard import Score

_SAMPLES = {
    Extent.OWN: "on the papers' samples",
    Extent.EXTENDED: "on extended samples",
    Extent.WITHOUT_PANDEMIC: "on extended samples without the pandemic",
}


@dataclass(frozen=True)
class Change:
    exhibit: str
    place: str
    before: str
    after: str


@dataclass(frozen=True)
class Section:
    """A terminal shows `changes` in full, counts `minor` ones, and gives the largest `moves`."""

    title: str
    changes: list[Change] = field(default_factory=list)
    minor: list[Change] = field(default_factory=list)
    moves: list[Change] = field(default_factory=list)


def by_exhibit(changes: Iterable[Change]) -> dict[str, list[Change]]:
    groups = defaultdict(list)
    for change in changes:
        groups[change.exhibit].append(change)
    return groups


def other_causes(comparison: Comparison) -> list[str]:
    """Return a sentence for each thing that differs besides the data, and then the remedy."""
    concerned = defaultdict(list)
    for changes in comparison.chapters:
        for sentence in changes.other_causes.values():
            concerned[sentence].append(changes.chapter.name)
    remedy = (
        f"To see what the data alone do, run both anew: 'reroot run --vintage {comparison.older}' "
        f"and 'reroot run --vintage {comparison.newer}'."
    )
    causes = [f"{', '.join(names)}: {sentence}" for sentence, names in concerned.items()]
    return [*causes, remedy] if causes else []


def sections(comparison: Comparison) -> list[Section]:
    """Return the sections that have something to show, but for the sensitivities."""
    chapters = comparison.chapters
    papers = [changes for changes in chapters if changes.chapter.is_paper]
    studies = [changes for changes in chapters if not changes.chapter.is_paper]
    claims = [
        Change(changes.chapter.name, new.statement, _verdict(old), _verdict(new))
        for changes in chapters
        for old, new in changes.claims
    ]
    further = _decisions("in our further tests", _tests(chapters, "further"))
    found = [
        Section("Claims whose verdict changed", claims),
        *(
            _decisions(sample, _tests(papers, "main", extent))
            for extent, sample in _SAMPLES.items()
        ),
        _decisions("in studies", _tests(studies, "main")),
        Section(
            "Orders of integration that changed", [_move(p) for c in studies for p in c.orders]
        ),
        Section(
            "Findings whose verdict changed in the robustness tables",
            [_standing(pair) for changes in papers for pair in changes.standings],
        ),
        Section(further.title, minor=further.changes),
        Section(
            "Printed numbers whose score changed",
            [_rescored(each) for changes in chapters for each in changes.scores],
        ),
        Section("Results that moved", moves=_moves(chapters, sensitivities=False)),
    ]
    return [section for section in found if section.changes or section.minor or section.moves]


def sensitivities(comparison: Comparison) -> list[Section]:
    """Return the changes in the tables that vary our own choices, some on constructed series."""
    flips = [_flip(test) for test in _tests(comparison.chapters, "sensitivity") if test.changed]
    moves = _moves(comparison.chapters, sensitivities=True)
    title = "Sensitivities, which bear on no verdict and may use constructed series"
    return [Section(title, flips, moves)] if flips or moves else []


def _tests(
    chapters: Iterable[ChapterChanges], rank: Rank, extent: Extent | None = None
) -> list[PairedTest]:
    tests = (test for changes in chapters for test in changes.tests if test.rank == rank)
    return [test for test in tests if extent in (None, test.pair.extent)]


def _decisions(where: str, tests: list[PairedTest]) -> Section:
    flips = [_flip(test) for test in tests if test.changed]
    return Section(f"Decisions that changed {where}: {len(flips)} of {len(tests)}", flips)


def _flip(test: PairedTest) -> Change:
    verbs = {True: "rejects", False: "does not reject", None: "is too close to call on"}
    level = "" if test.level == LEVEL else f" at {test.level:.0%}"
    old, new = (
        f"{verbs[rejects]} {test.null}{level} (p-value {p_is(pvalue)[2:].removeprefix('= ')})"
        for rejects, pvalue in zip(test.rejects, test.pvalues, strict=True)
    )
    return _change(test.pair, old, new)


def _moves(chapters: Iterable[ChapterChanges], *, sensitivities: bool) -> list[Change]:
    """Return the results that moved, with the largest first in each table."""
    tables = defaultdict(list)
    for pair in (pair for changes in chapters for pair in changes.moved):
        if (pair.new.table.role == "sensitivity") == sensitivities:
            tables[pair.exhibit].append(pair)
    return [_move(p) for own in tables.values() for p in sorted(own, key=lambda p: -p.size)]


def _move(pair: Pair) -> Change:
    return _change(pair, pair.old.text, pair.new.text)


def _change(pair: Pair, before: str, after: str) -> Change:
    """Give each side its own sample and lags, where they differ."""
    ends = pair.old.cell.until, pair.new.cell.until
    notes = []
    for particulars, end in zip(pair.particulars, ends, strict=True):
        is_news = end and ends[0] != ends[1] and not any(" to " in each for each in particulars)
        words = ", ".join([*particulars, f"to {end}"] if is_news else particulars)
        notes.append(f" [{words}]" if words else "")
    return Change(pair.exhibit, pair.place, before + notes[0], after + notes[1])


def _standing(pair: Pair) -> Change:
    place = pair.place.rpartition(";")[0]
    return Change(pair.exhibit, place, STANDS[pair.old.text], STANDS[pair.new.text])


def _verdict(claim: Verdict) -> str:
    return f"{STANDINGS[claim.standing].one}. {claim.evidence}"


def _rescored(change: Rescored) -> Change:
    def outcome(score: Score, shown: Shown | None) -> str:
        ours = f"{shown.text} against" if shown else "against"
        return f"{score.verdict.replace('_', ' ')} ({ours} the printed {score.published})"

    old, new = change.cells
    before, after = outcome(change.old, old), outcome(change.new, new)
    if old and new:
        return _change(Pair(old, new), before, after)
    shown = next(each for each in change.cells if each)
    return Change(shown.exhibit, shown.place, before, after)
