"""How many printed numbers are reproduced: the rule, the table of counts and the picture."""

from collections import Counter

from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table
from reroot.report.facts import RunFacts
from reroot.report.naming import counted_in_words
from reroot.report.rendering.document import Block, Display, Item, Items, Phrase, Section
from reroot.report.rendering.writing import verdicts
from reroot.report.rendering.writing.chapter import prose
from reroot.report.scoring.rule import RULE
from reroot.report.scoring.scorecard import Score
from reroot.report.scoring.tally import BASES, COUNT_NAMES, Tally, limits
from reroot.tables.model import Entry, Grid, Row
from reroot.wording import listed

PICTURE = "computed-and-printed"  # the anchors of chapters have no hyphen
_CAUSES = {
    "data": "other data",
    "unstated": "choices that a paper leaves unstated",
    "misprint": "misprints",
}
_RARE = ("Fitted", "Not run")
_CLAIMS = """
A claim is a conclusion of a paper, read with the limits that the paper puts on it. It holds or
fails by a check on our numbers. Otherwise it depends, and we say on what. It holds only in a
narrower form if the paper's own results show exceptions that its words leave out. A simulated value
meets or misses a bound only if the gap exceeds three standard errors. If our draws do not settle
that, the claim is too close to call. A claim that fails on another edition of the data may still
hold on the paper's. A claim cannot be judged if our series is a different one, or if a slight
change in the data would reverse the result.
"""
_NOTATION = """
Throughout, y is the series under test, Δy its change from one period to the next, and T the number
of observations. A hat marks an estimate, and p is a p-value unless it is defined otherwise. Power
is in per cent, and a gain in power in percentage points. A design is one choice of the parameters
of a simulation. Tables and figures keep their paper's numbers. Those numbered S1, S2 and so on are
ours, or gather numbers from a paper's text.
"""


def study_lines(facts: RunFacts) -> list[Block]:
    """Return a line for each study. A study on its own needs none, unless it is scored."""
    studies = [chapter for chapter in facts.chapters if not chapter.is_paper]
    if not studies or (len(facts.chapters) == 1 and not facts.scored):
        return []
    return [Items([Item(Phrase(s.name, "bold", s.id), [_line(facts, s)]) for s in studies])]


def plotted(facts: RunFacts) -> dict[str, list[Score]]:
    """Return the picture's panels: one for each paper, and one that the studies share."""
    studies = [chapter for chapter in facts.scored if not chapter.is_paper]
    panels: dict[str, list[Score]] = {}
    for chapter in facts.scored:
        name = "Studies" if chapter in studies and studies[1:] else chapter.name
        for score in facts.tally(chapter).scores:
            if score.computed is not None and score.number is not None:
                panels.setdefault(name, []).append(score)
    return panels


def picture(facts: RunFacts) -> list[Block]:
    if not (panels := plotted(facts)):
        return []
    tallies = {name: Tally(scores) for name, scores in panels.items()}
    counts = (
        f"{name}: {t.reproduced} reproduced, {t.differs} differ." for name, t in tallies.items()
    )
    return [
        Display(
            anchor=PICTURE,
            label="Figure I",
            title="Computed against printed numbers",
            description="Our numbers against the printed ones, which agree where they lie on the "
            f"diagonal. {' '.join(counts)}",
            notes=[
                "Each mark is a printed number. The axes are linear near zero and logarithmic "
                "beyond, so a mark can lie near the diagonal and still differ in its last digit."
            ],
        )
    ]


def scoring(facts: RunFacts) -> list[Section]:
    """Return the section that explains the score. Without papers, the picture opens the report."""
    if not facts.scored:
        return []
    tally = facts.tally(*facts.scored)
    inferred = any(score.basis != "stated" for score in tally.scores)
    rule = f"{RULE} {BASES}" if inferred else RULE
    if facts.quick:
        rule += " This run has fewer replications than the papers, and so more lenient margins."
    notes = ["Fitted numbers are among the reproduced."] if inferred else []
    if tally.not_run:
        notes.append("A number that was not run lacks data.")
    summary = Display(
        anchor="all-scores",
        label="Table I",
        title="Printed numbers that are reproduced",
        grid=_score_table(facts),
        notes=notes,
    )
    blocks = [*prose(rule, {}), summary]
    if facts.papers:
        text = "\n\n".join([_counts(facts), _CLAIMS, _all_claims(facts), _NOTATION])
        blocks += [*prose(text, {}), *picture(facts)]
    return [Section("how-we-score", "How we score", blocks)]


def _line(facts: RunFacts, study: Findings) -> str:
    if (tally := facts.tally(study)).total:
        return f"Printed numbers reproduced: {tally}."
    tables = counted_in_words(sum(isinstance(each, Table) for each in study.exhibits), "table")
    return study.title if study.title != study.name else f"{tables.capitalize()}."


def _counts(facts: RunFacts) -> str:
    papers = facts.papers
    overall = facts.tally(*papers)
    sentences = [
        f"Of the {overall.total:,} numbers printed as results, we reproduce "
        f"{overall.reproduced:,} (Table I and Figure I).",
        _causes(overall.reasons),
        limits(sum(paper.repeated for paper in papers)),
    ]
    return " ".join(sentences)


def _causes(reasons: Counter[str]) -> str:
    if not reasons:
        return ""
    traced = [f"{reasons[key]:,} to {cause}" for key, cause in _CAUSES.items() if reasons[key]]
    parts = [f"trace {listed(traced)}"] if traced else []
    if reasons["unexplained"]:
        parts.append(f"have no certain cause for {reasons['unexplained']:,}")
    differ = "differs" if reasons.total() == 1 else "differ"
    return f"Of the {reasons.total():,} that {differ}, we {', and '.join(parts)}."


def _all_claims(facts: RunFacts) -> str:
    return verdicts.counted_claims([claim for paper in facts.papers for claim in paper.claims])


def _score_table(facts: RunFacts) -> Grid:
    rows = {chapter.name: facts.tally(chapter) for chapter in facts.scored}
    if facts.papers[1:]:
        rows["All papers"] = facts.tally(*facts.papers)
    columns = {
        **_columns("From simulations", [tally.simulated for tally in rows.values()]),
        **_columns("From data", [tally.from_data for tally in rows.values()]),
    }
    lines = zip(rows, *columns.values(), strict=True)
    return Grid(
        stub=("",), columns=list(columns), rows=[Row((name,), entries) for name, *entries in lines]
    )


def _columns(title: str, tallies: list[Tally]) -> dict[tuple[str, str], list[Entry]]:
    """Return a column for each count. A rare count has one only if it occurs."""
    columns = {}
    for name in COUNT_NAMES:
        entries = [
            Entry(f"{tally.counts[name]:,}", tally.counts[name]) if tally.total else Entry()
            for tally in tallies
        ]
        if any(entry.value if name in _RARE else entry.text for entry in entries):
            columns[title, name] = entries
    return columns
