"""Join the parts of a series whose label changes while its dates run on."""

from dataclasses import replace

import numpy as np

from reroot.data.readers.cells import Candidate, Column, listing
from reroot.data.readers.sampling import dated_rows
from reroot.timeline import Timeline


def spliced(parts: list[Candidate], name: str) -> Candidate | None:
    """Return the parts as one series, if they share a column and a unit and follow one another."""
    stamps = [part.dates for part in parts if part.dates and part.label]
    if len(parts) < 2 or len(stamps) < len(parts):
        return None
    if len({(part.values.number, part.unit) for part in parts}) > 1:
        return None
    distinct = [set(column.cells) - {""} for column in stamps]
    if len(set().union(*distinct)) < sum(map(len, distinct)):
        return None
    # In the order of the file, as short years and doubtful days are read by their neighbours.
    order = np.argsort([line for column in stamps for line in column.lines], kind="stable")
    dates = _joined(stamps).take(order.tolist())
    values = _joined([part.values for part in parts]).take(order.tolist())
    groups = dated_rows(dates, None)
    if len(groups) != 1:
        return None
    rows = groups[0][~groups[0].index.duplicated()]
    labels = np.array([part.label for part in parts for _ in part.values.cells])[order][rows]
    changes = np.flatnonzero(labels[1:] != labels[:-1])
    line = Timeline.of(rows.index)
    if not len(changes) or line.absent[changes].any():
        return None
    remark = (
        f"The label changes in {line.label(changes[0] + 1)}, and the rows of "
        f"{listing(list(dict.fromkeys(labels.tolist())))} are read as one series."
    )
    return replace(parts[0], name=name, dates=dates, values=values, remark=remark)


def _joined(columns: list[Column]) -> Column:
    cells = [cell for column in columns for cell in column.cells]
    lines = [line for column in columns for line in column.lines]
    return replace(columns[0], cells=cells, lines=lines)
