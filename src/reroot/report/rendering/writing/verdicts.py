"""Verdicts in words: a line for a paper, a list of its conclusions, and how far they stand."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table, coordinates
from reroot.exhibits.verdicts import Verdict
from reroot.report.rendering.document import Block, Display, Item, Items, Paragraph, Phrase, Text
from reroot.report.rendering.naming import listed

WORDS = {"holds": "Holds", "depends": "Depends", "fails": "Fails", "not_run": "Not run"}
_UNCHECKED = "Not checked, for lack of data"
_STANDINGS = ("Confirmed", "Confirmed in part", "Not confirmed", _UNCHECKED)


def in_a_line(chapter: Findings) -> str:
    """Sort the topics of a paper's conclusions by how they fared."""
    by_topic = defaultdict(list)
    for claim in chapter.claims:
        by_topic[claim.topic or "its conclusions"].append(claim)
    topics = defaultdict(list)
    for topic, claims in by_topic.items():
        topics[_standing(claims)].append(topic + _qualification(claims))
    return " ".join(f"{each}: {'; '.join(topics[each])}." for each in _STANDINGS if each in topics)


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
            text.append(Phrase(f"[{claim.source[0].upper()}{claim.source[1:]}] ", "soft"))
        caveat = "" if claim.caveat in shared else claim.caveat
        text.append(Phrase(" ".join(filter(None, [claim.evidence, caveat])), "soft"))
        if claim.exhibits:
            text += [
                Phrase(" See ", "soft"),
                *links(displays[name] for name in claim.exhibits),
                ".",
            ]
        items.append(Item(Phrase(WORDS[claim.verdict], claim.verdict), text))
    caveats = [f"On conclusions {listed(numbers)}: {caveat}" for caveat, numbers in shared.items()]
    return [Items(items), *(Paragraph([caveat], small=True) for caveat in caveats)]


def standing(tables: Iterable[Table]) -> Counter[str]:
    """Count the decisions of robustness tables that stand: "yes", "in part" and "no"."""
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
    parts = {"yes": "all of our p-values", "in part": "some of them", "no": "none"}
    if not counts["yes"]:
        parts["in part"] = "some of our p-values"
    if not counts["yes"] + counts["in part"]:
        parts["no"] = "none of our p-values"
    first, *others = (key for key in parts if counts[key])
    verb = "is" if counts[first] == 1 else "are"
    return listed(
        [f"{counts[first]} {verb} borne out by {parts[first]}"]
        + [f"{counts[key]} by {parts[key]}" for key in others]
    )


def links(displays: Iterable[Display]) -> Text:
    """Refer to exhibits, as in "Table 1, Table 2 and Figure 3"."""
    *others, last = (Phrase(display.label, target=display.anchor) for display in displays)
    between: Text = [part for phrase in others for part in (phrase, ", ")]
    return [*between[:-1], " and ", last] if others else [last]


def _standing(claims: list[Verdict]) -> str:
    verdicts = {claim.verdict for claim in claims}
    if verdicts == {"not_run"}:
        return _UNCHECKED
    if verdicts == {"holds"}:
        return "Confirmed"
    return "Confirmed in part" if verdicts & {"holds", "depends"} else "Not confirmed"


def _qualification(claims: list[Verdict]) -> str:
    unchecked = [claim.verdict == "not_run" for claim in claims]
    if all(unchecked):
        return ""
    if any(unchecked):
        return " (as far as the data go)"
    other = [claim.other_data for claim in claims]
    return " (on other data)" if all(other) else " (some on other data)" * any(other)
