"""A paper's conclusion, the check of it against our numbers, and the verdict."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from reroot.exhibits.figures import Figure
from reroot.exhibits.margins import Answer, Condition, Estimates, all_of
from reroot.exhibits.tables import Cell, Choice, NotComputed, Table, coordinates, matches, signed
from reroot.exhibits.verdicts import Because, Verdict


@dataclass(frozen=True)
class Depends:
    """What a check returns for a claim that neither holds nor fails."""

    because: Because


Outcome = tuple[Condition | Depends, str]  # and the evidence, in a sentence or two
Names = str | tuple[str, ...]

_MISSING = "The data are missing."
_SUBSTITUTE = "The data are a substitute for the paper's."
_NO_REFUTATION = (
    "The data are a substitute, so this does not refute what the paper found on its own."
)
_FEWER = "This run has fewer replications than a full one, which may be able to decide."


@dataclass(frozen=True)
class Computed:
    """A chapter's numbers, for its claims and its prose. Only the prose gets the `verdicts`.

    `consulted` gathers the exhibits that were read.
    """

    exhibits: Mapping[str, Table | Figure]
    verdicts: Collection[Verdict] = ()
    consulted: dict[str, Table | Figure] = field(default_factory=dict)

    def standing(self, claim: str) -> str:
        """Return a claim's verdict with its reason, such as "depends:wording"."""
        return next((each.standing for each in self.verdicts if each.name == claim), "not_run")

    def holds(self, *claims: str) -> bool:
        return all(self.standing(claim) == "holds" for claim in claims)

    def cells(self, tables: Names, **where: Choice) -> list[Cell]:
        """Return the cells at the given coordinates, in the order of the tables and their rows."""
        found = []
        for name in [tables] if isinstance(tables, str) else tables:
            table = self._consult(name)
            assert isinstance(table, Table)
            cells = [cell for cell in table.cells if matches(cell.row, cell.column, where)]
            if table.not_run or not cells:
                raise NotComputed(name)
            found += cells
        return found

    def has(self, name: str) -> bool:
        try:
            return bool(self.cells(name))
        except NotComputed:
            return False

    def value(self, name: str, **where: Choice) -> float:
        (only,) = self.cells(name, **where)
        return only.value

    def values(self, name: str, **where: Choice) -> np.ndarray:
        return self.estimates(name, **where).value

    def estimates(self, tables: Names, **where: Choice) -> Estimates:
        return Estimates.of(self.cells(tables, **where))

    def estimates_by(self, coordinate: str, tables: Names, **where: Choice) -> Estimates:
        """Return the estimates with a row for each value of one coordinate."""
        rows = defaultdict(list)
        for cell in self.cells(tables, **where):
            rows[coordinates(cell.row, cell.column)[coordinate]].append(cell)
        return Estimates.stack([Estimates.of(row) for row in rows.values()])

    def pvalue(self, name: str, **where: Choice) -> float:
        (only,) = self.pvalues(name, **where)
        return float(only)

    def pvalues(self, name: str, **where: Choice) -> np.ndarray:
        return np.array([c.pvalue for c in self.cells(name, **where) if c.pvalue is not None])

    def figure(self, name: str) -> Figure:
        figure = self._consult(name)
        assert isinstance(figure, Figure)
        return figure

    def curves(self, name: str, label: str = "", plot: str = "") -> Estimates:
        """Return a row for each curve of a simulated figure, or for those of one label or plot."""
        found = [
            Estimates(np.array(curve.y), np.array(curve.se))
            for each in self.figure(name).plots
            for curve in each.curves
            if plot in ("", each.title) and label in ("", curve.label)
        ]
        assert found, f"{name} has no such curve"
        return Estimates.stack(found)

    def _consult(self, name: str) -> Table | Figure:
        return self.consulted.setdefault(name, self.exhibits[name])


Check = Callable[[Computed], Outcome]


@dataclass(frozen=True)
class Claim:
    """A conclusion of a paper, with the function that checks it on our numbers.

    `source` cites the paper's section, and `caveat` is what to bear in mind at any verdict. The
    claims behind one of the paper's main conclusions share a `topic`, a clause that can follow
    "that" or "whether". A claim rests on `other_data` at any vintage if no copy of the paper's own
    is known. A failure is put down to other data if it rests on them, and otherwise contradicts
    the paper, unless `fails_because` gives the reason.
    """

    name: str
    statement: str
    check: Check
    source: str = ""
    caveat: str = ""
    topic: str = ""
    other_data: bool = False
    fails_because: Literal["contradicted", "unstated_choice"] | None = None


class Claims(list[Claim]):
    """A paper's claims, in the order in which the report gives them."""

    def add(self, statement: str, **about: Any) -> Callable[[Check], None]:
        """Decorate a check with the claim that it checks. The function's name is the claim's."""
        return lambda check: self.append(Claim(check.__name__, statement, check, **about))


def under_readings(*readings: Condition, because: Because) -> Answer | Depends:
    """Join the reasonable readings of a claim. It depends if one holds and another fails."""
    answers = {all_of(reading) for reading in readings}
    if {Answer.YES, Answer.NO} <= answers:
        return Depends(because)
    return Answer.UNCLEAR if Answer.UNCLEAR in answers else answers.pop()


def judge(
    claim: Claim,
    exhibits: Collection[Table | Figure],
    substitutes: Collection[str] = (),
    fewer: bool = False,
) -> Verdict:
    """Check a claim. `substitutes` are series, and `fewer` marks a run with few replications."""
    ours = Computed({exhibit.name: exhibit for exhibit in exhibits})
    about = Verdict(
        claim.name, claim.statement, "not_run", _MISSING, source=claim.source, topic=claim.topic
    )
    try:
        found, evidence = claim.check(ours)
    except NotComputed:
        return replace(about, exhibits=tuple(ours.consulted), because="other_data")

    substituted = any(s in substitutes for each in ours.consulted.values() for s in each.series)
    other_data = substituted or claim.other_data
    about = replace(
        about, evidence=signed(evidence), exhibits=tuple(ours.consulted), other_data=other_data
    )
    # The errors of a few draws are uncertain themselves, so such a run refutes nothing.
    too_few = fewer and any(not each.panels for each in ours.consulted.values())
    if isinstance(found, Depends):
        verdict = replace(about, verdict="depends", because=found.because)
    elif all_of(found) is Answer.UNCLEAR or (too_few and all_of(found) is Answer.NO):
        verdict = replace(about, verdict="depends", because="too_close")
    elif all_of(found) is Answer.YES:
        verdict = replace(about, verdict="holds")
    else:
        usual: Because = "other_data" if other_data else "contradicted"
        verdict = replace(about, verdict="fails", because=claim.fails_because or usual)

    caveats = [claim.caveat]
    if substituted:
        caveats.append(_NO_REFUTATION if verdict.standing == "fails:other_data" else _SUBSTITUTE)
    if too_few and verdict.because == "too_close":
        caveats.append(_FEWER)
    return replace(verdict, caveat=" ".join(filter(None, caveats)))
