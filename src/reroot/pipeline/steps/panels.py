"""The step from a vintage to a chapter's panels, on the paper's sample and the extended one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from reroot import files, timeline
from reroot.data.catalog import Catalog
from reroot.data.panels.supply import GapRule, Supply
from reroot.data.readers import ReadOptions, file_sha256, read_file
from reroot.data.store import matching, shortcomings
from reroot.data.store.records import Record, StoredFile
from reroot.data.store.stored import write_series
from reroot.data.store.vintages import BUNDLED, Vintage, bundled
from reroot.errors import RerootError, as_key
from reroot.exhibits import findings
from reroot.exhibits.chapters import Chapter
from reroot.exhibits.findings import Source

INDEX = "panels.json"
SAMPLES = ("paper", "extended")


@dataclass(frozen=True)
class Panel:
    """The series behind a panel and the notes on them, or why it could not be built."""

    series: list[str]
    notes: list[str]
    not_run: str = ""
    remedy: str = ""


@dataclass(frozen=True)
class Built:
    """The index of a chapter's panels."""

    panels: dict[str, dict[str, Panel]]  # by sample and name
    sources: dict[str, Source]


def build(
    chapter: Chapter,
    vintage: Vintage,
    catalog: Catalog,
    own_files: Mapping[str, tuple[Path, ReadOptions]],
    gaps: GapRule,
    folder: Path,
) -> None:
    """Write each panel that the data allow, and for the others why not."""
    finder = _Finder(vintage, catalog, own_files, chapter.series)
    samples = SAMPLES if chapter.year else SAMPLES[:1]  # a study's samples are never extended
    panels: dict[str, dict[str, Panel]] = {sample: {} for sample in samples}
    for sample in samples:
        for name, make in chapter.panels.items():
            supply = Supply(finder.read, gaps, extended=sample == "extended")
            refusal = RerootError()
            try:
                write_series(make(supply), folder / sample / f"{name}.csv")
            except RerootError as error:
                refusal = error.in_terms_of(as_key)
            used = list(dict.fromkeys(supply.used))
            panels[sample][name] = Panel(
                used, supply.notes, str(refusal.cause), str(refusal.remedy)
            )
    for series_id, frame in finder.frames.items():
        write_series(frame, folder / "series" / f"{series_id}.csv")
    sources = {key: _as_stated(chapter, key, source) for key, source in finder.sources.items()}
    findings.save(Built(panels, sources), folder / INDEX)


def _as_stated(chapter: Chapter, series_id: str, source: Source) -> Source:
    """Add what a study states of a series, and its name if the id does not spell that."""
    if series_id not in chapter.statements:
        return source
    name, statement = chapter.statements[series_id]
    title = source.title or ("" if series_id.endswith(f".{name}") else name)
    return replace(source, record=statement.added_to(source.record), title=title)


class _Finder:
    """Finds each series in the vintage, else in the bundled data or the study's own file.

    A stored copy is used only if it came from the source that is asked for today.
    """

    def __init__(
        self,
        vintage: Vintage,
        catalog: Catalog,
        own_files: Mapping[str, tuple[Path, ReadOptions]],
        needed: Sequence[str],
    ) -> None:
        self._holders = {key: held for held in (bundled(), vintage) for key in held.records}
        self._titles = {key: info.title for key, info in catalog.series.items()}
        self._catalog, self._own_files, self._needed = catalog, own_files, needed
        self.frames: dict[str, pd.DataFrame] = {}
        self.sources: dict[str, Source] = {}

    def read(self, series_id: str) -> pd.DataFrame:
        if series_id not in self.frames:
            if series_id in self._own_files:
                self.frames[series_id] = self._of_file(series_id)
            elif series_id in self._holders:
                self.frames[series_id] = self._of_catalog(series_id)
            else:
                raise self._missing(series_id)
        return self.frames[series_id]

    def _missing(self, series_id: str) -> RerootError:
        """Return an error that names every series that the chapter lacks, and not only this one."""
        lacking = [k for k in dict.fromkeys([*self._needed, series_id]) if k not in self._holders]
        return RerootError(
            f"Missing data: {'; '.join(f'{self._titles.get(k, k)} ({k})' for k in lacking)}.",
            "Supply data with 'reroot data fetch', or with "
            "'reroot data import PATH --vintage NAME'.",
        )

    def _of_catalog(self, series_id: str) -> pd.DataFrame:
        """Read a series that reroot downloads or ships with."""
        holder, catalog = self._holders[series_id], self._catalog
        if mismatch := matching.of_download(holder, series_id, catalog):
            base = "" if holder.name == BUNDLED else f" --base {holder.name}"
            raise RerootError(
                mismatch,
                f"Download it with 'reroot data fetch --series {series_id}{base}', or name the "
                "earlier source again.",
            )
        notices = [matching.unconfirmed(holder, series_id, catalog)]
        notices += shortcomings.notices(holder, series_id, catalog)
        return self._stored(series_id, holder, " ".join(filter(None, notices)))

    def _of_file(self, series_id: str) -> pd.DataFrame:
        """Read a study's own series, from the vintage if that holds it."""
        if series_id not in self._holders:
            return self._unstored(series_id)
        holder, (path, options) = self._holders[series_id], self._own_files[series_id]
        differs = matching.changed_file(holder, series_id, path, options)
        # A file that was only renamed still gives the stored values.
        if differs and (mismatch := matching.of_file(holder, series_id, path, options)):
            record = holder.records[series_id]
            banned = bool(record.restricted and not record.downloaded)
            return self._unstored(series_id, f"{mismatch} The run used that file.", banned=banned)
        return self._stored(series_id, holder, differs)

    def _stored(self, series_id: str, holder: Vintage, notice: str) -> pd.DataFrame:
        frame, record = holder.read(series_id), holder.records[series_id]
        stored = (record.table, *record.files)
        hashes = {files.portable(holder.folder / file.path): file.sha256 for file in stored}
        title = self._titles.get(series_id, "")
        self.sources[series_id] = Source(holder.name, record, hashes, notice, title)
        return frame

    def _unstored(self, series_id: str, notice: str = "", *, banned: bool = False) -> pd.DataFrame:
        """Read a study's file itself, for a series of which there is no usable stored copy."""
        path, options = self._own_files[series_id]
        reading, digest = read_file(path, options), file_sha256(path)
        series, remarks = reading.series, " ".join(reading.remarks).removesuffix(".")
        record = Record(
            series=series_id,
            source=f"the file {path.name}" + (f" ({remarks})" if remarks else ""),
            first=timeline.label(series.index[0]),
            last=timeline.label(series.index[-1]),
            observations=int(series.count()),
            table=StoredFile(path=f"{series_id}.csv", sha256=digest),
            files=[],
            restricted=banned or None,
        )
        self.sources[series_id] = Source("", record, {files.portable(path): digest}, notice)
        return series.to_frame(series_id)
