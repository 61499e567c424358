"""Open a file and find its table once, however many series are then read from it."""

import time
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from reroot import files
from reroot.data.readers.cells import MAX_BYTES, Candidate, Grid, evenly_chosen
from reroot.data.readers.choice import (
    choose_series,
    choose_table,
    offered_series,
    with_unique_names,
)
from reroot.data.readers.formats import read_sheets
from reroot.data.readers.layouts import find_series
from reroot.data.readers.options import DecimalMark, ReadOptions
from reroot.data.readers.values.frequencies import has_frequency
from reroot.data.readers.values.numbers import proven_mark
from reroot.errors import RerootError

_FILES_KEPT = 32
_CLOCK_TICK = 2.0  # in seconds, on the file systems that keep the coarsest times
_sha256 = lru_cache(_FILES_KEPT)(files.sha256)


@dataclass(frozen=True)
class Table:
    """The series of one table, still as text. `place` names the file and the sheet."""

    place: str
    grid: Grid
    candidates: list[Candidate]
    readings: dict[tuple[str, str], Any] = field(default_factory=dict)  # by series and samples

    @cached_property
    def offered(self) -> list[Candidate]:
        return offered_series(self.candidates)

    @cached_property
    def mark(self) -> DecimalMark | None:
        """Return the decimal mark, if any value of the table proves one."""
        return proven_mark(cell for one in self.offered for cell in evenly_chosen(one.values.cells))

    @cached_property
    def _by_name(self) -> dict[str | None, Candidate]:
        return {one.name: one for one in self.candidates}

    def choose(self, column: str | None) -> Candidate:
        try:
            return self._by_name.get(column) or choose_series(self.candidates, column)
        except RerootError as error:
            raise error.at(self.place) from None


def file_content(path: Path) -> bytes:
    """Return the bytes of a data file. They are read again only if the file may have changed."""
    try:
        status = Path(path).stat()
        # A file that was written just now could be written again, and keep its time.
        if time.time() - status.st_ctime < _CLOCK_TICK or not status.st_size:
            return _content(path)
        version = status.st_dev, status.st_ino, status.st_size, status.st_mtime, status.st_ctime
        return _kept_content(path, version)
    except OSError as error:
        raise RerootError(f"Cannot read {path}: {error.strerror}.", "Check the path.") from None


def file_sha256(path: Path) -> str:
    """Return the checksum of a data file, which is computed once for all its series."""
    return _sha256(file_content(path))


def open_table(content: bytes, name: str, options: ReadOptions) -> Table:
    """Find the table that the options name. `name` is for messages only."""
    of_file = {key: getattr(options, key) for key in ReadOptions.model_fields if key != "column"}
    return _table(content, name, ReadOptions.model_construct(**of_file))


def _content(path: Path) -> bytes:
    with Path(path).open("rb") as file:
        return file.read(MAX_BYTES + 1)


@lru_cache(_FILES_KEPT)
def _kept_content(path: Path, _version: tuple[float, ...]) -> bytes:
    return _content(path)


@lru_cache(_FILES_KEPT)
def _table(content: bytes, name: str, options: ReadOptions) -> Table:
    try:
        if len(content) > MAX_BYTES:
            raise RerootError(
                f"it is larger than {MAX_BYTES // 10**6} MB.",
                "Save the series in a file of its own.",
            )
        if not content.strip():
            raise RerootError("it is empty.", "Check that it is the right file.")
        place, grid = choose_table(read_sheets(content, options), options.sheet)
        name = f"{name}, {place}" if place else name
        candidates = with_unique_names(find_series(grid, options.date_column))
    except RerootError as error:
        raise error.at(name) from None
    if options.frequency and len(candidates) > 1:
        narrowed = [
            replace(one, on_request=one.on_request or not has_frequency(one, options))
            for one in candidates
        ]
        if not all(one.on_request for one in narrowed):
            candidates = narrowed
    return Table(name, grid, candidates)
