"""Simulated numbers with their errors, and what we take a paper's "large" and "small" to mean."""

from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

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
    """A value misses a bound only if it does so by more than three standard errors."""

    value: np.ndarray
    se: np.ndarray

    @classmethod
    def stack(cls, parts: "list[Estimates]") -> "Estimates":
        return cls(np.array([part.value for part in parts]), np.array([part.se for part in parts]))

    def __getitem__(self, index: Any) -> "Estimates":
        return Estimates(self.value[index], self.se[index])

    def __sub__(self, other: "Estimates") -> "Estimates":
        """The error is that of independent draws, and so too wide where shocks are shared."""
        return Estimates(self.value - other.value, np.hypot(self.se, other.se))

    def steps(self) -> "Estimates":
        """Return the changes along the first axis."""
        return self[1:] - self[:-1]

    def mean(self, axis: int | None = None) -> "Estimates":
        """The error is that of values which share their shocks, and so does not shrink."""
        return Estimates(self.value.mean(axis), self.se.mean(axis))

    def count_below(self, bound: float) -> int:
        return int((self.value + _STANDARD_ERRORS * self.se < bound).sum())

    def count_above(self, bound: float) -> int:
        return int((self.value - _STANDARD_ERRORS * self.se > bound).sum())

    def at_least(self, bound: float) -> bool:
        return not self.count_below(bound)

    def at_most(self, bound: float) -> bool:
        return not self.count_above(bound)

    def within(self, low: float, high: float) -> bool:
        return self.at_least(low) and self.at_most(high)

    def span(self, digits: int = 0, unit: str = "") -> str:
        """Return the whole range, as in "3% to 12%"."""
        ends = (f"{end:z.{digits}f}{unit}" for end in (self.value.min(), self.value.max()))
        return " to ".join(dict.fromkeys(ends))
