"""The kinds of doubt about a result, in order of importance, and how checks are run."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from reroot.errors import Message

_OF_LAGS = ("lags", "x_lags", "weights", "criterion", "bandwidth")
_OF_ERRORS = ("fit", "skewness", "variance", "moving_average", *_OF_LAGS)
_OF_SHAPE = ("shift", "dating", "start", "seed", *_OF_ERRORS)

# The doubt that matters most comes first. Each lists the later ones that it can cause. Those are
# not reported with it, since its remedy comes first and often removes them.
DOUBTS: dict[str, tuple[str, ...]] = {
    "untested": (),
    "explosive": ("episode", "seasons", "trend", "rejection", "approximation", *_OF_SHAPE),
    "episode": ("feedback", *_OF_SHAPE),
    "spacing": (),
    "covariate": ("feedback", "x_lags", "weights"),
    "seasons": ("moving_average", "seed", *_OF_LAGS),
    "trend": ("shift", "start", "criterion", "seed"),
    "shift": ("fit", "skewness", "variance", "start", "criterion"),
    "bridge": (),
    "feedback": (),
    "fit": (),
    "dating": (),
    "moving_average": ("lags", "criterion"),
    "start": (),
    "skewness": (),
    "rejection": (),
    "variance": (),
    "approximation": (),
    "lags": (),
    "x_lags": (),
    "weights": (),
    "criterion": (),
    "bandwidth": (),
    "seed": (),
}
_RANKS = {doubt: rank for rank, doubt in enumerate(DOUBTS)}


class Caution(Message):
    """The text of a warning: a `finding`, which is fit for a table's note, and its `remedy`.

    `doubt` says in a word which kind it is. `Checks.warnings` fills that in.
    """

    finding: str
    remedy: str
    doubt: str = ""

    def __new__(cls, finding: str, remedy: str = "") -> Self:
        caution = super().__new__(cls, finding, " " if remedy else "", remedy)
        caution.finding, caution.remedy = finding, remedy
        return caution


# A check is a generator, so it does no work until its warnings are asked for.
Check = Iterable[Caution]


class Checks:
    """The checks of one result, by the doubt that each can raise."""

    def __init__(self, **by_doubt: Check) -> None:
        self.by_doubt = by_doubt

    def plus(self, **checks: Check) -> "Checks":
        """Add a method's own checks. They replace the family's checks of the same doubts."""
        return Checks(**(self.by_doubt | checks))

    def without(self, **reasons: str) -> "Checks":
        """Leave out some of the family's checks. The method must give its reason for each."""
        kept = dict(self.by_doubt)
        for doubt in reasons:
            del kept[doubt]
        return Checks(**kept)

    @cached_property  # a generator runs only once
    def warnings(self) -> tuple[Caution, ...]:
        """The warnings, most important first, without those that another explains."""
        found: list[Caution] = []
        explained: set[str] = set()
        for doubt in sorted(self.by_doubt, key=_RANKS.__getitem__):
            if doubt in explained:
                continue
            for caution in self.by_doubt[doubt]:
                caution.doubt = doubt
                found.append(caution)
                explained.update(DOUBTS[doubt])
        return tuple(found)
