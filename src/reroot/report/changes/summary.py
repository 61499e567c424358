"""Say in a few sentences what the new data did to each paper and study."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reroot.exhibits.account import p_is
from reroot.exhibits.verdicts import STANDINGS
from reroot.report.changes.comparison import ChapterChanges, Comparison
from reroot.report.changes.decisions import STANDS, PairedTest
from reroot.report.changes.pairs import Extent, Pair
from reroot.tables.numbers import is_tiny
from reroot.wording import counted, few, listed

_MOST_POINTS = 5
_SAMPLES = {
    Extent.OWN: "on the paper's sample",
    Extent.EXTENDED: "extended",
    Extent.WITHOUT_PANDEMIC: "extended without the pandemic",
}


class Paragraph(NamedTuple):
    """What is said of one chapter, or of several alike. Each point is a changed conclusion."""

    names: str
    text: str
    points: tuple[str, ...]


def paragraphs(comparison: Comparison) -> list[Paragraph]:
    """Return the summary, with the chapters whose conclusions changed first."""
    names = defaultdict(list)
    for changes in sorted(comparison.chapters, key=_is_quiet):
        names[" ".join(_overview(changes)), _points(changes)].append(changes.chapter.name)
    return [Paragraph(few(chapters, 8), *said) for said, chapters in names.items()]


def caution(comparison: Comparison) -> str:
    """Warn that something besides the data differs between the runs, or return ""."""
    kinds = dict.fromkeys(kind for changes in comparison.chapters for kind in changes.other_causes)
    return f"The {listed(kinds)} changed too, so the data may not be the cause." if kinds else ""


def _is_quiet(changes: ChapterChanges) -> bool:
    flipped = any(test.changed for test in changes.main_tests)
    return not (flipped or changes.claims or changes.standings or changes.orders)


def _overview(changes: ChapterChanges) -> Iterator[str]:
    further = [test.changed for test in changes.tests if test.rank == "further"]
    if not _is_quiet(changes):
        yield from _counts(changes)
    elif changes.moved or any(further):
        pairs = [*changes.moved, *(test.pair for test in changes.main_tests)]
        yield f"No conclusion changes{_despite(changes, pairs)}."
        if not changes.tests:  # half-lives, for example, decide nothing
            most = max(changes.moved, key=lambda pair: pair.size)
            yield f"The largest move is from {most.old.text} to {most.new.text} ({most.place})."
    elif changes.lone:
        yield "No result that both runs have changes."
    elif changes.data.changed:
        yield "The data change, but no result does."
    else:
        yield "No data and no results change."
    if any(further):
        changed = f"{counted(sum(further), 'decision')} {_agreeing(sum(further), 'change')}"
        yield f"In {len(further)} further tests that we added as checks, {changed}."
    runs = {run.findings.vintage: run.findings for run in (changes.data.older, changes.data.newer)}
    if lacking := [name for name, run in runs.items() if any(e.not_run for e in run.exhibits)]:
        yield f"Some tests could not be run on {listed(lacking)}, and are not compared."


def _counts(changes: ChapterChanges) -> Iterator[str]:
    """Count the decisions that changed on each sample, and the verdicts that changed with them."""
    own, longer = (
        [test for test in changes.main_tests if test.pair.extent == extent]
        for extent in (Extent.OWN, Extent.EXTENDED)
    )
    if changes.chapter.claims and not changes.claims:
        yield "No claim changes its verdict."
    if own and not changes.chapter.is_paper:
        yield f"{_share_changed(own).capitalize()}."
    elif own:
        quiet = not any(test.changed for test in own)
        despite = _despite(changes, [test.pair for test in own]) if quiet else ""
        yield f"On the paper's sample {_share_changed(own)}{despite}."
    if longer:
        yield f"On the extended sample {_share_changed(longer)}."
    order = list(STANDS)
    moves = Counter(
        "less well" if order.index(pair.new.text) > order.index(pair.old.text) else "better"
        for pair in changes.standings
    )
    if moves:
        parts = [
            f"{counted(n, 'finding')} now {_agreeing(n, 'stand')} {how}" for how, n in moves.items()
        ]
        yield f"In the robustness table {listed(parts)}."
    flipped = (test.pair for test in changes.main_tests if test.changed)
    if any(
        inference.covers(pair.key.table, pair.new.cell.row, pair.new.cell.column)
        for pair in flipped
        for inference in changes.chapter.inferences
    ):
        yield "These results rest on a choice that was inferred from the paper's numbers."


def _share_changed(tests: Sequence[PairedTest]) -> str:
    if not (changed := sum(test.changed for test in tests)):
        return "no decision changes"
    return f"{changed} of {counted(len(tests), 'decision')} {_agreeing(changed, 'change')}"


def _points(changes: ChapterChanges) -> tuple[str, ...]:
    points = [*_of_claims(changes), *_of_orders(changes), *_of_tests(changes)]
    if len(points) > _MOST_POINTS + 1:
        points[_MOST_POINTS:] = [
            f"{len(points) - _MOST_POINTS} more such changes are listed below."
        ]
    return tuple(points)


def _of_claims(changes: ChapterChanges) -> Iterator[str]:
    for old, new in changes.claims:
        was, now = STANDINGS[old.standing].one, STANDINGS[new.standing].one
        pairs = [pair for pair in changes.moved if pair.new.table.name in new.exhibits]
        yield (
            f"The claim “{new.statement.rstrip('.')}” now {now}{_because(changes, pairs)}. "
            f"On {changes.data.older.findings.vintage} it {was}."
        )


def _of_orders(changes: ChapterChanges) -> Iterator[str]:
    for pair in changes.orders:
        yield (
            f"{pair.place.partition(';')[0]}: the order of integration goes from "
            f"I({pair.old.text}) to I({pair.new.text}){_because(changes, [pair])}."
        )


def _of_tests(changes: ChapterChanges) -> Iterator[str]:
    """Yield a sentence for each set of tests that changed in the same way, for the same cause."""
    tests = {(test.pair.key, test.level): test for test in changes.main_tests}
    sizes = Counter((test.group, test.pair.extent) for test in tests.values())

    def on(extent: Extent, test: PairedTest) -> PairedTest | None:
        return tests.get((test.pair.key._replace(extent=extent), test.level))

    alike = defaultdict(list)
    for test in sorted(tests.values(), key=lambda test: test.pair.extent):
        extent, whole, own = test.pair.extent, on(Extent.EXTENDED, test), on(Extent.OWN, test)
        is_told = extent == Extent.WITHOUT_PANDEMIC and whole is not None and whole.changed
        if test.changed and not is_told:
            # On the paper's sample the same test shows what revisions do by themselves.
            harmless = bool(own and not own.changed)
            kinds = tuple(map(bool, changes.data.causes([test.pair])))
            alike[test.group, extent, test.null, test.rejects[1], harmless, kinds].append(test)

    for (group, extent, null, rejects, harmless, _), flips in alike.items():
        because = _because(changes, [test.pair for test in flips], harmless=harmless)
        subject = f"{group}, {_SAMPLES[extent]}" if changes.chapter.is_paper else group
        who = f"{len(flips)} of {sizes[group, extent]} tests"
        if len(flips) == 1:
            who = f"one test ({flips[0].label})"
        elif len(flips) == sizes[group, extent]:
            who = "both tests" if len(flips) == 2 else f"all {len(flips)} tests"
        elif not changes.chapter.is_paper:  # a study's table can hold many series
            who += f" ({few([f'“{test.label}”' for test in flips], 2)})"
        verb = f"{'now' if rejects else 'no longer'} {_agreeing(len(flips), 'reject')}"
        pvalues = _pvalues_in_words([test.pvalues[1] for test in flips])
        twins = (on(Extent.WITHOUT_PANDEMIC, test) for test in flips if extent == Extent.EXTENDED)
        without = _without_pandemic([twin.changed for twin in twins if twin])
        yield f"{subject}: {who} {verb} {null} ({pvalues}){because}.{without}"


def _agreeing(number: int, verb: str) -> str:
    """Return a regular verb in the form that goes with so many subjects."""
    return f"{verb}s" if number == 1 else verb


def _pvalues_in_words(pvalues: Sequence[float]) -> str:
    """Return "p = 0.012" for one p-value, and the range of several."""
    low, high = min(pvalues), max(pvalues)
    if p_is(low) == p_is(high):
        return p_is(high)
    return f"p ≤ {high:.3f}" if is_tiny(low) else f"p from {low:.3f} to {high:.3f}"


def _without_pandemic(changed: list[bool]) -> str:
    if not changed:
        return ""
    if all(changed):
        return " The same holds without the pandemic."
    if any(changed):
        return f" Without the pandemic this holds for {sum(changed)} of them."
    return " Without the pandemic there is no such change."


def _despite(changes: ChapterChanges, pairs: Sequence[Pair]) -> str:
    words = changes.data.causes(pairs).in_words()
    return f", despite {words}" if words else ""


def _because(changes: ChapterChanges, pairs: Sequence[Pair], *, harmless: bool = False) -> str:
    """Return a clause with the cause. Revisions that are `harmless` yield to new observations."""
    causes = changes.data.causes(pairs)
    others = f"a change of the {listed(changes.other_causes)}" if changes.other_causes else ""
    if not causes.in_words():
        return f", because of {others}" if others else ""
    if others:
        return f", because of {causes.in_words()}, or of {others}"
    if harmless and causes.revised and causes.ends:
        return f", probably because of {causes._replace(revised=[]).in_words()}"
    return f", because of {causes.in_words()}"
