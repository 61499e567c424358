"""Does a finding stand? The paper's decision beside ours, the bootstrap's and a longer sample's."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from reroot.errors import RerootError
from reroot.exhibits import pandemic
from reroot.exhibits.figures import Figure
from reroot.exhibits.margins import Answer, Estimates
from reroot.exhibits.tables import (
    Cell,
    Choice,
    Heading,
    Table,
    axis,
    caption,
    cross,
    extended_name,
    key_of,
    matches,
    probability,
    sample_note,
    table,
)

STAGES, _SEED = (499, 1_999, 9_999, 49_999), 0  # of the bootstrap
TOO_CLOSE = "?"
_MARKS = {Answer.YES: "*", Answer.UNCLEAR: TOO_CLOSE, Answer.NO: ""}
_ALL_DATA: dict[str, Choice] = {"pandemic": (None,)}
_WITHOUT_PANDEMIC: dict[str, Choice] = {"pandemic": pandemic.EXCLUDED}
_ON_ITS_SAMPLE = {"ours": "Ours", "bootstrap": "Bootstrap"}
_ON_EXTENDED_SAMPLE = {
    "extended": "All data",
    "extended_without_pandemic": "No pandemic",
    "until": "Ends in",
}


@dataclass(frozen=True, kw_only=True)
class Decision:
    """One test of an application: whether the paper rejects at `level`, and where ours stands.

    `exhibit` and `where` name the one cell that holds our p-value.
    """

    group: str
    label: str
    paper_rejects: bool
    level: float = 0.05
    exhibit: str
    where: Mapping[str, Choice]
    most_draws: int = STAGES[-1]

    @property
    def place(self) -> dict[str, str]:
        """The exhibit, and the coordinates that its cell has."""
        own = {name: at for name, at in self.where.items() if isinstance(at, str)}
        return {"exhibit": self.exhibit, **own}

    @property
    def key(self) -> str:
        return key_of({**self.place, "level": self.level})


@dataclass(frozen=True)
class Rival:
    """Another reasonable way to run the tests. `where` leads from a decision's cell to its own."""

    label: str
    where: Mapping[str, Choice]


@dataclass(frozen=True)
class Robustness:
    """An application's decisions on one `null`. `panels` gives words for the data behind them.

    ``resample(panels, **decision.place, bootstrap=draws, seed=seed)`` returns the bootstrap's
    p-value for a decision.
    """

    title: str
    null: str
    decisions: tuple[Decision, ...]
    resample: Callable[..., float]
    panels: Mapping[str, str]
    notes: tuple[str, ...] = ()
    rival: Rival | None = None

    def table(
        self, exhibits: Collection[Table | Figure], panels: Mapping[str, pd.DataFrame]
    ) -> Table:
        """Lay the decisions out. Only the bootstrap is computed; `exhibits` hold the rest."""
        tables = {each.name: each for each in exhibits if isinstance(each, Table)}
        refusals: list[str] = []
        resample = partial(self.resample, panels)
        rows = {d.key: _row(d, self.rival, tables, resample, refusals) for d in self.decisions}
        filled = {variant for row in rows.values() for variant in row}
        own = _ON_ITS_SAMPLE | ({"rival": self.rival.label} if self.rival else {})
        extended = {key: label for key, label in _ON_EXTENDED_SAMPLE.items() if key in filled}

        return table(
            "robustness",
            self.title,
            "Robustness",
            stub=["Test", "Level"],
            rows=[Heading(d.key, (d.label, f"{d.level:.0%}"), d.group) for d in self.decisions],
            columns=[
                Heading("variant=paper", ("", "The paper")),
                *cross(caption("p-value on its sample"), axis("variant", own)),
                *cross(caption("On the extended sample"), axis("variant", extended)),
                Heading("variant=stands", ("", "Stands")),
            ],
            value=lambda variant, **place: rows[key_of(place)].get(variant),
            digits=3,
            notes=[
                *sample_note({words: panels.get(name) for name, words in self.panels.items()}),
                *self._how_to_read(filled),
                *self.notes,
                *refusals,
            ],
            panels=self.panels,
            role="robustness",
            null=self.null,
        )

    def _how_to_read(self, variants: set[str]) -> list[str]:
        most = max(decision.most_draws for decision in self.decisions)
        notes = [
            f"* rejects {self.null} at the row's level. A decision stands if all our p-values lead "
            f"to it. The bootstrap starts with {STAGES[0]} draws, and takes up to {most:,} until "
            f"its p-value is three standard errors from the level; {TOO_CLOSE} marks one that is "
            "still too close to call."
        ]
        if "extended" not in variants:
            return [*notes, "The data at hand do not go beyond the paper's sample."]
        notes.append("The extended sample has no bootstrap.")
        if "extended_without_pandemic" in variants:
            notes.append(f"The pandemic is taken to run from {' to '.join(pandemic.WINDOW)}.")
        return notes


def until_clear(test: Callable[..., float], level: float, most: int) -> Cell:
    """Call ``test(bootstrap=draws, seed=seed)`` with ever more draws, until it can decide.

    The cell has a star if the test rejects, and TOO_CLOSE if the draws could not decide.
    """
    for draws in (stage for stage in STAGES if stage <= most):
        pvalue = test(bootstrap=draws, seed=_SEED)
        # The error of a p-value that is truly at the level, which is the case to rule out.
        se = math.sqrt(level * (1 - level) / draws)
        rejects = Estimates(np.array(pvalue), np.array(se)).at_most(level)
        if rejects is not Answer.UNCLEAR:
            break
    return replace(probability(pvalue), se=se, pvalue=pvalue, stars=_MARKS[rejects])


def _row(
    decision: Decision,
    rival: Rival | None,
    tables: Mapping[str, Table],
    resample: Callable[..., float],
    refusals: list[str],
) -> dict[str, Cell]:
    words = {"paper": Cell(0.0, text="rejects" if decision.paper_rejects else "does not reject")}
    own, longer = (tables.get(name) for name in (decision.exhibit, extended_name(decision.exhibit)))
    tests = {
        "ours": _test(own, {**decision.where, **_ALL_DATA}),
        "rival": rival and _test(own, {**decision.where, **_ALL_DATA, **rival.where}),
        "extended": _test(longer, {**decision.where, **_ALL_DATA}),
        "extended_without_pandemic": _test(longer, {**decision.where, **_WITHOUT_PANDEMIC}),
    }
    # These cells hold no `pvalue`, because their decisions are counted where they were computed.
    pvalues = {
        variant: replace(
            probability(cell.pvalue), stars="*" if cell.pvalue <= decision.level else ""
        )
        for variant, cell in tests.items()
        if cell and cell.pvalue is not None
    }
    if "ours" not in pvalues:
        return words
    if extended := tests["extended"]:
        words["until"] = Cell(0.0, text=extended.until[:7])
    try:
        test = partial(resample, **decision.place)
        pvalues["bootstrap"] = until_clear(test, decision.level, decision.most_draws)
    except RerootError as error:
        refusals.append(f"No bootstrap for {decision.group}, {decision.label}: {error}")
    stands = _stands([cell.stars for cell in pvalues.values()], decision.paper_rejects)
    return {**words, **pvalues, "stands": Cell(0.0, text=stands)}


def _stands(marks: list[str], paper_rejects: bool) -> str:
    agree = {(mark == "*") == paper_rejects for mark in marks if mark != TOO_CLOSE}
    if len(agree) == 2:
        return "in part"
    if TOO_CLOSE in marks:
        return "too close"
    return "yes" if agree.pop() else "no"


def _test(source: Table | None, where: Mapping[str, Choice]) -> Cell | None:
    cells = source.cells if source else []
    found = [cell for cell in cells if matches(cell.row, cell.column, where)]
    assert len(found) <= 1, f"{where} names more than one cell"
    return found[0] if found else None
