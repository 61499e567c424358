"""Turn an exhibit's cells and their scores into a table that can be written."""

from collections.abc import Sequence

from reroot.exhibits.tables import Cell, Table, signed
from reroot.report.scoring.scorecard import Score
from reroot.tables.model import Entry, Grid, Row

_SHORT = 6  # rows of a simulated table that has room for all its printed values


def lay_out(table: Table, scores: Sequence[Score] = ()) -> Grid:
    cells = {(cell.row, cell.column): cell for cell in table.cells}
    scored = {(score.row, score.column): score for score in scores}
    rows = []
    for row in table.rows:
        places = [(row.key, column.key) for column in table.columns]
        entries = [_entry(cells.get(place), scored.get(place)) for place in places]
        rows.append(Row(row.labels, entries, row.panel))
    return Grid(
        stub=table.stub,
        columns=[column.labels for column in table.columns],
        rows=rows,
        title=table.title,
        notes=table.notes,
        all_printed=bool(table.panels) or len(rows) <= _SHORT,
    )


def _entry(cell: Cell | None, score: Score | None) -> Entry:
    printed = None if score is None else _printed(score)
    basis = "" if score is None or score.basis == "stated" else score.basis.replace("_", " ")
    if cell is None:
        return Entry("not run" if score else "", printed=printed, basis=basis)
    return Entry(
        cell.shown,
        None if cell.is_text else cell.value,
        cell.digits,
        cell.stars,
        pvalue=cell.pvalue,
        se=Entry.number(cell.se, cell.digits + 1) if cell.replications else None,
        printed=printed,
        differs=score is not None and score.verdict == "differs",
        basis=basis,
    )


def _printed(score: Score) -> Entry:
    digits = len(score.published.partition(".")[2])
    return Entry(signed(score.published), score.number, digits, score.stars)
