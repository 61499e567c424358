"""A table as lines of plain text, cut to what a terminal shows at a glance."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from textwrap import wrap

from reroot.exhibits.tables import Table
from reroot.markup import plain
from reroot.report import naming
from reroot.report.rendering.grid import lay_out
from reroot.report.scoring.scorecard import Score
from reroot.tables import text
from reroot.tables.model import DIFFERS
from reroot.tables.text import WIDTH

_MOST_REMARKS = 10  # of differences, and of advice
_MOST_ROWS = 24
_MOST_NOTES = 8  # lines
_INDENT = "  "


def lines(table: Table, scores: Sequence[Score] = ()) -> list[str]:
    """Return the table and its notes, then the cells that differ from a paper's, then advice."""
    # A note that the advice repeats is left out.
    notes = [note for note in table.notes if not any(a.startswith(note) for a in table.advice)]
    grid, width = replace(lay_out(table, scores), notes=[" ".join(notes)]), WIDTH - len(_INDENT)
    shown = text.lines(replace(grid, rows=grid.rows[:_MOST_ROWS]), width)
    shown += _left_out(len(grid.rows) - _MOST_ROWS)
    notes = text.notes(grid, width)
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES - 1 :] = ["... The notes go on in the report."]
    remarks = [*_differences(table, scores), *_first(table.advice, "Advice")]
    wrapped = (_wrapped(remark, width) for remark in remarks)
    return [(_INDENT + line).rstrip() for line in chain(shown, notes, *wrapped)]


def _wrapped(remark: str, width: int) -> list[str]:
    """Break a remark into lines, and leave out the middle of a long list of series."""
    whole = wrap(plain(remark), width, subsequent_indent=_INDENT)
    return [*whole[:2], f"{_INDENT}...", *whole[-5:]] if len(whole) > _MOST_NOTES else whole


def _differences(table: Table, scores: Sequence[Score]) -> list[str]:
    differing = [score for score in scores if score.verdict == "differs"]
    said = [
        naming.compared(table, score)
        + (f" The study explains this ({score.reason})." if score.explanation else "")
        for score in sorted(differing, key=lambda score: bool(score.explanation))
    ]
    return _first(said, f"{DIFFERS} Differs")


def _first(remarks: Sequence[str], heading: str) -> list[str]:
    shown = [f"{heading}: {remark}" for remark in remarks[:_MOST_REMARKS]]
    return shown + _left_out(len(remarks) - _MOST_REMARKS)


def _left_out(count: int) -> list[str]:
    return [f"... and {count} more in the report."] if count > 0 else []
