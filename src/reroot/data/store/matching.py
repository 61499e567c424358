"""Check that a stored series is the one that a study or sources.yaml asks for today.

A vintage holds a series under an id, and the user can later give that id to another series. So a
record keeps the declaration that it was stored for, and it is used only while that holds.
"""

import re
from pathlib import Path

import pandas as pd

from reroot import timeline
from reroot.data.catalog import Catalog, StudySeries, packaged
from reroot.data.readers import ReadOptions
from reroot.data.store.importing import file_declaration, file_entry
from reroot.data.store.records import Record
from reroot.data.store.stored import as_csv
from reroot.data.store.vintages import BUNDLED, Vintage
from reroot.errors import RerootError

_NO_CATALOG = Catalog(providers={}, series={})
_FRED_HEADING = re.compile(rb"observation_date,([A-Z0-9_]+?)(?:_\d{8})?\r?\n")


def of_download(vintage: Vintage, series_id: str, catalog: Catalog) -> str:
    """Say why a vintage's copy is not the series that the catalog means, or return ""."""
    info, record = catalog.series.get(series_id), vintage.records[series_id]
    if info is None or info.fixed or not info.sources:
        return ""
    in_study = isinstance(info, StudySeries)
    listed = {source.declaration for source in info.sources}
    shipped = packaged().series.get(series_id, info)
    usual = {source.declaration for source in shipped.sources}
    if vintage.name == BUNDLED:
        stored, matches = "the source that reroot ships with", bool(listed & usual)
    elif record.downloaded or in_study:
        stored = _stored_for(vintage, record)
        # To delete some of the packaged sources does not change what the id means.
        accepted = usual if listed <= usual else listed
        if not record.declared:  # the first two releases kept only the provider and the code
            accepted = {declaration.partition(" (")[0] for declaration in accepted}
        matches = not stored or stored in accepted
    else:
        return ""  # whoever imported the file said that it is this series
    if matches:
        return ""
    asked = (
        f"the study now asks for {info.sources[0].declaration}"
        if in_study
        else "config/sources.yaml no longer lists that source for it"
    )
    return f"Vintage {vintage.name} holds {series_id} from {stored}, but {asked}."


def of_file(vintage: Vintage, series_id: str, path: Path, options: ReadOptions) -> str:
    """Say why a vintage's copy was not stored for this file of a study, or return ""."""
    record = vintage.records[series_id]
    asked = file_declaration(vintage.workdir, path, options)
    stored = record.declared or (record.requested if record.downloaded else asked)
    if stored == asked:
        return ""
    return (
        f"Vintage {vintage.name} holds {series_id} from {stored}, but the study now reads {asked}."
    )


def changed_file(vintage: Vintage, series_id: str, path: Path, options: ReadOptions) -> str:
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


def unconfirmed(vintage: Vintage, series_id: str, catalog: Catalog) -> str:
    """Warn if an older release imported a file for a series that the study now downloads."""
    info, record = catalog.series.get(series_id), vintage.records[series_id]
    if not isinstance(info, StudySeries) or _stored_for(vintage, record):
        return ""
    return (
        f"{series_id} is not a download but a file in vintage {vintage.name} ({record.source}), "
        f"and nothing shows that it is {info.sources[0].declaration}. To download it, use "
        f"'reroot data fetch --series {series_id} --base {vintage.name}'."
    )


def _stored_for(vintage: Vintage, record: Record) -> str:
    """Return a record's declaration, or for an older record what its source or its file shows."""
    if record.declared or record.downloaded:
        return record.declared or record.requested
    headings = (_FRED_HEADING.search(vintage.content(file)[:200]) for file in record.files)
    return next((f"fred {heading[1].decode()}" for heading in headings if heading), "")


def _as_text(frame: pd.DataFrame) -> str:
    """Write a series without its positions, which older vintages count from its first value."""
    return as_csv(frame if timeline.is_dated(frame.index) else frame.reset_index(drop=True))
