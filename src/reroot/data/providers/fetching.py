"""Download every series of the catalog into a new vintage, each from its best source."""

import itertools
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from reroot import timeline
from reroot.data import providers
from reroot.data.catalog import Catalog, SeriesInfo, Source
from reroot.data.providers import keys
from reroot.data.providers.client import Client, Patience
from reroot.data.readers import ReadOptions
from reroot.data.store import checks
from reroot.data.store.importing import file_entry, holds
from reroot.data.store.records import Origin
from reroot.data.store.vintages import Entry, Store, Vintage, bundled, now
from reroot.errors import RerootError, option

_DEFAULT_PATIENCE = Patience()
# Weekly and daily dates need not fall on the first or last day of the paper's sample.
_SLACK = timedelta(days=7)
# An archived series ends some time before the day of its vintage.
_PUBLICATION_LAG = timedelta(days=366)


@dataclass(frozen=True)
class Attempt:
    """What came of asking one source for one series. `ok` marks the one that is stored."""

    series: str
    source: str
    ok: bool
    message: str


@dataclass(frozen=True)
class FetchReport:
    vintage: Vintage | None  # None if nothing was downloaded
    attempts: list[Attempt]
    missing: list[str]  # without the fixed series, whose bundled copies are as good
    kept: list[str] = field(default_factory=list)  # failed, but carried over from `previous`
    cut_off: RerootError | None = None  # why no provider answered, if none did


def offline() -> bool:
    """Say whether REROOT_OFFLINE forbids downloads."""
    return os.environ.get("REROOT_OFFLINE", "").strip().lower() not in ("", "0", "false", "no")


def fetch(
    store: Store,
    catalog: Catalog,
    vintage: str | None = None,
    as_of: date | None = None,
    files: Mapping[str, tuple[Path, ReadOptions]] = {},
    on_attempt: Callable[[Attempt], None] = lambda attempt: None,
    patience: Patience = _DEFAULT_PATIENCE,
    previous: Vintage | None = None,
) -> FetchReport:
    """Download what can be had, and store it with a copy of the user's `files` as a vintage.

    With `as_of`, a series comes from the archive as it stood on that day, or is left out.
    A source that is tried and fails is reported to `on_attempt`, not raised. A series that no
    source gives is kept from `previous`, and labelled so.
    """
    if as_of and as_of > date.today():
        raise RerootError(
            option("as_of", str(as_of)) + " lies in the future.", "Give today or an earlier day."
        )
    if vintage is not None:
        store.require_free(vintage)
    own = {key: _own_entry(catalog, key, *file, previous) for key, file in files.items()}
    wanted = {key: info for key, info in catalog.series.items() if key not in own}
    job = _Job(catalog, wanted, as_of, Client(catalog, patience), on_attempt)
    entries = job.entries()
    failed = [key for key, info in wanted.items() if key not in entries and not info.fixed]
    if not entries:
        return FetchReport(None, job.attempts, failed, cut_off=job.cut_off)
    kept = {key: _kept(previous, key) for key in failed if previous and key in previous.records}
    stored = store.create(vintage or _todays_name(store), entries | kept | own)
    return FetchReport(stored, job.attempts, [key for key in failed if key not in kept], list(kept))


def lacking(vintage: Vintage, catalog: Catalog) -> list[str]:
    """List the series that a download of today's figures went without.

    A vintage of imports or of archived figures lacks nothing, as its maker chose what it holds.
    """
    records = [record for key, record in vintage.records.items() if key in catalog.series]
    if not records or any(not r.kept_from and (r.as_of or not r.downloaded) for r in records):
        return []
    absent = (key for key in catalog.series if key not in vintage.records)
    return [key for key in absent if not catalog.series[key].fixed]


def complete(
    store: Store, catalog: Catalog, partial: Vintage, patience: Patience = _DEFAULT_PATIENCE
) -> FetchReport:
    """Try again for what a download lacks. If any of it comes, store it all as a new vintage."""
    wanted = {key: catalog.series[key] for key in lacking(partial, catalog)}
    job = _Job(catalog, wanted, None, Client(catalog, patience), lambda attempt: None)
    entries = job.entries()
    held = {key: partial.entry(key) for key in partial.records}
    stored = store.create(_todays_name(store), held | entries) if entries else None
    return FetchReport(stored, job.attempts, [key for key in wanted if key not in entries])


def require_online() -> None:
    if offline():
        raise RerootError(
            "Downloads are off, because of " + option("offline") + " or REROOT_OFFLINE.",
            "Drop that setting, or supply files with 'reroot data import'.",
        )


def _own_entry(
    catalog: Catalog, series_id: str, path: Path, options: ReadOptions, previous: Vintage | None
) -> Entry:
    """Read a study's file. What was stated of it stands if it is unchanged; a ban always does."""
    entry = file_entry(catalog, series_id, path, options)
    if previous is None or series_id not in previous.records:
        return entry
    if holds(previous, series_id, entry):
        return previous.entry(series_id)
    ban = previous.records[series_id].restricted or None
    return replace(entry, origin=entry.origin.model_copy(update={"restricted": ban}))


def _kept(previous: Vintage, series_id: str) -> Entry:
    entry = previous.entry(series_id)
    label = {"kept_from": entry.origin.kept_from or previous.name}
    return replace(entry, origin=entry.origin.model_copy(update=label))


class _Job:
    """Works through each series' sources in order, and keeps the record of attempts."""

    def __init__(
        self,
        catalog: Catalog,
        wanted: Mapping[str, SeriesInfo],
        as_of: date | None,
        client: Client,
        on_attempt: Callable[[Attempt], None],
    ) -> None:
        require_online()
        self.attempts: list[Attempt] = []
        self._catalog, self._wanted, self._as_of = catalog, wanted, as_of
        self._client, self._on_attempt = client, on_attempt
        sources = [source for info in wanted.values() for source in self._sources(info)]
        self.cut_off = client.why_none_answers(providers.to_knock_at(sources, as_of))

    def entries(self) -> dict[str, Entry]:
        return {key: entry for key in self._wanted if (entry := self._best_entry(key))}

    def _best_entry(self, series_id: str) -> Entry | None:
        """Take the first source that covers the paper's sample, or else the one that has most."""
        info = self._catalog.series[series_id]
        if self._day(info) and not self._sources(info):
            message = f"no source keeps an archive, so it cannot be had as of {self._as_of}"
            self._report(series_id, "no archive", False, message)
        partial: list[tuple[Entry, str]] = []
        for source in self._sources(info):
            try:
                entry = self._download(series_id, info, source)
                shortfall = _shortfall(entry.frame, info, self._day(info))
            except RerootError as error:
                message = f"{str(error).rstrip('.')}; the bundled copy serves"
                name = self._name(info, source)
                self._report(series_id, name, False, message if info.fixed else str(error))
                continue
            if shortfall is None:
                return self._accept(series_id, entry)
            self._report(series_id, entry.origin.source, False, f"{shortfall}; held in reserve")
            partial.append((entry, shortfall))
        if not partial:
            return None
        entry, shortfall = max(partial, key=lambda pair: len(_in_sample(pair[0].frame, info)))
        return self._accept(series_id, entry, f"{shortfall}, but no source has more")

    def _day(self, info: SeriesInfo) -> date | None:
        return None if info.fixed else self._as_of  # a fixed series is the same on every day

    def _sources(self, info: SeriesInfo) -> list[Source]:
        return [s for s in info.sources if providers.has_archive(s) or not self._day(info)]

    def _name(self, info: SeriesInfo, source: Source) -> str:
        day = self._day(info)
        return f"alfred {source.code} as of {day}" if day else f"{source.provider} {source.code}"

    def _download(self, series_id: str, info: SeriesInfo, source: Source) -> Entry:
        if self.cut_off:
            raise self.cut_off.at("no provider answers")
        day = self._day(info)
        values, raw = providers.download(self._client, source, day)
        frame = checks.tidy(values.to_frame(series_id) if isinstance(values, pd.Series) else values)
        checks.check(frame, info)
        if info.fixed and not frame.equals(bundled().read(series_id)):
            raise RerootError("it differs from the bundled copy, though the series never changes")
        origin = Origin(
            source=self._name(info, source),
            citation=self._catalog.citation(source),
            rights=self._catalog.provider(source.provider).rights,
            restricted=self._catalog.provider(source.provider).restricted,
            retrieved=now(),
            as_of=day.isoformat() if day else None,
            substitute=source.substitute or info.substitute,
        )
        return Entry(frame, origin, raw)

    def _accept(self, series_id: str, entry: Entry, caveat: str | None = None) -> Entry:
        index, substitute = entry.frame.index, entry.origin.substitute
        span = f"{timeline.label(index[0])} to {timeline.label(index[-1])}"
        notes = filter(None, [span, caveat, substitute and f"substitute: {substitute}"])
        self._report(series_id, entry.origin.source, True, "; ".join(notes))
        return entry

    def _report(self, series_id: str, source: str, ok: bool, message: str) -> None:
        self.attempts.append(Attempt(series_id, source, ok, keys.hide(message)))
        if not self.cut_off:  # every line would say the same
            self._on_attempt(self.attempts[-1])


def _shortfall(frame: pd.DataFrame, info: SeriesInfo, as_of: date | None) -> str | None:
    """Say what a series lacks of the paper's sample. Refuse one that ends early: it was cut."""
    if info.sample is None:
        return None
    sample = "the paper's sample, {} to {}".format(*info.sample)
    start, end = timeline.parse(info.sample[0]).start_time, timeline.parse(info.sample[1]).end_time
    if as_of:
        end = min(end, pd.Timestamp(as_of - _PUBLICATION_LAG))
    line = timeline.Timeline.of(frame.index)
    if line.closes[-1] < end - _SLACK:
        raise RerootError(f"it stops at {timeline.label(frame.index[-1])}, short of {sample}")
    if line.moments[0] > start + _SLACK:
        return f"it starts at {timeline.label(frame.index[0])}, too late for {sample}"
    gaps = timeline.Timeline.of(_in_sample(frame, info).index).gaps(limit=1)
    return f"it has a gap at {timeline.label(gaps[0])}, within {sample}" if len(gaps) else None


def _in_sample(frame: pd.DataFrame, info: SeriesInfo) -> pd.DataFrame:
    return timeline.between(frame.dropna(how="all"), *(info.sample or ()))


def _todays_name(store: Store) -> str:
    today = date.today().isoformat()
    names = itertools.chain([today], (f"{today}-{number}" for number in itertools.count(2)))
    return next(name for name in names if not store.taken(name))
