"""Does a finding stand? The paper's decision beside ours, the bootstrap's and a longer sample's."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from reroot.errors import RerootError
from reroot.exhibits.figures import Figure
from reroot.exhibits.tables import (
    Cell,
    Choice,
    Heading,
    Table,
    Value,
    axis,
    caption,
    cross,
    extended_name,
    matches,
    probability,
    table,
)

NAME = "robustness"
DRAWS, SEED = 499, 0
_VARIANTS = {"ours": "Ours", "bootstrap": "Bootstrap", "extended": "Extended"}


@dataclass(frozen=True, kw_only=True)
class Decision:
    """One test of an application: whether the paper rejects at `level`, and where ours stands.

    `exhibit` and `where` name the one cell that holds our p-value. `resample` is called as
    ``resample(panels, bootstrap=DRAWS, seed=SEED)``, and returns the bootstrap's p-value.
    """

    group: str
    label: str
    paper_rejects: bool
    level: float = 0.05
    exhibit: str
    where: Mapping[str, Choice]
    resample: Callable[..., float]

    @property
    def key(self) -> str:
        place = (f"{name}={at}" for name, at in self.where.items() if isinstance(at, str))
        return ";".join([f"exhibit={self.exhibit}", *place])


@dataclass(frozen=True)
class Robustness:
    """An application's decisions. `panels` names the data behind them."""

    title: str
    decisions: tuple[Decision, ...]
    panels: tuple[str, ...]
    notes: tuple[str, ...] = ()

    def table(
        self, exhibits: Collection[Table | Figure], panels: Mapping[str, pd.DataFrame]
    ) -> Table:
        """Lay the decisions out. Only the bootstrap is computed; `exhibits` hold the rest."""
        tables = {each.name: each for each in exhibits if isinstance(each, Table)}
        refusals: list[str] = []
        rows = {each.key: _row(each, tables, panels, refusals) for each in self.decisions}

        def value(variant: str, **place: str) -> Value:
            return rows[";".join(f"{name}={at}" for name, at in place.items())].get(variant)

        extended = any("extended" in row for row in rows.values())
        return table(
            NAME,
            self.title,
            "Robustness",
            stub=["Test", "Level"],
            rows=[Heading(d.key, (d.label, f"{d.level:.0%}"), d.group) for d in self.decisions],
            columns=[
                Heading("variant=paper", ("", "The paper")),
                *cross(caption("p-value"), axis("variant", _VARIANTS)),
                Heading("variant=stands", ("", "Stands")),
            ],
            value=value,
            digits=3,
            notes=[
                "* rejects at the row's level. A decision stands if all our p-values lead to it. "
                f"The bootstrap has {DRAWS} draws, on the paper's sample, so a p-value near 0.05 "
                "has a standard error of 0.01. "
                + (
                    "The extended sample runs to the newest observation, with no bootstrap."
                    if extended
                    else "The data at hand do not go beyond the paper's sample."
                ),
                *self.notes,
                *refusals,
            ],
            panels=self.panels,
            role="robustness",
        )


def _row(
    decision: Decision,
    tables: Mapping[str, Table],
    panels: Mapping[str, pd.DataFrame],
    refusals: list[str],
) -> dict[str, Cell]:
    paper = Cell(0.0, text="rejects" if decision.paper_rejects else "does not reject")
    if (ours := _pvalue(decision, tables.get(decision.exhibit))) is None:
        return {"paper": paper}
    pvalues = {"ours": ours}
    try:
        pvalues["bootstrap"] = decision.resample(panels, bootstrap=DRAWS, seed=SEED)
    except RerootError as error:
        refusals.append(f"No bootstrap for {decision.group}, {decision.label}: {error}")
    if (longer := _pvalue(decision, tables.get(extended_name(decision.exhibit)))) is not None:
        pvalues["extended"] = longer

    cells = {
        variant: replace(probability(pvalue), stars="*" * (pvalue < decision.level))
        for variant, pvalue in pvalues.items()
    }
    if "bootstrap" in cells:  # the other two decisions are counted where they were computed
        cells["bootstrap"] = replace(cells["bootstrap"], pvalue=pvalues["bootstrap"])
    agree = [bool(cell.stars) == decision.paper_rejects for cell in cells.values()]
    stands = "yes" if all(agree) else "in part" if any(agree) else "no"
    return {"paper": paper, **cells, "stands": Cell(0.0, text=stands)}


def _pvalue(decision: Decision, source: Table | None) -> float | None:
    cells = source.cells if source else []
    found = [cell for cell in cells if matches(cell.row, cell.column, decision.where)]
    assert len(found) <= 1, f"{decision.key} names more than one cell"
    return found[0].pvalue if found else None
