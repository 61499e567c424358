"""Write a table as CSV, with its numbers unrounded."""

import csv
import io
import math
import re
from collections.abc import Iterable
from pathlib import Path

from reroot import files, markup
from reroot.tables.model import Entry, Grid

# A spreadsheet would run such a text as a formula. A signed number is none.
_FORMULA = re.compile(r"\s*(?:[=@]|[+-](?![\d.]+(?:e[+-]?\d+)?$|inf$))")


def written(grid: Grid) -> str:
    """Return one row of headers, and a line for each row. Standard errors come last."""
    has_panels = any(row.panel for row in grid.rows)
    names = [" ".join(filter(None, labels)) for labels in grid.columns]
    noisy = [k for k, column in enumerate(grid.by_column) if any(entry.se for entry in column)]
    names += [f"Standard error of {names[k]}" for k in noisy]
    lines: list[list[object]] = [["Panel", *grid.stub, *names]]
    for row in grid.rows:
        errors = (row.entries[k].se or Entry() for k in noisy)
        lines.append([row.panel, *row.labels, *map(_value, (*row.entries, *errors))])
    return of_rows(lines if has_panels else (line[1:] for line in lines))


def of_rows(rows: Iterable[Iterable[object]]) -> str:
    """Return rows as CSV. A byte-order mark comes first, so that Excel reads Greek letters."""
    return "\ufeff" + _lines(rows)


def write(path: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> Path:
    """Write rows that programs read, and so without a byte-order mark."""
    files.write_text(path, _lines([header, *rows]))
    return path


def _lines(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_as_text, row) for row in rows)
    return text.getvalue()


def _as_text(value: object) -> object:
    """Leave NaN empty. Put an apostrophe before a text such as =1+1, to keep it a text."""
    if not isinstance(value, str):
        return None if isinstance(value, float) and math.isnan(value) else value
    return markup.plain(f"'{value}" if _FORMULA.match(value) else value)


def _value(entry: Entry) -> object:
    """Return a cell's text or its unrounded number. A count stays a whole number."""
    if entry.value is None:
        return entry.text
    return int(entry.value) if not entry.digits and entry.value % 1 == 0 else entry.value
