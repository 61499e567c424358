"""A paper's conclusion, the check of it against our numbers, and the verdict."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from reroot.exhibits.figures import Figure
from reroot.exhibits.margins import Estimates
from reroot.exhibits.tables import Cell, Choice, Table, matches, signed

Holds = bool | np.bool_ | Literal["depends"]
Outcome = tuple[Holds, str]  # and the evidence, in a sentence or two

_MISSING = "The data are missing."
_SUBSTITUTE = "The data are a substitute for the paper's."
_NO_REFUTATION = (
    "The data are a substitute, so this does not refute what the paper found on its own."
)
_FEWER = "This run has fewer replications than the paper, so noise may decide the verdict."


class NotComputed(LookupError):
    """A claim asked for cells that were not run."""


@dataclass(frozen=True)
class Computed:
    """A chapter's numbers, as a claim sees them. `consulted` gathers the exhibits that it reads."""

    exhibits: Mapping[str, Table | Figure]
    consulted: dict[str, Table | Figure] = field(default_factory=dict)

    def cells(self, name: str, **where: Choice) -> list[Cell]:
        """Return the cells at the given coordinates, in the table's order."""
        table = self._consult(name)
        assert isinstance(table, Table)
        cells = [cell for cell in table.cells if matches(cell.row, cell.column, where)]
        if table.not_run or not cells:
            raise NotComputed(name)
        return cells

    def has(self, name: str, **where: Choice) -> bool:
        try:
            return bool(self.cells(name, **where))
        except NotComputed:
            return False

    def cell(self, name: str, **where: Choice) -> Cell:
        (only,) = self.cells(name, **where)
        return only

    def values(self, name: str, **where: Choice) -> np.ndarray:
        return np.array([cell.value for cell in self.cells(name, **where)])

    def errors(self, name: str, **where: Choice) -> np.ndarray:
        return np.array([cell.se for cell in self.cells(name, **where)])

    def estimates(self, name: str, **where: Choice) -> Estimates:
        return Estimates(self.values(name, **where), self.errors(name, **where))

    def pvalue(self, name: str, **where: Choice) -> float:
        (only,) = self.pvalues(name, **where)
        return float(only)

    def pvalues(self, name: str, **where: Choice) -> np.ndarray:
        return np.array([c.pvalue for c in self.cells(name, **where) if c.pvalue is not None])

    def figure(self, name: str) -> Figure:
        figure = self._consult(name)
        assert isinstance(figure, Figure)
        return figure

    def curve(self, name: str, label: str, plot: str = "") -> Estimates:
        """Return a simulated figure's curve, by its label and the title of its plot."""
        (found,) = (
            curve
            for each in self.figure(name).plots
            for curve in each.curves
            if (each.title, curve.label) == (plot, label)
        )
        return Estimates(np.array(found.y), np.array(found.se))

    def curves(self, name: str) -> np.ndarray:
        """Return a simulated figure's values, as (plots, curves, points)."""
        return np.array([[curve.y for curve in plot.curves] for plot in self.figure(name).plots])

    def _consult(self, name: str) -> Table | Figure:
        return self.consulted.setdefault(name, self.exhibits[name])


@dataclass(frozen=True)
class Claim:
    """`source` cites the paper's section, and `caveat` is what to bear in mind at any verdict.

    Related claims share a `topic`, a phrase such as "mean reversion in the yen". It rests on
    `other_data` at any vintage if no copy of the paper's own is known.
    """

    name: str
    statement: str
    check: Callable[[Computed], Outcome]
    source: str = ""
    caveat: str = ""
    topic: str = ""
    other_data: bool = False


@dataclass(frozen=True)
class Verdict:
    """`exhibits` names those that the check read."""

    name: str
    statement: str
    verdict: Literal["holds", "depends", "fails", "not_run"]
    evidence: str
    source: str = ""
    caveat: str = ""
    topic: str = ""
    exhibits: tuple[str, ...] = ()
    other_data: bool = False


def under_readings(*readings: bool | np.bool_) -> Holds:
    """Return "depends" if a claim holds under one reasonable reading and fails under another."""
    return "depends" if any(readings) and not all(readings) else all(readings)


def judge(
    claim: Claim,
    exhibits: Collection[Table | Figure],
    substitutes: Collection[str] = (),
    fewer: bool = False,
) -> Verdict:
    """Check a claim. It gets a caveat if it rests on `substitutes`, or on `fewer` replications."""
    ours = Computed({exhibit.name: exhibit for exhibit in exhibits})
    unchecked = Verdict(
        claim.name, claim.statement, "not_run", _MISSING, source=claim.source, topic=claim.topic
    )
    try:
        holds, evidence = claim.check(ours)
    except NotComputed:
        return replace(unchecked, exhibits=tuple(ours.consulted))

    verdict = holds if isinstance(holds, str) else "holds" if holds else "fails"
    caveats = [claim.caveat]
    substituted = any(s in substitutes for each in ours.consulted.values() for s in each.series)
    if substituted:
        caveats.append(_SUBSTITUTE if verdict == "holds" else _NO_REFUTATION)
    if fewer and any(not each.panels for each in ours.consulted.values()):
        caveats.append(_FEWER)
    return replace(
        unchecked,
        verdict=verdict,
        evidence=signed(evidence),
        caveat=" ".join(filter(None, caveats)),
        exhibits=tuple(ours.consulted),
        other_data=substituted or claim.other_data,
    )
