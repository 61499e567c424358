"""Split a sheet into the tables that stand in it one under another."""

import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise

from reroot.data.readers.cells import Grid, shorten
from reroot.data.readers.layouts.across import date_headings, may_be_date
from reroot.data.readers.layouts.folded import with_headings_joined
from reroot.data.readers.layouts.tables import has_number_beside, is_decoration
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.timeline.labels.spellings import Fields, date_fields, is_date

_FEWEST_ROWS = 3
_ON_A_NEW_PAGE = {"page", "of", "continued", "cont", "contd", "suite", "fortsetzung", "segue"}


@dataclass(frozen=True)
class TableInSheet:
    grid: Grid
    description: str = ""  # by which a user can tell it from the others


@dataclass
class _Block:
    """Rows of data that follow one another, and the rows of text above them."""

    grid: Grid
    head: list[int] = field(default_factory=list)
    body: list[int] = field(default_factory=list)
    is_set_off: bool = False  # by an empty line
    dates_across: list[int] = field(default_factory=list)  # the columns that dates head

    @property
    def is_wide(self) -> bool:
        return bool(self.dates_across)

    @property
    def first_row(self) -> list[str]:
        return self.grid.rows[self.body[0]]

    @property
    def header(self) -> list[str] | None:
        """Return the fullest row of text over the numbers."""
        places = [place for place, cell in enumerate(self.first_row) if cell][1:] or [0]
        rows = (self.grid.rows[number] for number in reversed(self.head))
        over = [row for row in rows if not is_decoration(row) and any(row[k] for k in places)]
        return max(over, key=lambda row: sum(map(bool, row)), default=None)

    @property
    def titles(self) -> set[str]:
        """Return the words over the data, less those that only mark a new page."""
        text = " ".join(cell for number in self.head for cell in self.grid.rows[number])
        return set(re.findall(r"[^\W\d_]+", text.lower())) - _ON_A_NEW_PAGE

    @property
    def date_column(self) -> int | None:
        first = self.first_row
        # Further to the right, a number such as 1980 is a value.
        spelt = (place for place, cell in enumerate(first) if is_date(cell))
        numeric = (place for place, cell in enumerate(first[:-1]) if is_number(cell))
        place = next(spelt, next(numeric, None))
        return place if place is not None and date_fields(first[place]) else None

    @property
    def is_dated(self) -> bool:
        if (column := self.date_column) is None:
            return False
        valued = (row for row in self.body if has_number_beside(self.grid.rows[row], column))
        return len(list(islice(valued, _FEWEST_ROWS))) == _FEWEST_ROWS

    def dates(self, column: int) -> list[Fields]:
        ends = self.body[:50] + self.body[-50:]
        return [found for number in ends if (found := date_fields(self.grid.rows[number][column]))]

    def describe(self) -> str:
        grid = self.grid
        head = [[cell for cell in grid.rows[number] if cell] for number in self.head]
        titles = [cells[0] for cells in head if len(cells) == 1][-1:]
        names = ", ".join(filter(None, self.header or ()))
        lines = f"{grid.line_word}s {grid.lines[self.body[0]]} to {grid.lines[self.body[-1]]}"
        if not self.is_wide and (column := self.date_column) is not None:
            lines += f", from {self.first_row[column]}"
        return "; ".join([*(shorten(text) for text in titles or [names] if text), lines])


def find_tables(grid: Grid) -> list[TableInSheet]:
    grid = with_headings_joined(grid)
    blocks: list[_Block] = []
    repeated: set[int] = set()
    for block in _blocks(grid):
        if not blocks or _starts_anew(blocks[-1], block):
            blocks.append(block)
            continue
        if block.header and block.header == blocks[-1].header:
            repeated.update(block.head)  # the top of a new page
        blocks[-1].body += block.body
    # Beside a table with dates, a block without any is a list of facts about it.
    tables = [block for block in blocks if block.is_wide or block.is_dated] or [
        block for block in blocks if len(block.body) >= _FEWEST_ROWS
    ]
    edges = [0, *(block.body[-1] + 1 for block in tables[:-1]), len(grid.rows)]
    grids = [grid.take([n for n in range(*ends) if n not in repeated]) for ends in pairwise(edges)]
    if len(grids) == 1:
        return [TableInSheet(grids[0])]
    return [TableInSheet(one, block.describe()) for one, block in zip(grids, tables, strict=True)]


def _blocks(grid: Grid) -> Iterator[_Block]:
    skips = [after - before for before, after in pairwise(grid.lines)]
    usual = statistics.median_low(skips or [1])  # some files leave every other line empty
    block = _Block(grid)
    for number, row in enumerate(grid.rows):
        is_set_off = number > 0 and skips[number - 1] > usual
        headings = date_headings(grid, number) if _may_be_dates(row) else []
        is_data = not headings and not is_decoration(row) and not row[0].endswith(":")
        is_data = is_data and any(is_date(cell) or is_number(cell) for cell in row)
        if block.body and (is_set_off or not is_data):
            yield block
            block = _Block(grid)
        block.is_set_off |= is_set_off
        block.dates_across = headings or block.dates_across
        (block.body if is_data else block.head).append(number)
    if block.body:
        yield block


def _may_be_dates(row: list[str]) -> bool:
    """Say, from one cell, whether a row could be a row of dates. The full test is slow."""
    filled = [cell for cell in row if cell]
    return len(filled) > 2 and may_be_date(filled[(2 * len(filled) - 1) // 3])


def _starts_anew(table: _Block, block: _Block) -> bool:
    header, previous = block.header, table.header
    column = block.date_column
    if block.is_wide or table.is_wide:
        if block.is_wide and header == previous:
            return _repeats(table, block, 0)
        # A number under a date is a value, even one such as 18011231.
        is_value = column in table.dates_across and not is_date(block.first_row[column or 0])
        return block.is_wide or (header is not None and block.is_dated and not is_value)
    # A remark in the middle of a table fills fewer cells than its header, and is not set off.
    is_headed = header is not None and (
        block.is_set_off
        or len(block.head) > 1
        or sum(map(bool, header)) >= max(2, sum(map(bool, previous or header)))
    )
    if column is None or column != table.date_column:
        is_other = block.is_set_off or header != previous or len(block.head) > 1
        return (is_headed and is_other) or (column is not None and not table.is_dated)
    if is_headed and header != previous:
        return True
    if min(len(table.body), len(block.body)) >= _FEWEST_ROWS and _repeats(table, block, column):
        return True
    last, first = table.dates(column)[-1], block.dates(column)[0]
    has_title = is_headed and len(block.head) > 1
    is_apart = abs(first.year - last.year) > 1 or not block.titles <= table.titles
    return (is_headed and first.kind != last.kind) or (has_title and is_apart)


def _repeats(table: _Block, block: _Block, column: int) -> bool:
    """Say whether the block goes back to dates, or to labels, that the table has had."""

    def key(number: int) -> tuple[str, ...]:
        row = table.grid.rows[number]
        words = (cell for cell in row if not is_number(cell) and not is_missing(cell))
        return (row[column], *words)

    # A year beside a month's number runs on from one page to the next.
    seen = set(map(key, table.body)) - {key(table.body[-1])}
    keys = {key(number) for number in block.body if block.grid.rows[number][column]}
    return len(keys & seen) >= min(2, len(keys)) > 0
