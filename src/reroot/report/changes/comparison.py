"""What changed between the results of two vintages: decisions first, then results, then data."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from reroot.exhibits.account import p_is
from reroot.exhibits.findings import Findings
from reroot.report.changes import causes
from reroot.report.changes.pairs import Pair, Shown, paired, shown_cells
from reroot.report.changes.results import Results
from reroot.report.changes.revisions import Revision, revisions
from reroot.report.rendering.naming import listed
from reroot.report.scoring import scorecard
from reroot.report.scoring.scorecard import Score

LEVEL = 0.05
_PAPERS, _EXTENDED, _STUDIES = "on the papers' samples", "on extended samples", "in studies"


@dataclass(frozen=True)
class Change:
    exhibit: str
    place: str
    before: str
    after: str
    size: float = 0.0  # relative, for ranking


@dataclass
class Comparison:
    older: str
    newer: str
    kinds: list[str] = field(default_factory=list)  # of what differs besides the data
    causes: list[str] = field(default_factory=list)
    claims: list[Change] = field(default_factory=list)
    decisions: dict[str, list[Change]] = field(default_factory=dict)  # by sample
    tests: Counter[str] = field(default_factory=Counter)  # that both vintages ran, by sample
    scores: list[Change] = field(default_factory=list)
    moved: list[Change] = field(default_factory=list)
    revisions: list[Revision] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def headline(self) -> str:
        flips = {sample: len(changes) for sample, changes in self.decisions.items()}
        text = (
            f"From {self.older} to {self.newer}: {_count(len(self.claims), 'claim')} and "
            f"{sum(flips.values())} of {self.tests.total()} test decisions at {LEVEL:.0%} flipped"
        )
        if set(flips) - {_STUDIES}:
            text += f" ({', '.join(f'{n} of {self.tests[s]} {s}' for s, n in flips.items())})"
        if self.scores:
            text += f", {_count(len(self.scores), 'printed number')} scored otherwise"
        text += f", {_count(len(self.moved), 'result')} moved"
        text += f", and {len(self.revisions)} series changed."
        if self.kinds:
            text += f" The {listed(self.kinds)} changed too, so the data may not be the cause."
        return text


def by_exhibit(changes: Iterable[Change]) -> dict[str, list[Change]]:
    """Group changes, the largest first."""
    groups = defaultdict(list)
    for change in changes:
        groups[change.exhibit].append(change)
    return {name: sorted(group, key=lambda change: -change.size) for name, group in groups.items()}


def compare(older: Results, newer: Results) -> Comparison:
    found = Comparison(older.vintage, newer.vintage)
    found.remarks += [
        f"{chapter.name} was run on {one.vintage} only, so it is left out."
        for one, other in ((older, newer), (newer, older))
        for key, chapter in one.chapters.items()
        if key not in other.chapters
    ]
    concerned = defaultdict(list)
    for key in (key for key in older.chapters if key in newer.chapters):
        before, after = older.chapters[key], newer.chapters[key]
        besides = causes.of_chapter(key, older, newer)
        found.kinds += [kind for kind in besides if kind not in found.kinds]
        for sentence in besides.values():
            concerned[sentence].append(after.name)
        _add_chapter(found, before, after, edited=causes.SPECIFICATION in besides)
        found.remarks += [*_caveats(key, older, newer), *_fallbacks(before, after)]
    if concerned:
        found.causes = [f"{', '.join(names)}: {text}" for text, names in concerned.items()]
        found.causes.append(
            f"To see what the data alone do, run both anew: 'reroot run --vintage {older.vintage}' "
            f"and 'reroot run --vintage {newer.vintage}'."
        )
    order = [sample for sample in (_PAPERS, _EXTENDED, _STUDIES) if found.tests[sample]]
    found.decisions = {sample: found.decisions.get(sample, []) for sample in order}
    if found.moved:
        found.remarks.append(
            f"Samples and lags in the names of results are those of {found.newer}."
        )
    found.remarks = list(dict.fromkeys(found.remarks))
    every = revisions(older, newer)
    found.revisions = [revision for revision in every if revision.changed]
    found.unchanged = sorted(revision.name for revision in every if not revision.changed)
    return found


def _add_chapter(found: Comparison, before: Findings, after: Findings, *, edited: bool) -> None:
    verdicts = {claim.name: claim for claim in before.claims}
    for new in after.claims:
        if (old := verdicts.get(new.name)) and old.verdict != new.verdict:
            was, now = (f"{_in_words(claim.verdict)}: {claim.evidence}" for claim in (old, new))
            found.claims.append(Change(after.name, new.statement, was, now))

    old_cells, new_cells = shown_cells(before), shown_cells(after)
    for name, own, other in (
        (found.older, old_cells, new_cells),
        (found.newer, new_cells, old_cells),
    ):
        lone = Counter(shown.exhibit for key, shown in own.items() if key not in other)
        found.remarks += [f"{at}: {_count(n, 'result')} only for {name}." for at, n in lone.items()]

    counted = set()
    for pair in paired(before, after, old_cells, new_cells):
        place = pair.place(edited=edited)
        if pair.old.text != pair.new.text:
            change = Change(pair.new.exhibit, place, pair.old.text, pair.new.text, pair.size)
            found.moved.append(change)
        if pair.test is not None and pair.test not in counted:
            counted.add(pair.test)
            _add_decision(found, pair, place, is_paper=after.is_paper)
    found.scores += _rescored(before, after, old_cells, new_cells)


def _add_decision(found: Comparison, pair: Pair, place: str, *, is_paper: bool) -> None:
    sample = _EXTENDED if pair.new.table.extended else _PAPERS if is_paper else _STUDIES
    found.tests[sample] += 1
    old, new = pair.old.cell.pvalue, pair.new.cell.pvalue
    assert old is not None and new is not None
    if (old <= LEVEL) != (new <= LEVEL):
        change = Change(pair.new.exhibit, place, _decision(old), _decision(new))
        found.decisions.setdefault(sample, []).append(change)


def _rescored(
    before: Findings, after: Findings, old_cells: dict[tuple, Shown], new_cells: dict[tuple, Shown]
) -> Iterator[Change]:
    """Yield the printed numbers from data whose verdict changed."""

    def scores(chapter: Findings) -> dict[tuple, Score]:
        own = (score for score in scorecard.score([chapter]) if score.paper == chapter.id)
        return {(score.exhibit, score.row, score.column): score for score in own}

    def outcome(score: Score, shown: Shown | None) -> str:
        ours = f"{shown.text} against " if shown else "against "
        return f"{_in_words(score.verdict)} ({ours}the printed {score.published})"

    old_scores = scores(before)
    for key, new in scores(after).items():
        old, shown = old_scores.get(key), new_cells.get(key) or old_cells.get(key)
        if old and shown and old.verdict != new.verdict:
            was, now = outcome(old, old_cells.get(key)), outcome(new, new_cells.get(key))
            yield Change(shown.exhibit, shown.place, was, now)


def _caveats(key: str, older: Results, newer: Results) -> Iterator[str]:
    makings = [side.makings[key] for side in (older, newer) if key in side.makings]
    if not makings:
        yield (
            "These runs did not record their code and specification, so those may differ too. "
            "Run both vintages anew to be sure."
        )
    elif all(making.superseded for making in makings):
        yield f"The study {newer.chapters[key].name} has been edited or removed since both runs."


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


def _decision(pvalue: float) -> str:
    return f"{'rejects' if pvalue <= LEVEL else 'does not reject'} ({p_is(pvalue)})"


def _in_words(verdict: str) -> str:
    return verdict.replace("_", " ")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
