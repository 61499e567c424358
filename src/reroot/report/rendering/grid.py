"""Lay a table out as spanning headers and rows, for LaTeX, HTML and Excel alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from reroot.exhibits.tables import Cell, Table, signed
from reroot.report.scoring.scorecard import Score

DIFFERS = "†"
_SHORT = 6  # rows of a simulated table that has room for all its printed values


@dataclass(frozen=True)
class Span:
    label: str
    first: int
    width: int


@dataclass(frozen=True)
class Entry:
    cell: Cell | None
    score: Score | None

    @property
    def differs(self) -> bool:
        return self.score is not None and self.score.verdict == "differs"

    @property
    def marks(self) -> str:
        return (self.cell.stars if self.cell else "") + DIFFERS * self.differs

    @property
    def text(self) -> str:
        if self.cell is None:
            return "not run" if self.score else ""
        return self.cell.text or number(self.cell.value, self.cell.digits)

    @property
    def printed(self) -> str:
        return signed(self.score.published) if self.score else ""

    @property
    def se(self) -> str:
        simulated = self.cell is not None and self.cell.replications
        return number(self.cell.se, self.cell.digits + 1) if self.cell and simulated else ""


@dataclass(frozen=True)
class Row:
    """`shown` omits labels that repeat the row above. Only a panel's first row names it."""

    labels: tuple[str, ...]
    shown: tuple[str, ...]
    entries: list[Entry]
    panel: str
    opens_group: bool


@dataclass(frozen=True)
class Grid:
    """On paper, a grid that is `side_by_side` shows all printed values, not just the differing."""

    stub: tuple[str, ...]
    headers: list[list[Span]]
    rows: list[Row]
    side_by_side: bool

    @property
    def entries(self) -> list[Entry]:
        return [entry for row in self.rows for entry in row.entries]

    @cached_property
    def scored(self) -> bool:
        return any(entry.score for entry in self.entries)

    def unprinted(self, entry: Entry) -> bool:
        """Say whether a number could be taken for a reproduced one, though nobody printed it."""
        return self.scored and entry.score is None and entry.cell is not None

    @property
    def has_unprinted(self) -> bool:
        return any(map(self.unprinted, self.entries))

    def shows_printed(self, entry: Entry) -> bool:
        return entry.score is not None and (self.side_by_side or entry.differs)

    def shows_any(self, row: Row) -> bool:
        return any(map(self.shows_printed, row.entries))

    @property
    def width(self) -> int:
        return len(self.stub) + len(self.headers[-1])

    @property
    def widest_marks(self) -> list[str]:
        """Return the marks that each column must leave room for, so that its digits line up."""
        columns = zip(*(row.entries for row in self.rows), strict=True)
        return [
            max((m for e in column for m in (e.marks, e.score.stars if e.score else "")), key=len)
            for column in columns
        ]


def lay_out(table: Table, scores: Sequence[Score]) -> Grid:
    cells = {(cell.row, cell.column): cell for cell in table.cells}
    scored = {(score.row, score.column): score for score in scores}
    rows, above = [], None
    nested = len({(row.panel, row.labels[:1]) for row in table.rows}) < len(table.rows)
    for row in table.rows:
        new_panel = above is None or row.panel != above.panel
        repeated = 0 if above is None or new_panel else _common_start(row.labels[:-1], above.labels)
        places = [(row.key, column.key) for column in table.columns]
        rows.append(
            Row(
                row.labels,
                ("",) * repeated + row.labels[repeated:],
                [Entry(cells.get(place), scored.get(place)) for place in places],
                row.panel if new_panel else "",
                opens_group=above is not None and nested and len(row.labels) > 1 and not repeated,
            )
        )
        above = row
    headers = _headers([column.labels for column in table.columns])
    return Grid(table.stub, headers, rows, side_by_side=bool(table.panels) or len(rows) <= _SHORT)


def number(value: float, digits: int) -> str:
    return f"{value:z.{digits}f}".replace("-", "−")


def _headers(labels: list[tuple[str, ...]]) -> list[list[Span]]:
    """Neighbours share a header while all their labels down to it agree, except in the last row."""
    levels = []
    for level in range(len(labels[0]) - 1):
        spans, first = [], 0
        for shared, group in groupby(column[: level + 1] for column in labels):
            spans.append(Span(shared[-1], first, len(list(group))))
            first += spans[-1].width
        levels.append(spans)
    return [*levels, [Span(column[-1], position, 1) for position, column in enumerate(labels)]]


def _common_start(labels: tuple[str, ...], others: tuple[str, ...]) -> int:
    return next((k for k, label in enumerate(labels) if label != others[k]), len(labels))
