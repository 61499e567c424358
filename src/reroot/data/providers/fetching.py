"""Make a new vintage from downloads: a first one, an update, or a repair of the newest."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from reroot.data.catalog import Catalog
from reroot.data.providers.choosing import Attempt, Job
from reroot.data.providers.client import Patience
from reroot.data.readers import ReadOptions
from reroot.data.store import checks, matching, shortcomings
from reroot.data.store.importing import DECLARED_FILE, file_declaration, file_entry, holds
from reroot.data.store.records import Span
from reroot.data.store.vintages import Entry, Store, Vintage
from reroot.errors import RerootError, option

_DEFAULT_PATIENCE = Patience()


@dataclass(frozen=True)
class FetchReport:
    vintage: Vintage | None  # None if nothing was downloaded
    attempts: list[Attempt]
    missing: list[str]  # without the fixed series, whose bundled copies are as good
    kept: list[str] = field(default_factory=list)  # not replaced, but carried over from `previous`
    cut_off: RerootError | None = None  # why no provider answered, if none did


def fetch(
    store: Store,
    catalog: Catalog,
    vintage: str | None = None,
    as_of: date | None = None,
    files: Mapping[str, tuple[Path, ReadOptions]] = {},
    on_attempt: Callable[[Attempt], None] = lambda attempt: None,
    patience: Patience = _DEFAULT_PATIENCE,
    previous: Vintage | None = None,
    *,
    may_shorten: bool = False,
    carried: Mapping[str, Entry] = {},
    chosen: bool = False,
) -> FetchReport:
    """Download what can be had, and store it as a vintage with a copy of the user's `files`.

    With `as_of`, a series comes from an archive as it stood on that day. A source that fails is
    reported to `on_attempt`, not raised. A series is kept from `previous`, and labelled so, if no
    source gives it, or if all give less of it and it `may_shorten` not. The series in `carried` are
    stored as they are. `chosen` says that the user named the provider, so no run will replace it.
    """
    if as_of and as_of > date.today():
        raise RerootError(
            option("as_of", str(as_of)) + " lies in the future.", "Give today or an earlier day."
        )
    if vintage is not None:
        store.require_free(vintage)
    own = {key: _own_entry(store, catalog, key, *file, previous) for key, file in files.items()}
    wanted = catalog.only(key for key in catalog.series if key not in own)
    held = _matching(previous, wanted) if previous else []
    spans = {key: _span_to_keep(previous, key, catalog) for key in held if previous}
    job = Job(wanted, as_of, patience, on_attempt)
    entries = job.entries({} if may_shorten else spans)
    absent = wanted.missing_from(entries)
    if not any(attempt.answered for attempt in job.attempts) and (wanted.series or not own):
        return FetchReport(None, job.attempts, absent, cut_off=job.cut_off)
    entries = {key: entry.labelled(chosen=chosen) for key, entry in entries.items()}
    kept = {
        key: previous.entry(key).labelled(
            kept_from=previous.records[key].kept_from or previous.name,
            failed=() if as_of or chosen else job.failed[key],  # else a run would ask again
            span_before=spans[key] if _answered(job, key) else None,
        )
        for key in absent
        if previous and key in held
    }
    stored = store.create(vintage or _todays_name(store), {**carried, **entries, **kept, **own})
    return FetchReport(stored, job.attempts, [key for key in absent if key not in kept], list(kept))


def lacking(vintage: Vintage, catalog: Catalog) -> list[str]:
    """List the series that a download of today's figures lacks, or holds from another source.

    A vintage with imports or archived figures lacks nothing, as its maker chose what it holds.
    """
    records = [
        record
        for key, record in vintage.records.items()
        if key in catalog.series and not record.declared.startswith(DECLARED_FILE)
    ]
    if any(not r.kept_from and (r.as_of or not r.downloaded) for r in records):
        return []
    if not any(record.downloaded for record in vintage.records.values()):
        return []
    return catalog.missing_from(_matching(vintage, catalog))


def improvable(vintage: Vintage, catalog: Catalog) -> list[str]:
    """List the series that a failed source left worse off, or that fall short of their sample."""
    records = {key: vintage.records[key] for key in _matching(vintage, catalog)}
    return [
        key
        for key, record in records.items()
        if not (record.as_of or record.chosen or catalog.series[key].fixed)
        and (record.failed or shortcomings.shortfall(vintage, key, catalog))
    ]


def repair(store: Store, catalog: Catalog, newest: Vintage) -> FetchReport:
    """Ask again for what is lacking or improvable. If any is now better, store a new vintage."""
    absent, worse = lacking(newest, catalog), improvable(newest, catalog)
    job = Job(catalog.only([*absent, *worse]), None, _DEFAULT_PATIENCE)
    found = job.entries({key: _span_for_retry(newest, key) for key in worse})
    better = {
        key: entry
        for key, entry in found.items()
        if key in absent or _improves(entry, newest, key, catalog)
    }
    held = {key: newest.entry(key) for key in newest.records if key not in absent}
    stored = store.create(_todays_name(store), held | better) if better else None
    return FetchReport(stored, job.attempts, [key for key in absent if key not in better])


def _matching(vintage: Vintage, catalog: Catalog) -> list[str]:
    """List the catalog's series of which the vintage holds the right copy."""
    held = (key for key in catalog.series if key in vintage.records)
    return [key for key in held if not matching.of_download(vintage, key, catalog)]


def _span_to_keep(previous: Vintage, series_id: str, catalog: Catalog) -> Span | None:
    """Return the span that an update must reach.

    A download that falls short of the paper's sample must not keep out one that covers it.
    """
    record = previous.records[series_id]
    if shortcomings.shortfall(previous, series_id, catalog) and not record.chosen:
        return record.span_before
    return record.first, record.last


def _span_for_retry(newest: Vintage, series_id: str) -> Span | None:
    record = newest.records[series_id]
    return (record.first, record.last) if record.kept_from else record.span_before


def _improves(entry: Entry, newest: Vintage, series_id: str, catalog: Catalog) -> bool:
    """Say whether a reply has more of the sample than the stored copy, or fewer failed sources."""
    record, info = newest.records[series_id], catalog.series[series_id]
    new, old = (checks.count_in_sample(f, info) for f in (entry.frame, newest.read(series_id)))
    if checks.shortfall(entry.frame, info):
        return new > old
    was_short = shortcomings.shortfall(newest, series_id, catalog)
    return bool(was_short or record.kept_from) or set(entry.origin.failed) < set(record.failed)


def _answered(job: Job, series_id: str) -> bool:
    return any(attempt.answered for attempt in job.attempts if attempt.series == series_id)


def _own_entry(
    store: Store,
    catalog: Catalog,
    series_id: str,
    path: Path,
    options: ReadOptions,
    previous: Vintage | None,
) -> Entry:
    """Read a study's file. What was stated of it stands if it is unchanged; a ban always does."""
    entry = file_entry(catalog, series_id, path, options)
    if previous and holds(previous, series_id, entry):
        entry = previous.entry(series_id)
    elif previous and series_id in previous.records:
        entry = entry.labelled(restricted=previous.records[series_id].restricted or None)
    return entry.labelled(declared=file_declaration(store.workdir, path, options))


def _todays_name(store: Store) -> str:
    today = date.today().isoformat()
    names = itertools.chain([today], (f"{today}-{number}" for number in itertools.count(2)))
    return next(name for name in names if not store.taken(name))
