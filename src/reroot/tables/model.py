"""A table as it is shown: headers, rows of entries, and notes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from reroot.tables import numbers

DIFFERS = "†"


@dataclass(frozen=True)
class Entry:
    """One cell. `value` is the unrounded number behind its `text`; a word or a date has none.

    `remark` follows in brackets. A replicated number has the paper's in `printed`, and the
    `basis` of its score if that rests on an inferred choice.
    """

    text: str = ""
    value: float | None = None
    digits: int = 0
    stars: str = ""
    remark: str = ""
    pvalue: float | None = None
    se: "Entry | None" = None
    printed: "Entry | None" = None
    differs: bool = False
    basis: str = ""

    @classmethod
    def number(cls, value: float, digits: int = 0, **details: Any) -> "Entry":
        """Return the entry for a number, rounded to `digits` decimals."""
        return cls(numbers.decimal(value, digits), value, digits, **details)

    @classmethod
    def probability(cls, pvalue: float) -> "Entry":
        """Return the entry for a p-value, with three decimals or as a bound."""
        return cls(numbers.TINY, pvalue, 3) if numbers.is_tiny(pvalue) else cls.number(pvalue, 3)

    @property
    def marks(self) -> str:
        return self.stars + DIFFERS if self.differs else self.stars

    @property
    def bracketed_remark(self) -> str:
        return f" ({self.remark})" if self.remark else ""


@dataclass(frozen=True)
class Row:
    """`labels` stand under the stub. Neighbouring rows with the same `panel` get it as a title."""

    labels: tuple[str, ...]
    entries: Sequence[Entry]
    panel: str = ""
    opens_group: bool = False  # set by `Grid.shown`, for some space above the row


class Span(NamedTuple):
    """A header over `width` columns, from column `first` on."""

    label: str
    first: int
    width: int


@dataclass(frozen=True, kw_only=True)
class Grid:
    """A table. `stub` names the columns of the rows' labels.

    Each of the `columns` is given by its headers, from the top down. On paper, a grid with
    `all_printed` shows every printed value, and another only those that differ from ours.
    """

    stub: tuple[str, ...]
    columns: Sequence[tuple[str, ...]]
    rows: Sequence[Row]
    title: str = ""
    notes: Sequence[str] = ()
    all_printed: bool = True

    @property
    def entries(self) -> list[Entry]:
        return [entry for row in self.rows for entry in row.entries]

    @property
    def width(self) -> int:
        return len(self.stub) + len(self.columns)

    @cached_property
    def by_column(self) -> list[list[Entry]]:
        """The entries of each column, from the top down."""
        return [[row.entries[k] for row in self.rows] for k in range(len(self.columns))]

    def holds_words(self, position: int) -> bool:
        """Say whether a column has no numbers, and so is aligned on the left."""
        return all(e.value is None and e.printed is None for e in self.by_column[position])

    @cached_property
    def scored(self) -> bool:
        """Whether the table is compared with printed values."""
        return any(entry.printed for entry in self.entries)

    def unprinted(self, entry: Entry) -> bool:
        """Say whether a number could be taken for a reproduced one, though nobody printed it."""
        return self.scored and entry.printed is None and bool(entry.text)

    def legend(self, mark: str, where: str = "") -> list[str]:
        """Return notes on the `mark` of a number that differs, and on italics, where they occur."""
        notes = []
        if any(entry.differs for entry in self.entries):
            notes.append(f"{mark} marks a number that differs{where}.")
        if any(map(self.unprinted, self.entries)):
            notes.append("Numbers in italics were not printed.")
        return notes

    def headers(self, columns: range | None = None) -> list[list[Span]]:
        """Return the rows of headers over all columns, or over some.

        Neighbours share a header while their labels agree down to it, except in the last row.
        """
        labels = self.columns if columns is None else [self.columns[c] for c in columns]
        levels = [_spans(labels, level) for level in range(len(labels[0]) - 1)]
        return [*levels, [Span(each[-1], position, 1) for position, each in enumerate(labels)]]

    def shown(self, rows: Sequence[Row] | None = None) -> Iterator[Row]:
        """Yield all rows, or those of one page, without the labels and panels that repeat."""
        nested = len({(row.panel, row.labels[:1]) for row in self.rows}) < len(self.rows)
        above = None
        for row in self.rows if rows is None else rows:
            if above is None or row.panel != above.panel:
                yield replace(row, opens_group=above is not None)
            else:
                repeated = _common_start(row.labels[:-1], above.labels)
                opens = nested and len(row.labels) > 1 and not repeated
                yield Row(("",) * repeated + row.labels[repeated:], row.entries, "", opens)
            above = row

    def blocks(self, fits: Callable[[range], bool]) -> list[range]:
        """Cut the columns into blocks that fit a line, to be shown one under another.

        The columns under one top header stay together if they can.
        """
        pieces = []
        for span in self.headers()[0]:
            group = range(span.first, span.first + span.width)
            pieces += [group] if fits(group) else [range(c, c + 1) for c in group]
        blocks = pieces[:1]
        for piece in pieces[1:]:
            if fits(joined := range(blocks[-1].start, piece.stop)):
                blocks[-1] = joined
            else:
                blocks.append(piece)
        return blocks


def _spans(labels: Sequence[tuple[str, ...]], level: int) -> list[Span]:
    spans, first = [], 0
    for shared, group in groupby(each[: level + 1] for each in labels):
        spans.append(Span(shared[-1], first, len(list(group))))
        first += spans[-1].width
    return spans


def _common_start(labels: tuple[str, ...], others: tuple[str, ...]) -> int:
    return next((k for k, label in enumerate(labels) if label != others[k]), len(labels))
