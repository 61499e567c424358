"""When each observation was made, and what interval it covers. Only this package reads calendars.

`labels` parses dates that are written as text, and `stamps` takes the dates out of an index.
`recognition` finds the grid that they lie on, `regimes` finds where their frequency changes, and a
`Timeline` holds the outcome for everyone else to ask.

Between steps, a series travels under a *normal* index: periods for years, quarters and months,
unless the dates say more (the 15th, or a half-year); otherwise dates; or else positions from 0.
"""

from reroot.timeline.grids import Frequency
from reroot.timeline.line import Timeline, is_dated
from reroot.timeline.series import INTERPOLATED, REACH, between, fill_gaps, paired
from reroot.timeline.stamps import normalise
from reroot.timeline.text import label, parse, span

__all__ = [
    "INTERPOLATED",
    "REACH",
    "Frequency",
    "Timeline",
    "between",
    "fill_gaps",
    "is_dated",
    "label",
    "normalise",
    "paired",
    "parse",
    "span",
]
