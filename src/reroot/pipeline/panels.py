"""The step from a vintage to a chapter's panels, on the paper's sample and the extended one."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from reroot import dates, files
from reroot.data.panels.supply import GapRule, Supply
from reroot.data.readers import ReadOptions, read_bytes, read_series
from reroot.data.store.stored import write_series
from reroot.data.store.vintages import Record, StoredFile, Vintage, bundled
from reroot.errors import RerootError
from reroot.exhibits import findings
from reroot.exhibits.chapters import Chapter
from reroot.exhibits.findings import Source

INDEX = "panels.json"
SAMPLES = ("paper", "extended")


@dataclass(frozen=True)
class Panel:
    series: list[str]
    notes: list[str]
    not_run: str = ""


@dataclass(frozen=True)
class Built:
    panels: dict[str, dict[str, Panel]]  # by sample and name
    sources: dict[str, Source]


def build(
    chapter: Chapter,
    vintage: Vintage,
    own_files: Mapping[str, tuple[Path, ReadOptions]],
    gaps: GapRule,
    folder: Path,
) -> None:
    """Write each panel that the data allow, and for the others why not."""
    shelf = _Shelf(vintage, own_files)
    panels: dict[str, dict[str, Panel]] = {sample: {} for sample in SAMPLES}
    for sample in SAMPLES:
        for name, make in chapter.panels.items():
            supply, refusal = Supply(shelf.read, gaps, extended=sample == "extended"), ""
            try:
                write_series(make(supply), folder / sample / f"{name}.csv")
            except RerootError as error:
                refusal = str(error)
            panels[sample][name] = Panel(list(dict.fromkeys(supply.used)), supply.notes, refusal)
    for series_id, frame in shelf.frames.items():
        write_series(frame, folder / "series" / f"{series_id}.csv")
    findings.save(Built(panels, shelf.sources), folder / INDEX)


class _Shelf:
    """Finds each series in the vintage, else in the bundled data or the study's own file."""

    def __init__(self, vintage: Vintage, own_files: Mapping[str, tuple[Path, ReadOptions]]) -> None:
        self._vintage, self._own_files = vintage, own_files
        self.frames: dict[str, pd.DataFrame] = {}
        self.sources: dict[str, Source] = {}

    def read(self, series_id: str) -> pd.DataFrame:
        if series_id not in self.frames:
            holder = next((v for v in (self._vintage, bundled()) if series_id in v.records), None)
            if holder is not None:
                self.frames[series_id] = self._stored(series_id, holder)
            elif series_id in self._own_files:
                self.frames[series_id] = self._loose(series_id)
            else:
                raise RerootError(
                    f"{series_id} is missing. Supply data with 'reroot data fetch', or with "
                    "'reroot data import PATH --vintage NAME'."
                )
        return self.frames[series_id]

    def _stored(self, series_id: str, holder: Vintage) -> pd.DataFrame:
        entry, record = holder.entry(series_id), holder.records[series_id]
        stored = (record.table, *record.files)
        hashes = {files.portable(holder.folder / file.path): file.sha256 for file in stored}
        self.sources[series_id] = Source(holder.name, record, hashes)
        if series_id not in self._own_files:
            return entry.frame
        # The study's present options decide how its file is read.
        (path, options), (raw,) = self._own_files[series_id], entry.raw
        edited = path.is_file() and path.stat().st_mtime > holder.created.timestamp()
        if edited and path.read_bytes() != raw.content:
            stale = (
                f"{series_id} is the copy in vintage {holder.name}, and {path.name} was edited "
                f"later. To use the file, import it with --series {series_id} as a new vintage."
            )
            self.sources[series_id] = Source(holder.name, record, hashes, stale)
        return read_bytes(raw.content, path.name, options).to_frame(series_id)

    def _loose(self, series_id: str) -> pd.DataFrame:
        path, options = self._own_files[series_id]
        series, digest = read_series(path, options), files.sha256(path)
        record = Record(
            series=series_id,
            source=f"the file {path.name}",
            first=dates.label(series.index[0]),
            last=dates.label(series.index[-1]),
            observations=int(series.count()),
            table=StoredFile(path=f"{series_id}.csv", sha256=digest),
            files=[],
        )
        self.sources[series_id] = Source("", record, {files.portable(path): digest})
        return series.to_frame(series_id)
