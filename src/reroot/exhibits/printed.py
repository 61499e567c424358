"""What a paper prints, how we came by the specification behind it, and why ours may differ."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from reroot.exhibits.tables import Choice, Exhibit, extended_name, matches

Basis = Literal["stated", "fitted", "held_out"]
Reason = Literal["misprint", "data", "unstated", "approximation", "unexplained"]
AnyExhibit = TypeVar("AnyExhibit", bound=Exhibit)


@dataclass(frozen=True)
class Printed:
    """The value printed for a cell, as typed, since its digits give the rounding.

    It may also be a bound such as "<0.001", or a date. `replications` counts the draws of the
    paper's simulation or bootstrap. The stars are scored if the `levels` of their tests are given.
    """

    exhibit: str
    row: str
    column: str
    value: str
    stars: str = ""
    replications: int | None = None
    levels: tuple[float, ...] = ()


@dataclass(frozen=True)
class Inference:
    """A choice that was inferred from the paper's numbers, and the cells that rest on it.

    They are `fitted` if they helped to infer it, so that their agreement proves little, and
    `held_out` if other cells did. Each of the exhibits gets `text` as a note.
    """

    basis: Literal["fitted", "held_out"]
    exhibits: tuple[str, ...]
    text: str
    where: Mapping[str, Choice] = field(default_factory=dict)

    def covers(self, exhibit: str, row: str, column: str) -> bool:
        return exhibit in self.exhibits and matches(row, column, self.where)


@dataclass(frozen=True)
class Explanation:
    """Why the cells of some exhibits, at some coordinates, may differ from the printed ones."""

    reason: Reason
    exhibits: tuple[str, ...]
    text: str
    where: Mapping[str, Choice] = field(default_factory=dict)

    def covers(self, exhibit: str, row: str, column: str) -> bool:
        return exhibit in self.exhibits and matches(row, column, self.where)


def marked(exhibit: AnyExhibit, inferences: Iterable[Inference]) -> AnyExhibit:
    """Return the exhibit with a note of each inferred choice that it rests on."""
    notes = [
        inference.text
        for inference in inferences
        if any(exhibit.name in (name, extended_name(name)) for name in inference.exhibits)
    ]
    return replace(exhibit, notes=tuple(dict.fromkeys([*exhibit.notes, *filter(None, notes)])))
