"""One side of a comparison: what the runs on a vintage found, and what they were made from."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from reroot.exhibits.findings import Findings


@dataclass(frozen=True)
class Making:
    """What a chapter's results depend on, beyond the data and what its findings say."""

    code: str
    specification: str  # a study's file
    gaps: str
    superseded: bool  # the study has been edited or removed since


@dataclass(frozen=True)
class Results:
    vintage: str
    chapters: Mapping[str, Findings]
    makings: Mapping[str, Making]  # the first release recorded none
    series: Mapping[str, pd.DataFrame]
