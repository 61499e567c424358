"""Vintages: named, immutable sets of series, each kept with the raw bytes that it came from."""

import os
import re
import shutil
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd
from pydantic import AwareDatetime

from reroot import files, schema, timeline
from reroot.data.store.records import Origin, Record, StoredFile
from reroot.data.store.stored import as_csv, read_stored
from reroot.errors import RerootError, option, suggestion
from reroot.schema import Strict

BUNDLED = "bundled"
LATEST = "latest"
MANIFEST = "vintage.json"
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}")
_GIT_ATTRIBUTES = (
    b"# vintage.json holds these files' hashes, so git must keep their line ends.\n* -text\n"
)


class Manifest(Strict):
    format: int = 1
    created: AwareDatetime
    records: dict[str, Record]


@dataclass(frozen=True)
class RawFile:
    name: str
    content: bytes
    url: str | None = None


@dataclass(frozen=True)
class Entry:
    """A series that is about to be stored, with its origin and its raw files."""

    frame: pd.DataFrame
    origin: Origin
    raw: Sequence[RawFile]
    remarks: Sequence[str] = ()  # the choices that were made in reading it

    def labelled(self, **labels: object) -> "Entry":
        """Return the entry with these keys of its origin changed."""
        return replace(self, origin=self.origin.model_copy(update=labels))


class Vintage:
    """A stored vintage, open for reading. `renamed` maps former ids of series to today's."""

    def __init__(self, folder: Path, renamed: Mapping[str, str] = {}) -> None:
        self.folder = folder
        self.name = folder.name
        self.manifest_path = folder / MANIFEST
        manifest = schema.load(self.manifest_path, Manifest)
        self.created: datetime = manifest.created
        held = manifest.records
        moved = {old: new for old, new in renamed.items() if new not in held}
        self.records = {moved.get(key, key): record for key, record in held.items()}

    @property
    def workdir(self) -> Path:
        """Return the working folder whose store holds the vintage."""
        return self.folder.parents[2]

    @property
    def digest(self) -> str:
        """Digest the records, and so the values. Line ends that git changed do not count."""
        records = (record.model_dump_json() for record in self.records.values())
        return files.sha256("\n".join(records).encode())

    def read(self, series_id: str) -> pd.DataFrame:
        """Return a series, provided that it and its raw files are as they were stored."""
        return self.entry(series_id).frame

    def entry(self, series_id: str) -> Entry:
        """Return a series with all that another vintage needs to carry it over."""
        if series_id not in self.records:
            raise RerootError(
                f"Vintage '{self.name}' has no series {series_id}.",
                suggestion(series_id, self.records),
            )
        record = self.records[series_id]
        self.content(record.table)
        raw = [RawFile(Path(file.path).name, self.content(file), file.url) for file in record.files]
        return Entry(read_stored(self.folder / record.table.path), record, raw)

    def content(self, file: StoredFile) -> bytes:
        """Return the bytes of one of the vintage's files as they were stored."""
        content = as_stored(self.folder / file.path, file.sha256)
        if content is None:
            raise RerootError(
                f"{self.folder / file.path} is missing or has changed since vintage "
                f"'{self.name}' was stored.",
                "Restore it from a copy, or import or fetch the data under a new name.",
            )
        return content

    def damaged(self) -> list[Path]:
        """List the stored files that are missing or changed."""
        hashes = {
            self.folder / file.path: file.sha256
            for record in self.records.values()
            for file in (record.table, *record.files)
        }
        return [path for path, expected in hashes.items() if as_stored(path, expected) is None]


class Store:
    """The vintages of one working folder."""

    def __init__(self, workdir: Path, renamed: Mapping[str, str] = {}) -> None:
        self.renamed = renamed  # the former ids of series, as in `Vintage`
        self.workdir = workdir
        self.folder = workdir / "data" / "vintages"

    def names(self) -> list[str]:
        """List the stored vintages, oldest first."""
        manifests = [
            path for path in self.folder.glob(f"*/{MANIFEST}") if _NAME.fullmatch(path.parent.name)
        ]
        return [path.parent.name for path in sorted(sorted(manifests), key=_creation_time)]

    def open(self, name: str) -> Vintage:
        """Open a stored vintage, the newest one ("latest") or the packaged data ("bundled")."""
        if name == BUNDLED:
            return bundled()
        names = self.names()
        if name == LATEST and names:
            name = names[-1]
        if name not in names:
            raise RerootError(
                f"There is no vintage '{name}' in {self.folder}.",
                f"{suggestion(name, [*names, BUNDLED])} "
                "To make one, use 'reroot data fetch' or 'reroot data import'.",
            )
        return Vintage(self.folder / name, self.renamed)

    def taken(self, name: str) -> bool:
        """Say whether a name is in use. Refuse one that no vintage can have."""
        if not _NAME.fullmatch(name):
            raise RerootError(
                f"'{name}' cannot name a vintage.",
                "Use up to 100 letters, digits, dots, dashes and underscores, and start with a "
                "letter or a digit.",
            )
        if name.lower() in (BUNDLED, LATEST):
            raise RerootError(f"The vintage name '{name}' is reserved.", "Choose another.")
        return (self.folder / name).exists()

    def require_free(self, name: str) -> None:
        if self.taken(name):
            raise RerootError(
                f"Vintage '{name}' exists already, and a vintage never changes.",
                "Choose another name with " + option("vintage") + ".",
            )

    def create(self, name: str, entries: Mapping[str, Entry]) -> Vintage:
        """Store a new vintage. It is built aside and renamed, so it appears whole or not at all."""
        self.require_free(name)
        contents = {".gitattributes": _GIT_ATTRIBUTES}
        records = {key: _record(key, entries[key], contents) for key in sorted(entries)}
        manifest = Manifest(created=datetime.now(UTC), records=records)
        contents[MANIFEST] = manifest.model_dump_json(indent=2).encode() + b"\n"
        scratch = self.folder / f".{name}.{uuid.uuid4().hex}"
        try:
            for path, content in contents.items():
                _write_durably(scratch / path, content)
            scratch.rename(self.folder / name)
        except OSError as error:
            self.require_free(name)  # another process may have got there first
            raise RerootError(
                f"Cannot write vintage '{name}' in {self.folder}: {error.strerror}.",
                "Check the folder's permissions and free space.",
            ) from None
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
        return Vintage(self.folder / name)


def bundled() -> Vintage:
    """Open the data that ship with reroot."""
    return Vintage(files.PROJECT / "data" / BUNDLED)


def as_stored(path: Path, sha256: str) -> bytes | None:
    """Return the bytes that have this hash, if the file has them but for git's line ends."""
    if not path.is_file():
        return None
    content = path.read_bytes()
    if files.sha256(content) == sha256:
        return content
    unix = content.replace(b"\r\n", b"\n")
    forms = (unix, unix.replace(b"\n", b"\r\n"))
    return next((form for form in forms if files.sha256(form) == sha256), None)


def now() -> str:
    """Return the present moment as a record's `retrieved`."""
    return datetime.now(UTC).isoformat(timespec="seconds")


def _record(series_id: str, entry: Entry, contents: dict[str, bytes]) -> Record:
    """Describe an entry, and add the files that it needs to `contents`."""
    if not re.fullmatch(r"\w[\w.-]*", series_id):
        raise RerootError(
            f"'{series_id}' cannot name a series.", "Use letters, digits, '.', '-' and '_'."
        )

    def keep(path: str, content: bytes, url: str | None = None) -> StoredFile:
        contents[path] = content
        return StoredFile(path=path, sha256=files.sha256(content), url=url)

    return Record(
        **entry.origin.model_dump(include=set(Origin.model_fields)),
        series=series_id,
        first=timeline.label(entry.frame.index[0]),
        last=timeline.label(entry.frame.index[-1]),
        observations=int(entry.frame.notna().any(axis=1).sum()),
        table=keep(f"{series_id}.csv", as_csv(entry.frame).encode()),
        files=[keep(_raw_path(raw), raw.content, raw.url) for raw in entry.raw],
    )


def _raw_path(raw: RawFile) -> str:
    """Name a raw file by its hash, so that a file that several series share is kept once."""
    prefix = f"{files.sha256(raw.content)[:12]}-"
    return f"raw/{prefix}" + re.sub(r"[^A-Za-z0-9._-]", "_", raw.name.removeprefix(prefix))[-100:]


def _write_durably(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _creation_time(manifest: Path) -> float:
    try:
        return Vintage(manifest.parent).created.timestamp()
    except RerootError:  # one unreadable vintage must not hide the others; opening it says why
        return manifest.stat().st_mtime
