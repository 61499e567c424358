"""The first pages: the abstract, a verdict for each paper, the picture, and how we score."""

from collections import Counter

from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Cell, Heading, Table, axis, cross, table
from reroot.report.rendering.document import Block, Display, Item, Items, Paragraph, Phrase, Section
from reroot.report.rendering.dossier import Dossier
from reroot.report.rendering.grid import lay_out
from reroot.report.rendering.naming import listed
from reroot.report.rendering.writing import verdicts
from reroot.report.rendering.writing.chapter import counted, prose
from reroot.report.scoring.rule import RULE
from reroot.report.scoring.scorecard import Score
from reroot.report.scoring.tally import BASES, Tally

PICTURE = "computed-and-printed"  # the anchors of chapters have no hyphen
_CAUSES = {
    "data": "other data",
    "unstated": "choices that a paper leaves unstated",
    "misprint": "misprints",
}


def abstract(dossier: Dossier) -> list[Block]:
    papers = dossier.papers
    if not papers:
        return []
    sentences = [
        f"We replicate {counted(len(papers), 'paper')} on testing for a unit root or for "
        "stationarity, with new code, and compare each number printed as a result with our own.",
        _numbers(dossier),
        _causes([score for paper in papers for score in dossier.scores_of(paper)]),
        _conclusions(papers),
        "With so few replications, noise may decide some verdicts." * dossier.quick,
    ]
    if counts := verdicts.standing(verdicts.robustness_tables(*papers)):
        sentences.append(
            f"We put {counted(counts.total(), 'test decision')} of the applications to a bootstrap "
            "and, where we can, to a longer sample or another lag rule: "
            f"{verdicts.how_far_they_stand(counts)}."
        )
    sentences += [paper.account.summary for paper in papers]
    return [Paragraph([" ".join(filter(None, sentences))])]


def verdict_lines(dossier: Dossier) -> list[Block]:
    """A study on its own needs no line, unless it is scored."""
    if len(dossier.chapters) == 1 and not dossier.scored:
        return []
    return [
        Items(
            [
                Item(Phrase(chapter.name, "bold", chapter.id), [_line(dossier, chapter)])
                for chapter in dossier.chapters
            ]
        )
    ]


def plotted(dossier: Dossier) -> dict[str, list[Score]]:
    """Return the picture's panels: one for each paper, and one that the studies share."""
    studies = [chapter for chapter in dossier.scored if not chapter.is_paper]
    panels: dict[str, list[Score]] = {}
    for chapter in dossier.scored:
        name = "Studies" if chapter in studies and studies[1:] else chapter.name
        for score in dossier.scores_of(chapter):
            if score.computed is not None and score.number is not None:
                panels.setdefault(name, []).append(score)
    return panels


def picture(dossier: Dossier) -> list[Block]:
    if not (panels := plotted(dossier)):
        return []
    tallies = {name: Tally.of(scores) for name, scores in panels.items()}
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


def scoring(dossier: Dossier) -> list[Section]:
    if not dossier.scored:
        return []
    inferred = any(s.basis != "stated" for c in dossier.scored for s in dossier.scores_of(c))
    rule = f"{RULE} {BASES}" if inferred else RULE
    if dossier.quick:
        rule += " This run has fewer replications than the papers, and so more lenient margins."
    reading = (
        "A conclusion holds or fails by a check on our numbers, and depends if it holds under one "
        "reasonable reading and fails under another. Unless its text says otherwise, a simulated "
        "value misses a bound only if it does so beyond noise, which is by more than three "
        "standard errors. Tables and figures keep their paper's "
        "numbers; those numbered S1, S2 and so on are ours, or gather numbers from a paper's text."
    )
    headline = dossier.headline(*dossier.scored)
    summary = Display(
        anchor="all-scores",
        label="Table I",
        title="Printed numbers that are reproduced",
        grid=lay_out(_score_table(dossier), []),
        notes=["Fitted numbers are among the reproduced."] * inferred
        + ["A number that was not run lacks data."] * bool(headline.overall.not_run),
    )
    text = prose(f"{rule}\n\n{reading}" if dossier.papers else rule, {})
    return [Section("how-we-score", "How we score", [*text, summary])]


def _line(dossier: Dossier, chapter: Findings) -> str:
    if chapter.is_paper:
        return verdicts.in_a_line(chapter)
    tally = dossier.tally(chapter)
    score = f"Printed numbers reproduced: {tally}." if tally.total else ""
    tables = counted(sum(isinstance(each, Table) for each in chapter.exhibits), "table")
    return score or (chapter.title if chapter.title != chapter.name else f"{tables.capitalize()}.")


def _numbers(dossier: Dossier) -> str:
    headline = dossier.headline(*dossier.papers)
    overall, kinds = headline.overall, {"simulations": headline.simulated, "data": headline.data}
    split = [f"{t.reproduced:,} of {t.total:,} from {kind}" for kind, t in kinds.items() if t.total]
    text = f"Of {overall.total:,} numbers we reproduce {overall.reproduced:,}: {listed(split)}."
    if overall.fitted:
        text += (
            f" For {overall.fitted:,} of them agreement proves little, as they helped to infer a "
            "choice that the paper leaves out or states otherwise."
        )
    if overall.not_run:
        text += f" For lack of data, {overall.not_run:,} could not be computed."
    if dossier.quick:
        text += " This is a quick run, whose wider margins flatter the count."
    return text


def _causes(scores: list[Score]) -> str:
    reasons = Counter(score.reason for score in scores if score.verdict == "differs")
    if not reasons:
        return ""
    traced = [f"{reasons[key]:,} to {cause}" for key, cause in _CAUSES.items() if reasons[key]]
    parts = [f"put {listed(traced)}"] if traced else []
    parts += [f"cannot explain {reasons['unexplained']:,}"] * bool(reasons["unexplained"])
    differ = "differs" if reasons.total() == 1 else "differ"
    return f"Of the {reasons.total():,} that {differ}, we {', and '.join(parts)}."


def _conclusions(papers: list[Findings]) -> str:
    claims = [claim for paper in papers for claim in paper.claims]
    counts = Counter[str](claim.verdict for claim in claims)
    verbs = {"holds": "hold{}", "depends": "depend{} on the reading", "fails": "fail{}"}
    parts = [f"{n} {verb.format('s' * (n == 1))}" for k, verb in verbs.items() if (n := counts[k])]
    if excused := sum(claim.verdict == "fails" and claim.other_data for claim in claims):
        parts[-1] += f" ({excused} of these on other data than the paper's, which cannot refute it)"
    if counts["not_run"]:
        parts.append(f"{counts['not_run']} could not be checked")
    return f"Of {counted(len(claims), 'conclusion')}, {listed(parts)}." if claims else ""


def _score_table(dossier: Dossier) -> Table:
    groups = {chapter.name: [chapter] for chapter in dossier.scored}
    if dossier.papers[1:]:
        groups["All papers"] = dossier.papers
    headlines = [dossier.headline(*group) for group in groups.values()]

    def value(group: str, kind: str, count: str) -> Cell | None:
        tally = getattr(headlines[int(group)], kind)
        return Cell(0.0, text=f"{getattr(tally, count):,}") if tally.total else None

    def columns(kind: str, title: str) -> list[Heading]:
        tallies = [getattr(headline, kind) for headline in headlines]
        counts = {"total": "Printed", "reproduced": "Reproduced", "fitted": "Fitted"}
        counts |= {"differs": "Differ", "not_run": "Not run"}
        for rare in ("fitted", "not_run"):
            if not any(getattr(tally, rare) for tally in tallies):
                del counts[rare]
        shown = any(tally.total for tally in tallies)
        return cross(axis("kind", {kind: title}), axis("count", counts)) if shown else []

    return table(
        "summary",
        "",
        "",
        stub=[""],
        rows=[Heading(f"group={k}", (name,)) for k, name in enumerate(groups)],
        columns=columns("simulated", "From simulations") + columns("data", "From data"),
        value=value,
        digits=0,
    )
