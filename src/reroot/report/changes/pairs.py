"""Match the cells from data of two runs of a chapter, and name each in words."""

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass

from reroot import markup
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Cell, Table
from reroot.report.rendering import naming
from reroot.tables.numbers import decimal


@dataclass(frozen=True)
class Shown:
    """A cell, and where the report shows it."""

    table: Table
    cell: Cell
    exhibit: str
    place: str

    @property
    def text(self) -> str:
        return self.cell.text or decimal(self.cell.value, self.cell.digits)


@dataclass(frozen=True)
class Pair:
    old: Shown
    new: Shown

    @property
    def size(self) -> float:
        """The move, relative to the values."""
        old, new = self.old.cell.value, self.new.cell.value
        size = abs(new - old) / (abs(old) + abs(new) + 10.0 ** (1 - self.new.cell.digits))
        return size if math.isfinite(size) else 1.0

    @property
    def test(self) -> Hashable | None:
        """Identify the test that the cells decide, since several tables may show it."""
        old, new = self.old.cell, self.new.cell
        if old.pvalue is None or new.pvalue is None:
            return None
        # Different tests can share a p-value, but hardly a statistic.
        place = (new.row, new.column) if new.value == new.pvalue else None
        return old.value, old.pvalue, new.value, new.pvalue, place

    def place(self, *, edited: bool) -> str:
        """After an edit, the same row of a study may hold another test."""
        old, new = self.old, self.new
        if not edited or (old.table.title, old.place) == (new.table.title, new.place):
            return new.place
        return f"{new.place} (before the edit: {old.table.title}, {old.place})"


def shown_cells(chapter: Findings) -> dict[tuple, Shown]:
    """Return the results from data, by exhibit, row and column. Extended samples come last."""
    tables = [each for each in chapter.exhibits if isinstance(each, Table) and each.panels]
    found = {}
    for table in sorted(tables, key=lambda table: table.extended):
        exhibit = markup.plain(f"{chapter.name}, {naming.heading(chapter, table)}")
        for cell in table.cells:
            # Of a robustness table only the bootstrap is computed there; the rest are copies.
            if table.role != "robustness" or cell.pvalue is not None:
                place = markup.plain(_place(chapter, table, cell))
                found[table.name, cell.row, cell.column] = Shown(table, cell, exhibit, place)
    return found


def paired(
    before: Findings, after: Findings, old: Mapping[tuple, Shown], new: Mapping[tuple, Shown]
) -> Iterator[Pair]:
    """Yield the cells that both runs have, but those of a table that repeats another in both."""
    repeated = dict(naming.repeats(before).items() & naming.repeats(after).items())
    for key, shown in new.items():
        if key in old and shown.table.name not in repeated:
            yield Pair(old[key], shown)


def _place(chapter: Findings, table: Table, cell: Cell) -> str:
    if chapter.is_paper:
        return naming.place(table, cell.row, cell.column)
    # A study's labels are the values of its keys, such as "yes" or "all", and need those.
    row = next(each for each in table.rows if each.key == cell.row)
    column = next(each for each in table.columns if each.key == cell.column)
    settings = (
        f"{key} {text}".strip() for key, text in zip(table.stub, row.labels, strict=False) if text
    )
    down = ", ".join(filter(None, [row.panel, *settings]))
    return f"{down}; {' '.join(filter(None, column.labels))}"
