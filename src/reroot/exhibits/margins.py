"""Simulated numbers with their errors, and what we take a paper's "large" and "small" to mean."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from reroot.exhibits.tables import Cell

LARGE, SMALL = 10, 5  # points of power
ADEQUATE_SIZE = 2.5, 7.5  # per cent, at a nominal 5%: within half of it either way
_STANDARD_ERRORS = 3


class Answer(Enum):
    """Whether a condition is met. It is UNCLEAR if simulation noise could decide that."""

    NO, UNCLEAR, YES = range(3)

    def __bool__(self) -> bool:
        raise TypeError("An answer may be unclear, so join answers with all_of, not with 'and'.")

    def __invert__(self) -> "Answer":
        return Answer(Answer.YES.value - self.value)


Condition = Answer | bool | np.bool_


def all_of(*conditions: Condition) -> Answer:
    """Return NO if any condition fails, or else UNCLEAR if any is unclear, or else YES."""
    answers = [c if isinstance(c, Answer) else Answer.YES if c else Answer.NO for c in conditions]
    return min(answers, key=lambda answer: answer.value)


@dataclass(frozen=True)
class Estimates:
    """Values with their standard errors, which are zero for results from data.

    A comparison with a bound is clear only if the gap is more than three standard errors. Fewer
    draws therefore make an answer unclear, and do not turn it into a firm one.
    """

    value: np.ndarray
    se: np.ndarray

    @classmethod
    def of(cls, cells: Sequence[Cell]) -> "Estimates":
        return cls(np.array([cell.value for cell in cells]), np.array([cell.se for cell in cells]))

    @classmethod
    def stack(cls, parts: "list[Estimates]") -> "Estimates":
        return cls(np.array([part.value for part in parts]), np.array([part.se for part in parts]))

    @classmethod
    def joined(cls, parts: "list[Estimates]") -> "Estimates":
        """Put the parts side by side."""
        return cls(
            np.hstack([part.value for part in parts]), np.hstack([part.se for part in parts])
        )

    def __getitem__(self, index: Any) -> "Estimates":
        return Estimates(self.value[index], self.se[index])

    def __sub__(self, other: "Estimates") -> "Estimates":
        """Return the differences.

        The error is that of independent draws, and so too wide where shocks are shared.
        """
        return Estimates(self.value - other.value, np.hypot(self.se, other.se))

    def __neg__(self) -> "Estimates":
        return Estimates(-self.value, self.se)

    def __abs__(self) -> "Estimates":
        return Estimates(np.abs(self.value), self.se)

    def steps(self) -> "Estimates":
        """Return the changes along the first axis."""
        return self[1:] - self[:-1]

    def mean(self, axis: int | None = None) -> "Estimates":
        """Return the mean.

        The error is that of values which share their shocks, and so does not shrink.
        """
        return Estimates(self.value.mean(axis), self.se.mean(axis))

    def count_below(self, bound: float) -> int:
        """Count the values that are clearly below the bound.

        Among many values one may stray by chance, so the margin grows with their number
        (Bonferroni).
        """
        errors = -ndtri(ndtr(-_STANDARD_ERRORS) / self.value.size)
        return int((self.value + errors * self.se < bound).sum())

    def at_least(self, bound: float) -> Answer:
        """Say whether every value is at the bound or above it."""
        if self.count_below(bound):
            return Answer.NO
        clear = self.value - _STANDARD_ERRORS * self.se >= bound
        return Answer.YES if clear.all() else Answer.UNCLEAR

    def at_most(self, bound: float) -> Answer:
        return (-self).at_least(-bound)

    def within(self, low: float, high: float) -> Answer:
        return all_of(self.at_least(low), self.at_most(high))

    def reaches(self, bound: float) -> Answer:
        """Say whether any value is above the bound."""
        return ~self.at_most(bound)

    def share_above(self, bound: float, share: float) -> Answer:
        """Say whether at least this share of the values is above the bound.

        All values are moved one way at once, which is a harsh test, so two errors are enough.
        """
        noise = 2 * self.se
        if (self.value - noise > bound).mean() >= share:
            return Answer.YES
        return Answer.UNCLEAR if (self.value + noise > bound).mean() >= share else Answer.NO

    def span(self, digits: int = 0, unit: str = "") -> str:
        """Return the whole range, as in "3% to 12%"."""
        ends = (f"{end:z.{digits}f}{unit}" for end in (self.value.min(), self.value.max()))
        return " to ".join(dict.fromkeys(ends))
