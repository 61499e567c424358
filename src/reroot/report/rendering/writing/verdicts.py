"""Verdicts in words: a paper's claims, their count, and how far its decisions stand."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table, coordinates
from reroot.exhibits.verdicts import STANDINGS, Verdict, counts_in_words, standings
from reroot.report.rendering.document import Block, Display, Item, Items, Paragraph, Phrase, Text
from reroot.wording import capitalised, listed

WORDS = {"holds": "Holds", "depends": "Depends", "fails": "Fails", "not_run": "Not run"}


def counted_claims(claims: Sequence[Verdict]) -> str:
    """Count the claims in a sentence, by their verdicts and the reasons for them."""
    if not claims:
        return ""
    return f"Of {len(claims)} claims, {listed(counts_in_words(standings(claims)))}."


def conclusions(chapter: Findings, displays: Mapping[str, Display]) -> list[Block]:
    """List each conclusion with its evidence. A caveat that several share is said once."""
    sharing = defaultdict(list)
    for number, claim in enumerate(chapter.claims, 1):
        sharing[claim.caveat].append(str(number))
    shared = {caveat: numbers for caveat, numbers in sharing.items() if caveat and numbers[1:]}

    items = []
    for number, claim in enumerate(chapter.claims, 1):
        text: Text = [f"{number}. {claim.statement} "]
        if claim.source:
            text.append(Phrase(f"[{capitalised(claim.source)}] ", "soft"))
        if claim.because and claim.verdict != "not_run":
            text.append(Phrase(f"This claim {STANDINGS[claim.standing].one}. ", "italic"))
        caveat = "" if claim.caveat in shared else claim.caveat
        text.append(Phrase(" ".join(filter(None, [claim.evidence, caveat])), "soft"))
        if claim.exhibits:
            text += [
                Phrase(" See ", "soft"),
                *links(displays[name] for name in claim.exhibits),
                ".",
            ]
        items.append(Item(Phrase(WORDS[claim.verdict], claim.verdict), text))
    caveats = [f"On claims {listed(numbers)}: {caveat}" for caveat, numbers in shared.items()]
    return [Items(items), *(Paragraph([caveat], small=True) for caveat in caveats)]


def standing(tables: Iterable[Table]) -> Counter[str]:
    """Count the decisions of robustness tables by the word in their column "Stands"."""
    return Counter(
        cell.text
        for table in tables
        for cell in table.cells
        if coordinates(cell.column).get("variant") == "stands"
    )


def robustness_tables(*chapters: Findings) -> list[Table]:
    exhibits = (exhibit for chapter in chapters for exhibit in chapter.exhibits)
    return [each for each in exhibits if isinstance(each, Table) and each.role == "robustness"]


def how_far_they_stand(counts: Counter[str]) -> str:
    """Return a clause such as "3 are borne out by all our p-values and 1 by none of them"."""
    shares = {"yes": "all", "in part": "only some", "no": "none"}
    parts: list[str] = []
    for key, share in shares.items():
        if counts[key] and parts:
            parts.append(f"{counts[key]} by {share} of them")
        elif counts[key]:
            parts.append(f"{_are(counts[key])} borne out by {share} of our p-values")
    clauses = [listed(parts)] if parts else []
    if counts["too close"]:
        clauses.append(f"{_are(counts['too close'])} too close to call")
    return "; ".join(clauses)


def _are(count: int) -> str:
    return "1 is" if count == 1 else f"{count} are"


def links(displays: Iterable[Display]) -> Text:
    """Refer to exhibits, as in "Table 1, Table 2 and Figure 3"."""
    *others, last = (Phrase(display.label, target=display.anchor) for display in displays)
    between: Text = [part for phrase in others for part in (phrase, ", ")]
    return [*between[:-1], " and ", last] if others else [last]
