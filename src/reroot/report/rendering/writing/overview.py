"""What the report says of the papers together: abstract, introduction, verdicts and conclusion."""

from reroot.exhibits.account import passages
from reroot.exhibits.findings import Findings
from reroot.report.facts import RunFacts
from reroot.report.naming import counted_in_words
from reroot.report.rendering.document import Block, Paragraph, Phrase, Section
from reroot.report.rendering.writing import verdicts
from reroot.report.rendering.writing.chapter import prose
from reroot.report.scoring.tally import Tally
from reroot.wording import listed

_BACKGROUND = """
A series has a unit root if shocks to it last for ever, as in a random walk. It is stationary if
they fade, so that it returns to a mean or a trend. The difference decides whether a recession
leaves a lasting loss, and which regressions can be trusted. A test has the right size if it rejects
a true hypothesis as seldom as it promises, usually 5% of the time. Its power is how often it
rejects a false one. The standard test of a unit root, by Dickey and Fuller (1979), has little power
when shocks fade slowly. Each paper replicated here looks for more power, from related series or
from more frequent observations.
"""
_METHOD = """
We wrote each test anew from the paper's text, and ran its simulations and its applications again.
We then asked two questions. Do our numbers agree with the printed ones? And do the paper's claims
follow from our numbers? The first can fail while the second holds, as when the data have been
revised since the paper was written.
"""
_CITED = (
    "Dickey, D. A. and W. A. Fuller (1979). Distribution of the estimators for autoregressive time "
    "series with a unit root. Journal of the American Statistical Association 74, 427-431."
)


def abstract(facts: RunFacts) -> list[Block]:
    papers = facts.papers
    if not papers:
        return []
    claims = [claim for paper in papers for claim in paper.claims]
    holding = sum(claim.verdict == "holds" for claim in claims)
    sentences = [
        f"We replicate {counted_in_words(len(papers), 'paper')} on tests of whether a time "
        "series has a unit root, so that shocks to it last for ever, or is stationary, so that "
        "they fade.",
        *(paper.account.summary for paper in papers),
        f"In all, {holding} of the {len(claims)} claims hold as they are stated." if claims else "",
        _shares(facts.tally(*papers)),
    ]
    if facts.quick:
        sentences.append(
            "This is a quick run, with few replications. Its wider margins flatter the share "
            "of numbers reproduced, and leave more claims too close to call."
        )
    return [Paragraph([" ".join(filter(None, sentences))])]


def introduction() -> Section:
    return Section("the-introduction", "Introduction", prose(f"{_BACKGROUND}\n{_METHOD}", {}))


def verdict(facts: RunFacts, paper: Findings) -> Paragraph:
    """Say what a paper proposes, how far its numbers reproduce, and which conclusions hold."""
    account = paper.account
    sentences = [
        account.proposal,
        _reproduced(facts.tally(paper)),
        account.outcome,
        verdicts.counted_claims(paper.claims),
    ]
    name = Phrase(f"{paper.name}.", "bold", target=paper.id)
    return Paragraph([name, " " + " ".join(filter(None, sentences))])


def conclusion(facts: RunFacts) -> Section:
    advice = [paper.account.advice for paper in facts.papers]
    text = "\n\n".join([*advice, _decisions(facts), _replicators(facts)])
    return Section("the-conclusion", "Conclusion", prose(text, {}))


def references(facts: RunFacts) -> Section:
    works = {_CITED}
    for paper in facts.papers:
        works.update(passage.text for passage in passages(paper.account.references))
    return Section(
        "the-references", "References", [Paragraph([w], small=True) for w in sorted(works)]
    )


def _shares(overall: Tally) -> str:
    kinds = {"from simulations": overall.simulated, "from data": overall.from_data}
    shares = [
        f"{tally.reproduced / tally.computed:.0%} of the printed numbers {kind}"
        for kind, tally in kinds.items()
        if tally.computed
    ]
    sentences = []
    if shares:
        sentences.append(f"With new code we reproduce {listed(shares)}.")
    if overall.fitted:
        sentences.append(
            f"For {overall.fitted / overall.reproduced:.0%} of the numbers reproduced, agreement "
            "proves little, because we used them to infer details that a paper leaves out or "
            "states otherwise."
        )
    if overall.not_run:
        sentences.append(f"For lack of data, {overall.not_run:,} numbers could not be computed.")
    return " ".join(sentences)


def _reproduced(overall: Tally) -> str:
    def share(tally: Tally) -> str:
        if tally.reproduced == tally.total:
            return f"all {tally.total:,}"
        return f"{tally.reproduced:,} of the {tally.total:,}"

    kinds = {"simulated numbers": overall.simulated, "numbers from data": overall.from_data}
    parts = [f"{share(tally)} {kind}" for kind, tally in kinds.items() if tally.computed]
    if not parts:
        return ""
    lacking = overall.not_run
    return f"We reproduce {listed(parts)}" + (f"; {lacking:,} more lack data." if lacking else ".")


def _decisions(facts: RunFacts) -> str:
    if not (counts := verdicts.standing(verdicts.robustness_tables(*facts.papers))):
        return ""
    text = (
        f"We tested {counted_in_words(counts.total(), 'decision')} of the papers' applications "
        "again, with a bootstrap and, where we could, with a longer sample or another lag rule. "
        f"Of these, {verdicts.how_far_they_stand(counts)}."
    )
    if counts["yes"] < counts.total():
        text += " A result that matters should be put to the same checks before it is reported."
    return text


def _replicators(facts: RunFacts) -> str:
    reasons = facts.tally(*facts.papers).reasons
    if not reasons["data"]:
        return ""
    return (
        f"We trace {reasons['data']:,} of the numbers that differ to data that are not the "
        "papers' own. Official series are revised, and old editions are hard to find, so authors "
        "should keep the data that they test."
    )
