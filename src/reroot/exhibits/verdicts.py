"""The verdict on a claim, the reason for it, and the words in which both are counted."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

Because = Literal[
    "wording", "unstated_choice", "other_data", "robustness", "too_close", "contradicted"
]


@dataclass(frozen=True)
class Verdict:
    """The verdict on one claim. `exhibits` names those that its check read.

    `because` is empty if the claim holds, and in findings stored before version 0.2.
    """

    name: str
    statement: str
    verdict: Literal["holds", "depends", "fails", "not_run"]
    evidence: str
    source: str = ""
    caveat: str = ""
    topic: str = ""
    exhibits: tuple[str, ...] = ()
    other_data: bool = False
    because: Because | Literal[""] = ""

    @property
    def standing(self) -> str:
        """The verdict with its reason, such as "depends:wording". It is a key of STANDINGS."""
        plain = self.verdict == "not_run" or not self.because
        return self.verdict if plain else f"{self.verdict}:{self.because}"


class Words(NamedTuple):
    """What is said of one claim, and of several."""

    one: str
    several: str


# From the best outcome to the worst. A bare "depends" or "fails" is from an earlier release.
STANDINGS = {
    "holds": Words("holds", "hold"),
    "depends:wording": Words("holds only in a narrower form", "hold only in a narrower form"),
    "depends:too_close": Words("is too close to call", "are too close to call"),
    "not_run": Words("was not checked for lack of data", "were not checked for lack of data"),
    "depends:other_data": Words("cannot be judged on our data", "cannot be judged on our data"),
    "depends": Words("depends on the reading", "depend on the reading"),
    "depends:robustness": Words(
        "is weakened by our further checks", "are weakened by our further checks"
    ),
    "depends:unstated_choice": Words(
        "depends on a choice that the paper does not state",
        "depend on a choice that the paper does not state",
    ),
    "fails:other_data": Words(
        "fails on data that are not the paper's", "fail on data that are not the paper's"
    ),
    "fails:unstated_choice": Words(
        "fails under a choice that we had to infer", "fail under a choice that we had to infer"
    ),
    "fails": Words("fails", "fail"),
    "fails:contradicted": Words("fails outright", "fail outright"),
}


def standings(verdicts: Iterable[Verdict]) -> Counter[str]:
    return Counter(verdict.standing for verdict in verdicts)


def counts_in_words(counts: Mapping[str, int]) -> list[str]:
    """Return a phrase such as "2 fail outright" for each standing that occurs, the best first."""
    return [
        f"{count} {words.one if count == 1 else words.several}"
        for standing, words in STANDINGS.items()
        if (count := counts.get(standing))
    ]
