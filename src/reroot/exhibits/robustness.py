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
_EXTENDED = cross(
    caption("Extended sample"), axis("variant", {"extended": "p-value", "until": "Ends in"})
)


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
        return ";".join([f"exhibit={self.exhibit}", *place, f"level={self.level}"])


@dataclass(frozen=True)
class Rival:
    """Another reasonable way to run the tests. `where` leads from a decision's cell to its own."""

    label: str
    where: Mapping[str, Choice]


@dataclass(frozen=True)
class Robustness:
    """An application's decisions. `panels` names the data behind them."""

    title: str
    decisions: tuple[Decision, ...]
    panels: tuple[str, ...]
    notes: tuple[str, ...] = ()
    rival: Rival | None = None

    def table(
        self, exhibits: Collection[Table | Figure], panels: Mapping[str, pd.DataFrame]
    ) -> Table:
        """Lay the decisions out. Only the bootstrap is computed; `exhibits` hold the rest."""
        tables = {each.name: each for each in exhibits if isinstance(each, Table)}
        refusals: list[str] = []
        rows = {d.key: _row(d, self.rival, tables, panels, refusals) for d in self.decisions}
        variants = {"ours": "Ours", "bootstrap": "Bootstrap"}
        variants |= {"rival": self.rival.label} if self.rival else {}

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
                *cross(caption("p-value on its sample"), axis("variant", variants)),
                *_EXTENDED * extended,
                Heading("variant=stands", ("", "Stands")),
            ],
            value=value,
            digits=3,
            notes=[
                "* rejects at the row's level. A decision stands if all our p-values lead to it. "
                f"The bootstrap has {DRAWS} draws, so a p-value near 0.05 has a standard error of "
                "0.01. "
                + (
                    "The extended sample has no bootstrap."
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
    rival: Rival | None,
    tables: Mapping[str, Table],
    panels: Mapping[str, pd.DataFrame],
    refusals: list[str],
) -> dict[str, Cell]:
    paper = Cell(0.0, text="rejects" if decision.paper_rejects else "does not reject")
    ours, longer = (
        _test(tables.get(name), decision.where)
        for name in (decision.exhibit, extended_name(decision.exhibit))
    )
    if ours is None or ours.pvalue is None:
        return {"paper": paper}
    pvalues, words = {"ours": ours.pvalue}, {"paper": paper}
    try:
        pvalues["bootstrap"] = decision.resample(panels, bootstrap=DRAWS, seed=SEED)
    except RerootError as error:
        refusals.append(f"No bootstrap for {decision.group}, {decision.label}: {error}")
    other = rival and _test(tables[decision.exhibit], {**decision.where, **rival.where})
    if other and other.pvalue is not None:
        pvalues["rival"] = other.pvalue
    if longer and longer.pvalue is not None:
        pvalues["extended"], words["until"] = longer.pvalue, Cell(0.0, text=longer.until[:7])

    cells = {
        variant: replace(probability(pvalue), stars="*" * (pvalue <= decision.level))
        for variant, pvalue in pvalues.items()
    }
    if "bootstrap" in cells:  # the other decisions are counted where they were computed
        cells["bootstrap"] = replace(cells["bootstrap"], pvalue=pvalues["bootstrap"])
    agree = [bool(cell.stars) == decision.paper_rejects for cell in cells.values()]
    stands = "yes" if all(agree) else "in part" if any(agree) else "no"
    return {**words, **cells, "stands": Cell(0.0, text=stands)}


def _test(source: Table | None, where: Mapping[str, Choice]) -> Cell | None:
    cells = source.cells if source else []
    found = [cell for cell in cells if matches(cell.row, cell.column, where)]
    assert len(found) <= 1, f"{where} names more than one cell"
    return found[0] if found else None
