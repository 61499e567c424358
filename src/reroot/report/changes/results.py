"""One side of a comparison: what the runs on a vintage found, and what they were made from."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from reroot.exhibits.findings import Findings


@dataclass(frozen=True)
class Ingredients:
    """What a chapter's results depend on, beyond the data and what its findings say."""

    code: str
    specification: str  # a study's file
    gaps: str
    superseded: bool  # the study has been edited or removed since


@dataclass(frozen=True)
class PanelDates:
    """The dates of the data that tests were given, and the ids of the series behind them."""

    dates: pd.Index
    series: list[str]


@dataclass(frozen=True)
class ChapterRun:
    """One run of a chapter. `panels` is keyed by whether the sample is extended, and by name."""

    findings: Findings
    ingredients: Ingredients | None  # the first release recorded none
    panels: Mapping[tuple[bool, str], PanelDates]


@dataclass(frozen=True)
class Results:
    vintage: str
    chapters: Mapping[str, ChapterRun]
    series: Mapping[str, pd.DataFrame]
