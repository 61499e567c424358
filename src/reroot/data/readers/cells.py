"""The shapes that a file takes on its way to a series: a grid, its columns, the candidates."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import TypeVar

from reroot.data.readers.options import DecimalMark
from reroot.errors import RerootError, option
from reroot.timeline.labels.spellings import Labels
from reroot.timeline.labels.words import fold
from reroot.wording import and_more

MAX_BYTES = 50_000_000
MAX_CELLS = 5_000_000
MAX_COLUMNS = 20_000
# Full-width, Arabic and Persian.
_DIGITS = str.maketrans(
    "０１２３４５６７８９٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹．٫，－／", "0123456789" * 3 + "..,-/"
)
Item = TypeVar("Item")
Key = TypeVar("Key")


class StoredNumber(str):
    """The text of a cell that the file stores as a number, so its point is a decimal point."""

    __slots__ = ()


@dataclass(frozen=True)
class Grid:
    """Rows of trimmed text, all of one width, and where each row stands in the file."""

    rows: list[list[str]]
    lines: list[int]
    line_word: str = "line"
    usual_decimal: DecimalMark | None = None  # the mark that goes with the file's delimiter
    remarks: tuple[str, ...] = ()  # choices made in reading it, which the user is told

    def take(self, rows: Sequence[int]) -> "Grid":
        return replace(
            self, rows=[self.rows[row] for row in rows], lines=[self.lines[row] for row in rows]
        )

    def rebuilt(self, numbered_rows: Iterable[tuple[int, list[str]]]) -> "Grid":
        """Return a grid of other rows, from the same file."""
        other = make_grid(numbered_rows)
        return replace(self, rows=other.rows, lines=other.lines)

    def column(self, position: int, name: str, rows: Sequence[int]) -> "Column":
        cells = [self.rows[row][position] for row in rows]
        return Column(cells, name, [self.lines[row] for row in rows], self.line_word, position + 1)


# By name, and loaded when called. A format without sheets has one, with an empty name.
Sheets = dict[str, Callable[[], Grid]]


@dataclass(frozen=True, eq=False)
class Column(Labels):
    name: str
    lines: list[int]
    line_word: str
    number: int = 0  # its place in the table, from 1
    above: tuple[str, ...] = ()  # the cells over it, such as a code or a description

    @property
    def title(self) -> str:
        return self.name or str(self.number)

    def is_named(self, pattern: re.Pattern[str]) -> bool:
        return pattern.fullmatch(fold(self.name)) is not None

    def take(self, rows: Sequence[int]) -> "Column":
        if rows == range(len(self.cells)) or rows == [*range(len(self.cells))]:
            return self  # which keeps what is cached about the dates that columns share
        cells, lines = [self.cells[row] for row in rows], [self.lines[row] for row in rows]
        return replace(self, cells=cells, lines=lines)

    def quote(self, row: int) -> str:
        """Point a message at one cell: "'abc' on line 7"."""
        return f"{shorten(self.cells[row])!r} on {self.line_word} {self.lines[row]}"


@dataclass(frozen=True)
class Candidate:
    """A series that a file holds, still as text."""

    name: str
    aliases: frozenset[str]
    dates: Column | None
    values: Column
    on_request: bool = False  # flags, row numbers and the like are read only when named
    label: str = ""  # what tells it from the other series of its column, in a long table
    unit: frozenset[str] = frozenset()  # what such a table says of its unit or base
    remark: str = ""

    def take(self, rows: Sequence[int]) -> "Candidate":
        dates = self.dates and self.dates.take(rows)
        return replace(self, dates=dates, values=self.values.take(rows))


def make_grid(
    numbered_rows: Iterable[tuple[int, list[str]]],
    line_word: str = "line",
    usual_decimal: DecimalMark | None = None,
) -> Grid:
    """Drop the empty rows and pad the others to one width."""
    rows: list[list[str]] = []
    lines = []
    width = 0
    for line, row in numbered_rows:
        while row and not row[-1]:
            row.pop()
        if row:
            rows.append(row)
            lines.append(line)
            width = max(width, len(row))
            require_size(len(rows), width)
    for row in rows:
        row.extend([""] * (width - len(row)))
    return Grid(rows, lines, line_word, usual_decimal)


def require_size(height: int, width: int) -> None:
    if width > MAX_COLUMNS or height * width > MAX_CELLS:
        raise RerootError(
            f"the table has over {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells.",
            "Save the series in a file of its own, one observation to a line.",
        )


def trim(text: str) -> str:
    """Take off what cannot be seen, and write a number of another script in plain digits."""
    text = text.strip().strip("\ufeff\u200b\u200e\u200f")
    if text.isascii():
        return text
    plain = text.translate(_DIGITS)
    return plain if re.fullmatch(r"[-0-9.,/]+", plain) else text


def evenly_chosen(items: Sequence[Item], size: int = 200) -> Sequence[Item]:
    """Return about `size` items, spread evenly."""
    return items[:: max(1, len(items) // size)]


def grouped(pairs: Iterable[tuple[Key, Item]]) -> dict[Key, list[Item]]:
    """Gather the items under their keys, in the order in which the keys first come."""
    groups: dict[Key, list[Item]] = {}
    for key, item in pairs:
        groups.setdefault(key, []).append(item)
    return groups


def shorten(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def listing(names: Sequence[str], limit: int = 15) -> str:
    """List names whole, so that one can be copied into an option."""
    rest = and_more(len(names) - limit)
    return ", ".join(repr(shorten(name, 500)) for name in names[:limit]) + rest


def advice(name: str, wanted: str, names: list[str]) -> str:
    """Suggest the nearest of the names, and list the first few that an option could take."""
    by_fold = {fold(one): one for one in names}
    nearest = get_close_matches(fold(wanted), by_fold, n=1)
    guess = f"Did you mean {by_fold[nearest[0]]!r}? " if nearest else ""
    return f"{guess}Give " + option(name) + f" one of {listing(names)}."
