"""A table is a set of cells and a description of how they are laid out."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Annotated, Literal

import pandas as pd
from pydantic import PlainSerializer

from reroot import timeline
from reroot.methods.results import Result
from reroot.simulation.summaries import Estimate
from reroot.tables import numbers

Choice = str | tuple[str | None, ...]  # None stands for a coordinate that a cell lacks
# A paper prints a replication's exhibit. The rest are ours, and are never scored.
Role = Literal["replication", "addition", "sensitivity", "robustness"]
# JSON has no infinity, so it is stored as the text "inf".
Number = Annotated[float, PlainSerializer(lambda x: float(x) if math.isfinite(x) else str(x))]


@dataclass(frozen=True)
class Heading:
    """A row or a column. `key` holds its coordinates, as in "trend=c;level=0.05".

    A column's labels are its headers from the top down; a row's fill the stub from the left.
    """

    key: str
    labels: tuple[str, ...]
    panel: str = ""


@dataclass(frozen=True)
class Cell:
    """A result from data has no `replications`. `pvalue` marks a test's decision.

    A test's sample runs `until` a date. A median of counts has `cumulative`: the share of draws at
    or below 0, 1, 2 and so on. A result that rests on a bootstrap has its count of `draws`, and a
    half-life then has `speed`: one over its value, with the standard error of that. A text can
    cite a cell that has a `key`.
    """

    value: Number
    se: float = 0.0
    replications: int | None = None
    pvalue: float | None = None
    stars: str = ""
    text: str = ""  # shown in place of the value; a date has the value 0
    row: str = ""
    column: str = ""
    digits: int = 2
    cumulative: tuple[float, ...] = ()
    until: str = ""
    null: str = ""  # what a test's null says of the series, such as "has a unit root"
    draws: int | None = None
    speed: tuple[float, float] | None = None
    key: str = ""

    @property
    def shown(self) -> str:
        """The cell as its table shows it, without stars."""
        return self.text or numbers.decimal(self.value, self.digits)

    @property
    def pvalue_or_value(self) -> float:
        """The p-value of a cell that shows either a test's statistic or its p-value."""
        return self.value if self.pvalue is None else self.pvalue

    @property
    def is_text(self) -> bool:
        """Whether the cell holds a date or a word, and no number."""
        return bool(self.text) and self.value == 0 and not self.text.startswith("<")


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """What a table and a figure have in common.

    `panels` names the data behind it. The pipeline fills in the last three fields.

    `null` is the hypothesis that a table's tests share, such as "a unit root". `number` labels an
    exhibit whose name holds none. `advice` is for the terminal, and is not printed with it.
    """

    name: str
    title: str
    section: str
    notes: tuple[str, ...] = ()
    panels: tuple[str, ...] = ()
    role: Role = "replication"
    null: str = ""
    number: str = ""
    advice: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    not_run: str = ""  # why some or all of it is absent
    extended: bool = False


@dataclass(frozen=True, kw_only=True)
class Table(Exhibit):
    stub: tuple[str, ...]
    rows: list[Heading]
    columns: list[Heading]
    cells: list[Cell]


Value = Estimate | Cell | float | None


class NotComputed(LookupError):
    """A cell, a claim or a paragraph asked for data or results that this run lacks."""


def table(
    name: str,
    title: str,
    section: str,
    *,
    stub: Iterable[str],
    rows: list[Heading],
    columns: list[Heading],
    value: Callable[..., Value],
    digits: int | Mapping[str, int],
    notes: Iterable[str] = (),
    panels: Iterable[str] = (),
    role: Role = "replication",
    null: str = "",
) -> Table:
    """Fill a table by calling `value` with each cell's coordinates.

    A cell stays empty if `value` returns None or raises NotComputed. A mapping of `digits` is read
    by the coordinate `stat`; its key "" serves the other cells.
    """
    cells, by_stat = [], {"": digits} if isinstance(digits, int) else digits
    for row, column in product(rows, columns):
        place = coordinates(row.key, column.key)
        try:
            found = value(**place)
        except NotComputed:
            continue
        if found is None:
            continue
        if isinstance(found, Estimate):
            found = Cell(
                float(found.value), float(found.se), found.replications, cumulative=found.cumulative
            )
        cell = found if isinstance(found, Cell) else Cell(float(found))
        if math.isinf(cell.value):
            cell = replace(cell, text="∞" if cell.value > 0 else "−∞")
        shown = by_stat.get(place.get("stat", ""), by_stat[""])
        cells.append(replace(cell, row=row.key, column=column.key, digits=shown))
    return Table(
        name=name,
        title=title,
        section=section,
        notes=tuple(notes),
        panels=tuple(panels),
        role=role,
        null=null,
        stub=tuple(stub),
        rows=rows,
        columns=columns,
        cells=cells,
    )


def tested(result: Result, levels: Iterable[float] = (), value: float | None = None) -> Cell:
    """Return a test's statistic, or `value`, with a star for each level at which it rejects."""
    cell = starred(result.stat if value is None else value, result.pvalue, levels)
    return replace(cell, until=timeline.label(result.end), null=result.null)


def starred(value: float, pvalue: float, levels: Iterable[float]) -> Cell:
    return Cell(value, pvalue=pvalue, stars=numbers.stars(pvalue, levels))


def probability(value: float) -> Cell:
    """Return a cell of three digits that does not pass a small p-value off as zero."""
    return Cell(float(value), text=numbers.TINY if numbers.is_tiny(value) else "")


def sample_note(samples: Mapping[str, pd.Series | pd.DataFrame | None]) -> list[str]:
    """Return a note with the span of each named sample, or none if all of them are missing."""
    spans = [
        f"{name}, {timeline.span(data.index)}" for name, data in samples.items() if data is not None
    ]
    return [f"Sample: {'; '.join(spans)}."] if spans else []


def cited(exhibits: Iterable[Exhibit]) -> dict[str, str]:
    """Return the cells that a text can cite, by key, as their tables show them without stars."""
    cells = (cell for each in exhibits if isinstance(each, Table) for cell in each.cells)
    return {c.key: c.shown for c in cells if c.key}


def extended_name(name: str) -> str:
    return f"{name}_extended"


def axis(name: str, values: Iterable[str] | Mapping[str, str], label: str = "{}") -> list[Heading]:
    """Return a heading for each value of one coordinate, labelled by the mapping or by `label`."""
    labels = values if isinstance(values, Mapping) else {v: signed(label.format(v)) for v in values}
    return [Heading(f"{name}={value}", (text,)) for value, text in labels.items()]


def signed(label: str) -> str:
    """Give negative numbers a true minus sign."""
    return re.sub(r"(?<!\w)-(?=\d)", "−", label)


def caption(*labels: str) -> list[Heading]:
    """Return a heading that adds labels and no coordinate."""
    return [Heading("", labels)]


def cross(*axes: list[Heading]) -> list[Heading]:
    """Combine axes. The first varies slowest."""
    return [
        Heading(
            ";".join(part.key for part in parts if part.key),
            sum((part.labels for part in parts), ()),
            "; ".join(part.panel for part in parts if part.panel),
        )
        for parts in product(*axes)
    ]


def as_panels(headings: list[Heading]) -> list[Heading]:
    """Turn the labels of an axis into the titles of groups of rows."""
    return [Heading(heading.key, (), ", ".join(heading.labels)) for heading in headings]


def key_of(place: Mapping[str, object]) -> str:
    """Return the key of a heading with these coordinates."""
    return ";".join(f"{name}={at}" for name, at in place.items())


def coordinates(*keys: str) -> dict[str, str]:
    return dict(pair.split("=", 1) for key in keys for pair in key.split(";") if pair)


def matches(row: str, column: str, where: Mapping[str, Choice]) -> bool:
    place = coordinates(row, column)
    return all(
        place.get(name) in ([choice] if isinstance(choice, str) else choice)
        for name, choice in where.items()
    )
