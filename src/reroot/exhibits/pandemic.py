"""Repeat a table's rows without the pandemic, wherever its sample runs into it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import pandas as pd

from reroot import timeline
from reroot.exhibits.tables import Heading, coordinates
from reroot.methods.arguments.exclusion import Window

WINDOW = Window("2020-03", "2022-02")
EXCLUDED = "excluded"  # the value of the coordinate `pandemic` in the repeated rows
_BRIDGED = "is bridged by a straight line"


def touches(series: pd.Series | None) -> bool:
    """Say whether a series has observations in the pandemic."""
    return series is not None and len(timeline.between(series, *WINDOW)) > 0


def exclude(at: Mapping[str, str]) -> Window | None:
    """Return the option `exclude` for the cell at these coordinates."""
    return WINDOW if "pandemic" in at else None


def with_and_without(
    rows: Iterable[Heading], sample: Callable[..., pd.Series | None]
) -> list[Heading]:
    """Return the rows, and then again those whose sample runs into the pandemic.

    `sample` takes the coordinates of a row, and returns the series that the row tests.
    """
    rows = list(rows)
    return rows + [without(row) for row in rows if touches(sample(**coordinates(row.key)))]


def without(row: Heading) -> Heading:
    panel = f"{row.panel}, without the pandemic" if row.panel else "Without the pandemic"
    return replace(row, key=f"pandemic={EXCLUDED};{row.key}", panel=panel)


def in_words(treatment: str) -> str:
    return f"Without the pandemic, the span from {WINDOW.first} to {WINDOW.last} {treatment}."


def note(rows: Iterable[Heading], treatment: str = _BRIDGED) -> list[str]:
    """Return a note on how the pandemic is excluded, if any of the rows exclude it."""
    return [in_words(treatment)] if any(exclude(coordinates(row.key)) for row in rows) else []
