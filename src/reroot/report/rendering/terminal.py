"""A table as lines of plain text, cut to what a terminal shows at a glance."""

from dataclasses import replace

from reroot.exhibits.tables import Table
from reroot.report.rendering.grid import lay_out
from reroot.tables import text
from reroot.tables.text import WIDTH

_MOST_ROWS = 24
_MOST_NOTES = 8  # lines
_INDENT = "  "


def lines(table: Table) -> list[str]:
    grid = replace(lay_out(table), notes=[" ".join(table.notes)])
    shown = text.lines(replace(grid, rows=grid.rows[:_MOST_ROWS]), WIDTH - len(_INDENT))
    if len(grid.rows) > _MOST_ROWS:
        shown.append(f"... and {len(grid.rows) - _MOST_ROWS} more in the report.")
    notes = text.notes(grid, WIDTH - len(_INDENT))
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES - 1 :] = ["... The notes go on in the report."]
    return [(_INDENT + line).rstrip() for line in (*shown, *notes)]
