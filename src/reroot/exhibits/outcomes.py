"""Tell in whole sentences how a paper's main conclusions fared."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from reroot.exhibits.verdicts import STANDINGS, Verdict

# Each takes the topics of one standing, which are clauses, joined by the given word.
_SENTENCES = {
    "holds": ("We confirm {}.", "that"),
    "depends:wording": ("We confirm only in a narrower form {}.", "that"),
    "depends:too_close": ("It is too close to call {}.", "whether"),
    "not_run": ("For lack of data, we could not check {}.", "whether"),
    "depends:other_data": ("Our data are not the paper's, and cannot tell {}.", "whether"),
    "depends:robustness": ("Our further checks weaken the finding {}.", "that"),
    "depends:unstated_choice": ("A choice that the paper does not state decides {}.", "whether"),
    "fails:other_data": ("On our data, which are not the paper's, we do not find {}.", "that"),
    "fails:unstated_choice": ("Under a choice that we had to infer, we do not find {}.", "that"),
    "fails:contradicted": ("Our results contradict the finding {}.", "that"),
}


def outcome(verdicts: Iterable[Verdict], wording: Mapping[tuple[str, str], str]) -> str:
    """Return a paragraph on the topics of the claims. A topic fares as its worst claim does.

    `wording` has fuller sentences for some cases, by the name of that claim and its standing.
    """
    by_topic = defaultdict(list)
    for verdict in verdicts:
        if verdict.topic:
            by_topic[verdict.topic].append(verdict)
    order = list(STANDINGS)
    worst = [max(each, key=lambda v: order.index(v.standing)) for each in by_topic.values()]

    sentences = []
    for standing, (frame, conjunction) in _SENTENCES.items():
        claims = [claim for claim in worst if claim.standing == standing]
        worded = [wording[c.name, standing] for c in claims if (c.name, standing) in wording]
        plain = [f"{conjunction} {c.topic}" for c in claims if (c.name, standing) not in wording]
        if plain:
            sentences.append(frame.format(_joined(plain)))
        sentences += worded
    return " ".join(sentences)


def _joined(clauses: list[str]) -> str:
    """Join clauses by commas, or by semicolons if they have commas of their own."""
    *others, last = clauses
    mark = "; " if any("," in clause for clause in others) else ", "
    return f"{mark.join(others)}{mark}and {last}" if others else last
