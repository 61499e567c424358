"""A table as lines of plain text, cut to what a terminal shows at a glance."""

from textwrap import wrap

from reroot import markup
from reroot.exhibits.tables import Cell, Table
from reroot.report.rendering.grid import number

WIDTH = 100
_MOST_ROWS = 24
_MOST_NOTES = 8  # lines


def lines(table: Table) -> list[str]:
    cells = {(cell.row, cell.column): cell for cell in table.cells}
    rows = table.rows[:_MOST_ROWS]
    depth = max(len(column.labels) for column in table.columns)
    stub = [
        _padded([*[""] * (depth - 1), name, *(row.labels[k] for row in rows)], "<")
        for k, name in enumerate(table.stub)
    ]
    if any(row.panel for row in rows):
        stub.insert(0, _padded([*[""] * depth, *(row.panel for row in rows)], "<"))
    body = [
        _padded(
            [
                *[""] * (depth - len(column.labels)),
                *column.labels,
                *_entries([cells.get((row.key, column.key)) for row in rows]),
            ],
            ">",
        )
        for column in table.columns
    ]
    # Columns that do not fit go on below, since any of them may hold the result.
    room, parts = WIDTH - _width(stub), [body[:1]]
    for column in body[1:]:
        if _width([*parts[-1], column]) <= room:
            parts[-1].append(column)
        else:
            parts.append([column])
    text = ["  ".join(["", *line]).rstrip() for p in parts for line in zip(*stub, *p, strict=True)]
    if more := len(table.rows) - len(rows):
        text.append(f"  ... and {more} more in the report.")
    return text + _notes(table)


def _entries(cells: list[Cell | None]) -> list[str]:
    marks = max(len(cell.stars) if cell else 0 for cell in cells)
    return [
        (cell.text or number(cell.value, cell.digits)) + cell.stars.ljust(marks) if cell else ""
        for cell in cells
    ]


def _notes(table: Table) -> list[str]:
    """They say what the null is, and give the warnings."""
    notes = [f"  {line}" for line in wrap(markup.plain(" ".join(table.notes)), WIDTH - 2)]
    if len(notes) > _MOST_NOTES:
        return [*notes[: _MOST_NOTES - 1], "  ... The notes go on in the report."]
    return notes


def _padded(texts: list[str], side: str) -> list[str]:
    plain = [markup.plain(text) for text in texts]
    return [f"{text:{side}{max(map(len, plain))}}" for text in plain]


def _width(columns: list[list[str]]) -> int:
    return sum(len(column[0]) + 2 for column in columns)
