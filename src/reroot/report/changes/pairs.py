"""Match the cells from data of two runs of a chapter, and name each in words."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from reroot import markup
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Cell, Heading, Table, coordinates, extended_name
from reroot.report import naming

_SEPARATOR = re.compile(r"([,;:] (?!q = ))")  # the lag orders p and q stay together
Coordinates = frozenset[tuple[str, str]]


class Extent(IntEnum):
    """Which of the data a cell was computed on. A study's cells all count as `OWN`."""

    OWN = 0
    EXTENDED = 1
    WITHOUT_PANDEMIC = 2


class Key(NamedTuple):
    """Where a cell stands. Its versions on longer samples differ from it only in `extent`."""

    table: str
    row: Coordinates
    column: Coordinates
    extent: Extent

    @property
    def coordinates(self) -> Coordinates:
        return self.row | self.column


@dataclass(frozen=True)
class Shown:
    """A cell, and where the report shows it."""

    key: Key
    table: Table
    row: Heading
    column: Heading
    cell: Cell
    exhibit: str
    place: str

    @property
    def text(self) -> str:
        return self.cell.shown

    @property
    def coordinates(self) -> dict[str, str]:
        return coordinates(self.cell.row, self.cell.column)


@dataclass(frozen=True)
class Pair:
    """A cell in the older run, and its counterpart in the newer."""

    old: Shown
    new: Shown

    @property
    def key(self) -> Key:
        return max(self.old.key, self.new.key, key=lambda key: key.extent)

    @property
    def extent(self) -> Extent:
        return self.key.extent

    @property
    def size(self) -> float:
        """The move, relative to the values."""
        old, new = self.old.cell.value, self.new.cell.value
        size = abs(new - old) / (abs(old) + abs(new) + 10.0 ** (1 - self.new.cell.digits))
        return size if math.isfinite(size) else 1.0

    @property
    def exhibit(self) -> str:
        """Name the table, without what its title says of one run only."""
        longer = self.new if self.new.table.extended >= self.old.table.extended else self.old
        number, _, _ = longer.exhibit.rpartition(markup.plain(longer.table.title))
        return number + _split(self.old.table.title, self.new.table.title)[0]

    @property
    def place(self) -> str:
        """Name the cell, without what its headings say of one run only."""
        return _split(self.old.place, self.new.place)[0]

    @property
    def particulars(self) -> tuple[list[str], list[str]]:
        """Return what the title and the headings say of one run only, such as its lags."""
        titles = _split(self.old.table.title, self.new.table.title)
        places = _split(self.old.place, self.new.place)
        return titles[1] + places[1], titles[2] + places[2]


def shown_cells(chapter: Findings) -> dict[Key, Shown]:
    """Return the results from data. Those on extended samples come last."""
    found = {}
    for table in chapter.exhibits:
        if not isinstance(table, Table) or not table.panels:
            continue
        exhibit = markup.plain(f"{chapter.name}, {naming.heading(chapter, table)}")
        rows, columns = ({each.key: each for each in axis} for axis in (table.rows, table.columns))
        for cell in table.cells:
            row, column = rows[cell.row], columns[cell.column]
            place = markup.plain(_place(chapter, table, row, column))
            key = _key(table, cell)
            found[key] = Shown(key, table, row, column, cell, exhibit, place)
    return dict(sorted(found.items(), key=lambda item: item[0].extent))


def realigned(
    old: Mapping[Key, Shown], new: Mapping[Key, Shown], *, edited: bool
) -> dict[Key, Shown]:
    """Move the older cells of a study to where the newer run has the same tests.

    A new entry, or a new column of a file, shifts the rows. Only in an `edited` study can a cell
    stand for another test in its place. The first two releases knew cells by their place alone.
    """
    by_test = {shown.cell.key: shown for shown in old.values() if shown.cell.key}
    tests = {shown.cell.key for shown in new.values() if shown.cell.key}
    if not by_test or not tests:
        return dict(old)
    moved = {key: by_test[one.cell.key] for key, one in new.items() if one.cell.key in by_test}
    for key, shown in old.items():
        if shown.cell.key not in tests:
            is_free = edited and key not in moved
            moved[key if is_free else key._replace(table=shown.cell.key)] = shown
    return {key: replace(shown, key=key) for key, shown in moved.items()}


def paired(old: Mapping[Key, Shown], new: Mapping[Key, Shown]) -> Iterator[Pair]:
    """Yield the cells that both runs have.

    If only one run has a row on a longer sample, it is set against the longest that the other
    has. That is how a reader learns what the new observations did.
    """
    sides = [(cells, {(key.table, key.row, key.extent) for key in cells}) for cells in (old, new)]
    for key in sorted({**new, **old}, key=lambda key: key.extent):
        found = []
        for cells, rows in sides:
            extents = [e for e in Extent if e <= key.extent and (key.table, key.row, e) in rows]
            found.append(cells.get(key._replace(extent=max(extents, default=key.extent))))
        if found[0] and found[1]:
            yield Pair(found[0], found[1])


def _key(table: Table, cell: Cell) -> Key:
    row, column = coordinates(cell.row), coordinates(cell.column)
    name, extent = table.name, Extent.OWN
    if table.extended:
        name = name.removesuffix(extended_name(""))
        extent = Extent.WITHOUT_PANDEMIC if row.pop("pandemic", None) else Extent.EXTENDED
    return Key(name, frozenset(row.items()), frozenset(column.items()), extent)


def _place(chapter: Findings, table: Table, row: Heading, column: Heading) -> str:
    if chapter.is_paper:
        return naming.place(table, row.key, column.key)
    # A study's labels are the values of its keys, such as "yes" or "all", and need those.
    settings = (
        f"{key} {text}".strip() for key, text in zip(table.stub, row.labels, strict=False) if text
    )
    down = ", ".join(filter(None, [row.panel, *settings]))
    return f"{down}; {' '.join(filter(None, column.labels))}"


def _split(old: str, new: str) -> tuple[str, list[str], list[str]]:
    """Return the phrases that two names share, and those of each name alone.

    >>> _split("Constant: p = 4; ADF", "Constant: p = 1; ADF")
    ('Constant; ADF', ['p = 4'], ['p = 1'])
    """
    old, new = markup.plain(old), markup.plain(new)
    before, after = _SEPARATOR.split(old), _SEPARATOR.split(new)
    shared = set(before[::2]) & set(after[::2])
    if not shared:
        return new, [old], [new]
    kept = zip(["", *after[1::2]], after[::2], strict=True)
    common = "".join(mark + phrase for mark, phrase in kept if phrase in shared).lstrip(",;: ")
    own = [[phrase for phrase in side[::2] if phrase not in shared] for side in (before, after)]
    return common, own[0], own[1]
