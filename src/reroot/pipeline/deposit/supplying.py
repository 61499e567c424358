"""Put together a rebuild's data, from the package and from the files that a replicator supplies."""

import shutil
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import pandas as pd

from reroot import files, timeline
from reroot.data.catalog import load_catalog
from reroot.data.readers import ReadOptions, read_file, stand_ins
from reroot.data.store.importing import file_entry
from reroot.data.store.stored import as_csv, read_stored
from reroot.data.store.vintages import BUNDLED, Entry, RawFile, Store
from reroot.errors import RerootError, as_key
from reroot.pipeline.deposit import archive
from reroot.pipeline.provenance import contents
from reroot.pipeline.provenance.contents import Contents


def restore(package: Path, listed: Contents, vintage: str, work: Path) -> set[str]:
    """Write the stand-ins and the vintage of the folder `work`. Return the series still lacking."""
    supplied = _supplied(package / contents.SUPPLIED, listed)
    catalog = load_catalog(work)

    def read_for_vintage(series_id: str, path: Path, options: ReadOptions) -> pd.DataFrame:
        return file_entry(catalog, series_id, path, options).frame

    for_vintage, for_studies = {}, {}
    for key, path in supplied.items():
        record, extracted = listed.withheld[key].record, listed.extracts.get(key)
        agreement = []
        if record.files:  # the vintage held it
            frame = _read_supplied(key, path, listed, read_for_vintage)
            for_vintage[record.series] = frame = _cut(frame, record.first, record.last)
            frame = frame.rename(columns={key: record.series})  # its id may have changed since
            agreement.append(files.sha256(as_csv(frame).encode()) == record.table.sha256)
        if extracted and extracted.sha256:
            frame = _read_supplied(key, path, listed, _read_for_study)
            for_studies[key] = as_csv(_cut(frame, extracted.first, extracted.last))
            agreement.append(files.sha256(for_studies[key].encode()) == extracted.sha256)
        if agreement:
            print(f"{listed.withheld[key].name}: {path.name} {_verdict(agreement)}")
    if vintage != BUNDLED:
        _store_again(Store(work), vintage, for_vintage)
    _write_stand_ins(listed, for_studies, work)

    lacking = {key for key, series in listed.withheld.items() if series.exhibits} - supplied.keys()
    for series in (listed.withheld[key] for key in sorted(lacking)):
        print(f"{series.name} is not in the package; save it as {series.place}. {series.access}")
    return lacking


def _write_stand_ins(listed: Contents, supplied: dict[str, str], work: Path) -> None:
    """Replace each absent file of a study by the extracts and the supplied values, as CSV text."""
    answers = defaultdict(list)
    for key, extracted in listed.extracts.items():
        values = supplied.get(key, "")
        if extracted.copy_path:
            values = (work / extracted.copy_path).read_text("utf-8")
        update = {"values": values, "is_supplied": key in supplied}
        answers[extracted.file].append(extracted.answer.model_copy(update=update))
    for path, series in answers.items():
        archive.unpack({path: stand_ins.content(series, listed.all_columns[path])}, work)


def _supplied(folder: Path, listed: Contents) -> dict[str, Path]:
    """Find each withheld series under its id, or in its study's file, which is needed once."""
    by_stem = {path.stem: path for path in sorted(folder.glob("[!.]*")) if path.is_file()}
    found = {key: by_stem[key] for key in listed.withheld if key in by_stem}
    by_file = {listed.withheld[key].study_file: path for key, path in found.items()}
    for key, series in listed.withheld.items():
        if key not in found and series.study_file:
            path = by_stem.get(Path(series.place).stem) or by_file.get(series.study_file)
            found |= {key: path} if path else {}
    return found


def _read_for_study(series_id: str, path: Path, options: ReadOptions) -> pd.DataFrame:
    return read_file(path, options).series.to_frame(series_id)


def _read_supplied(
    key: str, path: Path, listed: Contents, read: Callable[..., pd.DataFrame]
) -> pd.DataFrame:
    """Read a file as its study does. One that is named after the series may also hold it alone."""
    options = listed.extracts[key].answer.read_options if key in listed.extracts else ReadOptions()
    try:
        return read(key, path, options)
    except RerootError as error:
        if path.stem == key:
            with suppress(RerootError):
                return read(key, path, ReadOptions())
        alone = f" Or save the series alone as {contents.SUPPLIED}/{key}.csv."
        raise RerootError(error.cause, error.remedy + alone).in_terms_of(as_key) from None


def _cut(frame: pd.DataFrame, first: str, last: str) -> pd.DataFrame:
    """Keep the dates that the authors had. A replicator's copy is likely to have later ones."""
    if not timeline.is_dated(frame.index):
        return frame.iloc[: int(last) + 1] if first == "0" else frame
    part = frame if first == "0" else timeline.between(frame, first, last)
    return part.set_axis(timeline.normalise(part.index)) if len(part) else frame


def _store_again(store: Store, name: str, supplied: dict[str, pd.DataFrame]) -> None:
    """Store the vintage with the files that the package holds and the series that were supplied."""
    vintage = store.open(name)
    if not vintage.damaged():
        return
    entries = {}
    for key, record in vintage.records.items():
        table = vintage.folder / record.table.path
        if key in supplied or table.exists():
            paths = {vintage.folder / file.path: file.url for file in record.files}
            raw = [RawFile(p.name, p.read_bytes(), url) for p, url in paths.items() if p.exists()]
            if key in supplied:  # the mark keeps it out of a package of this folder
                entries[key] = Entry(supplied[key], record, raw).labelled(restricted=True)
            else:
                entries[key] = Entry(read_stored(table), record, raw)
    shutil.rmtree(vintage.folder)
    store.create(name, entries)


def _verdict(agreement: list[bool]) -> str:
    if all(agreement):
        return "matches the values that were used."
    if agreement[0]:
        return (
            "has the values that were used, which the vintage held. The study's own file had "
            "others, and the notes under the tables may differ for that reason."
        )
    return "DIFFERS from the values that were used. Its publisher may have revised them."
