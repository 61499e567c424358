"""A chapter is a paper or a user's study: what to compute, what it claims, why it may differ."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from reroot.data.panels.supply import Supply
from reroot.exhibits.figures import Figure
from reroot.exhibits.tables import Cell, Table, coordinates
from reroot.simulation.experiments import Draws, Experiment

Exhibits = list[Table | Figure]
Panels = Mapping[str, pd.DataFrame]  # those that could be built
Simulations = Mapping[str, Draws]  # by experiment
Choice = str | tuple[str | None, ...]  # None stands for a coordinate that a cell lacks
Outcome = tuple[bool | np.bool_, str]  # whether a claim holds, and the evidence in a sentence


class NotComputed(LookupError):
    """A claim asked for cells that were not run."""


@dataclass(frozen=True)
class Computed:
    """A chapter's numbers, as its claims see them."""

    exhibits: Mapping[str, Table | Figure]

    def values(self, name: str, **where: Choice) -> np.ndarray:
        """Return the values at the given coordinates, in the table's order."""
        return np.array([cell.value for cell in self._cells(name, where)])

    def pvalues(self, name: str, **where: Choice) -> np.ndarray:
        return np.array([c.pvalue for c in self._cells(name, where) if c.pvalue is not None])

    def curves(self, name: str) -> np.ndarray:
        """Return a simulated figure's values, as (plots, curves, points)."""
        figure = self.exhibits[name]
        assert isinstance(figure, Figure)
        return np.array([[curve.y for curve in plot.curves] for plot in figure.plots])

    def _cells(self, name: str, where: Mapping[str, Choice]) -> list[Cell]:
        table = self.exhibits[name]
        assert isinstance(table, Table)
        cells = [cell for cell in table.cells if matches(cell.row, cell.column, where)]
        if table.not_run or not cells:
            raise NotComputed(name)
        return cells


@dataclass(frozen=True)
class Claim:
    name: str
    statement: str
    check: Callable[[Computed], Outcome]


@dataclass(frozen=True)
class Explanation:
    """Why the cells of some exhibits, at some coordinates, may differ from the printed ones."""

    reason: Literal["misprint", "data", "unstated", "unexplained"]
    exhibits: tuple[str, ...]
    text: str
    where: Mapping[str, Choice] = field(default_factory=dict)

    def covers(self, exhibit: str, row: str, column: str) -> bool:
        return exhibit in self.exhibits and matches(row, column, self.where)


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """`simulated` turns the draws of `experiments` into exhibits, and `empirical` the `panels`."""

    id: str
    name: str
    title: str
    citation: str = ""
    year: int | None = None  # a study has none
    experiments: tuple[Experiment, ...] = ()
    simulated: Callable[[Simulations], Exhibits] | None = None
    panels: Mapping[str, Callable[[Supply], pd.DataFrame]] = field(default_factory=dict)
    empirical: Callable[[Panels], Exhibits] | None = None
    claims: tuple[Claim, ...] = ()
    explanations: tuple[Explanation, ...] = ()


def matches(row: str, column: str, where: Mapping[str, Choice]) -> bool:
    place = coordinates(row, column)
    return all(
        place.get(name) in ([choice] if isinstance(choice, str) else choice)
        for name, choice in where.items()
    )
