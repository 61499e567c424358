"""Make a vintage from files that the user has."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import pandas as pd

from reroot.data.catalog import Catalog, SeriesInfo, StudySeries
from reroot.data.readers import Reading, ReadOptions, read_file
from reroot.data.store import checks, statements
from reroot.data.store.statements import Statement
from reroot.data.store.stored import as_csv
from reroot.data.store.vintages import Entry, RawFile, Store, Vintage
from reroot.errors import RerootError, RerootWarning, option, suggestion

DECLARED_FILE = "the file "  # how the declaration of a study's file starts
_NO_OPTIONS = ReadOptions()
_UNSTATED = Statement()


def import_files(
    store: Store,
    catalog: Catalog,
    path: Path,
    vintage: str,
    series_id: str | None = None,
    options: ReadOptions = _NO_OPTIONS,
    base: str | None = None,
    own: Mapping[str, tuple[Path, ReadOptions]] = {},
    statement: Statement = _UNSTATED,
) -> Vintage:
    """Store one file, or a folder of files named after series ids, as a vintage.

    The vintage also carries over the other series of `base`. `own` holds the files of users'
    studies; series that a study reads from one file are imported together. Files of a folder that
    are left out are named in a RerootWarning.
    """
    taken = store.taken(vintage)
    ids = list(dict.fromkeys([*catalog.series, *own, *store.renamed]))
    paths = _paths_by_series(path, series_id, ids)
    stated = statements.for_each(paths, path, statement)
    paths = {store.renamed.get(key, key): file for key, file in paths.items()}
    stated = {store.renamed.get(key, key): said for key, said in stated.items()}
    given, entries = options.model_dump(exclude_defaults=True), {}
    for key, file in paths.items():
        source, settings = own.get(key, (None, options))
        for other in (other for other in own if own[other][0] == source and other not in paths):
            entries[other] = file_entry(catalog, other, file, own[other][1], stated[key])
        settings = settings.model_copy(update=given)
        entries[key] = file_entry(catalog, key, file, settings, stated[key])
    for key, entry in entries.items():
        entries[key] = entry.labelled(declared=_declared(store, catalog, key, own))
    for remark in dict.fromkeys(remark for entry in entries.values() for remark in entry.remarks):
        warnings.warn(remark, RerootWarning, stacklevel=2)
    if base is not None:
        older = store.open(base)
        entries |= {key: older.entry(key) for key in older.records if key not in entries}
    if not taken:
        return store.create(vintage, entries)
    stored = store.open(vintage)
    differing = [
        key
        for key, entry in entries.items()
        if not holds(stored, key, entry)
        or stored.records[key].declared not in ("", entry.origin.declared)
        or (key in stated and not stated[key].describes(stored.records[key]))
    ]
    if differing:
        raise RerootError(
            f"Vintage '{vintage}' exists already without this copy or this provenance of "
            f"{', '.join(differing)}, and a vintage never changes.",
            "Choose a new name with "
            + option("vintage")
            + ", and add "
            + option("base", vintage)
            + " to carry over its other series.",
        )
    return stored


def file_entry(
    catalog: Catalog,
    series_id: str,
    path: Path,
    options: ReadOptions,
    statement: Statement = _UNSTATED,
) -> Entry:
    """Read a user's file as a series, and check it if the catalog knows that series."""
    info = catalog.series.get(series_id, SeriesInfo(title=series_id))
    if info.columns:
        columns = {
            ours: _read_named(path, options, [ours, published])
            for ours, published in info.columns.items()
        }
    else:
        columns = {series_id: _read_single(catalog, series_id, path, options)}
    try:
        frame = checks.tidy(pd.DataFrame({name: read.series for name, read in columns.items()}))
        checks.check(frame, info)
    except RerootError as error:
        raise RerootError(
            f"{path} cannot be {series_id}: {error}.",
            "Check the file, " + option("series") + " and " + option("column") + ".",
        ) from None
    origin = statement.origin(path.name, info.substitute)
    remarks = [f"{path.name}: " + remark for read in columns.values() for remark in read.remarks]
    return Entry(frame, origin, [RawFile(path.name, path.read_bytes())], remarks)


def file_declaration(workdir: Path, path: Path, options: ReadOptions) -> str:
    """Name a study's file, with the options that pick one series out of it."""
    parts, inside = path.absolute().parts, workdir.absolute().parts
    # Records are published, so they leave out most of a path outside the working folder.
    shown = parts[len(inside) :] if parts[: len(inside)] == inside else ("...", *parts[-2:])
    choices = {"sheet": options.sheet, "column": options.column, "frequency": options.frequency}
    named = (f"{key} {value}" for key, value in choices.items() if value)
    return ", ".join([DECLARED_FILE + "/".join(shown), *named])


def holds(vintage: Vintage, series_id: str, entry: Entry) -> bool:
    """Say whether a vintage has the same values, read from the same bytes."""
    if series_id not in vintage.records:
        return False
    held = vintage.entry(series_id)
    same_bytes = [raw.content for raw in held.raw] == [raw.content for raw in entry.raw]
    return same_bytes and as_csv(held.frame) == as_csv(entry.frame)


def _declared(
    store: Store, catalog: Catalog, series_id: str, own: Mapping[str, tuple[Path, ReadOptions]]
) -> str:
    """Return what a study names as the source of the series that a file is imported for."""
    if series_id in own:
        return file_declaration(store.workdir, *own[series_id])
    info = catalog.series[series_id]
    return info.sources[0].declaration if isinstance(info, StudySeries) else ""


def _paths_by_series(path: Path, series_id: str | None, ids: list[str]) -> dict[str, Path]:
    if not path.exists():
        raise RerootError(f"There is no file or folder {path}.", "Check the path.")
    if series_id is not None:
        if series_id not in ids:
            raise RerootError(
                option("series") + f": unknown id '{series_id}'.", suggestion(series_id, ids)
            )
        if path.is_dir():
            raise RerootError(
                option("series") + f" names one file's series, but {path} is a folder.", "Drop it."
            )
        return {series_id: path}
    if path.is_dir():
        return _folder_paths(path, ids)
    if (named := _series_of(path, ids)) is None:
        raise RerootError(
            f"{path} is not named after a series.",
            "Name the series with " + option("series") + ". " + suggestion(path.stem, ids),
        )
    return {named: path}


def _folder_paths(folder: Path, ids: list[str]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    skipped = []
    for path in sorted(folder.glob("[!.]*")):
        if path.name == statements.FILE:
            continue
        series_id = _series_of(path, ids)
        if series_id is None or path.is_dir():
            skipped.append(path.name)
        elif found.setdefault(series_id, path) != path:
            raise RerootError(
                f"{found[series_id]} and {path.name} are both named after {series_id}.",
                "Move one of them out of the folder.",
            )
    if not found:
        raise RerootError(
            f"No file in {folder} is named after a series ({', '.join(ids)}).",
            "Rename the files, or import one of them with " + option("series") + ".",
        )
    if skipped:
        warnings.warn(
            f"These in {folder} are not files named after a series, so they were skipped: "
            f"{', '.join(skipped)}.",
            RerootWarning,
            stacklevel=4,
        )
    return found


def _series_of(path: Path, ids: list[str]) -> str | None:
    return next((key for key in ids if key.lower() == path.stem.lower()), None)


def _read_single(catalog: Catalog, series_id: str, path: Path, options: ReadOptions) -> Reading:
    if options.column is not None:
        return read_file(path, options)
    known = series_id in catalog.series
    names = catalog.names_of(series_id) if known else [series_id, series_id.rpartition(".")[2]]
    reading = _read_named(path, options, [None, *names])
    series = reading.series
    for other, info in catalog.series.items():
        codes = [other, *(source.code for source in info.sources)]
        if known and series.name in codes and series.name not in names:
            raise RerootError(
                f"{path} holds '{series.name}', which is {other} and not {series_id}.",
                "Use "
                + option("series", other)
                + ", or insist with "
                + option("column", series.name)
                + ".",
            )
    return reading


def _read_named(path: Path, options: ReadOptions, columns: Sequence[str | None]) -> Reading:
    """Read the first of `columns` that the file has. If it has none, the first refusal stands."""
    first, *others = (options.model_copy(update={"column": column}) for column in columns)
    try:
        return read_file(path, first)
    except RerootError:
        for other in others:
            with suppress(RerootError):
                return read_file(path, other)
        raise
