"""Tell when a study's file no longer gives the series that a vintage stored for it."""

from pathlib import Path

import pandas as pd

from reroot import timeline
from reroot.data.catalog import Catalog
from reroot.data.readers import ReadOptions
from reroot.data.store.importing import file_entry
from reroot.data.store.stored import as_csv
from reroot.data.store.vintages import Vintage
from reroot.errors import RerootError

_NO_CATALOG = Catalog(providers={}, series={})


def notice(vintage: Vintage, series_id: str, path: Path, options: ReadOptions) -> str:
    """Return "" if the file, read as the study says, holds the stored values, and else why not."""
    stored = _as_text(vintage.read(series_id))
    try:
        if _as_text(file_entry(_NO_CATALOG, series_id, path, options).frame) == stored:
            return ""
        state = "which, read as the study says, gives other values"
    except RerootError:
        state = "which cannot be read as the study says" if path.exists() else "which is absent"
    return (
        f"{series_id} is the copy in vintage {vintage.name}, and not the study's file "
        f"{path.name}, {state}. To use the file, import it with --series {series_id} as a new "
        "vintage."
    )


def _as_text(frame: pd.DataFrame) -> str:
    """Write a series without its positions, which older vintages count from its first value."""
    return as_csv(frame if timeline.is_dated(frame.index) else frame.reset_index(drop=True))
