"""Ask a series' sources in order, and choose the reply to keep."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from reroot import timeline
from reroot.data import providers
from reroot.data.catalog import Catalog, SeriesInfo, Source
from reroot.data.providers import keys
from reroot.data.providers.client import Client, Patience
from reroot.data.store import checks
from reroot.data.store.records import Origin, Span
from reroot.data.store.vintages import Entry, bundled, now
from reroot.errors import RerootError, option


@dataclass(frozen=True)
class Attempt:
    """What came of asking one source for one series. `ok` marks the one that is stored."""

    series: str
    source: str
    ok: bool
    message: str
    answered: bool = False  # the reply was sound, though it may have been too short
    short: bool = False  # it is stored for want of a better one

    @property
    def outcome(self) -> str:
        if self.ok:
            return "TAKEN" if self.short else "ok"
        return "SHORT" if self.answered else "FAILED"


def offline() -> bool:
    """Say whether REROOT_OFFLINE forbids downloads."""
    return os.environ.get("REROOT_OFFLINE", "").strip().lower() not in ("", "0", "false", "no")


class Job:
    """Downloads the series of a catalog, and keeps the list of its attempts."""

    def __init__(
        self,
        catalog: Catalog,
        as_of: date | None,
        patience: Patience,
        on_attempt: Callable[[Attempt], None] = lambda attempt: None,
    ) -> None:
        if offline():
            raise RerootError(
                "Downloads are off, because of " + option("offline") + " or REROOT_OFFLINE.",
                "Drop that setting, or supply files with 'reroot data import'.",
            )
        self.attempts: list[Attempt] = []
        self.failed: dict[str, tuple[str, ...]] = {}  # the providers that failed, by series
        self._catalog, self._as_of, self._on_attempt = catalog, as_of, on_attempt
        self._client = Client(catalog, patience)
        sources = [source for info in catalog.series.values() for source in self._sources(info)]
        self.cut_off = self._client.why_none_answers(providers.hosts_to_probe(sources, as_of))

    def entries(self, at_least: Mapping[str, Span | None] = {}) -> dict[str, Entry]:
        """Download each series. A reply that is shorter than its span `at_least` is not taken."""
        found: dict[str, Entry] = {}
        for key, info in self._catalog.series.items():
            sources, partner = self._sources(info), self._catalog.partner_of(key)
            if partner in found and at_least.get(partner):
                # To keep its length, the partner may have passed over its first sources.
                kind = found[partner].origin.substitute
                sources.sort(key=lambda source: info.label_of(source) != kind)
            if entry := self._best_entry(key, sources, at_least.get(key)):
                found[key] = entry
        return found

    def _best_entry(
        self, series_id: str, sources: list[Source], at_least: Span | None
    ) -> Entry | None:
        """Take the first source that covers the paper's sample, or else the one that has most."""
        info = self._catalog.series[series_id]
        if self._day(info) and not sources:
            message = f"no source keeps an archive, so it cannot be had as of {self._as_of}"
            self._report(Attempt(series_id, "no archive", False, message))
        failed: list[str] = []
        partial: dict[int, Entry] = {}  # by the source's place in the list
        best, caveat = None, ""
        for place, source in enumerate(sources):
            try:
                entry = self._download(series_id, info, source)
            except RerootError as error:
                failed.append(source.provider)
                message = str(error)
                if info.fixed:
                    message = f"{message.rstrip('.')}; the bundled copy serves"
                self._report(Attempt(series_id, self._name(info, source), False, message))
                continue
            if at_least and (loss := checks.loss(entry.frame, info, at_least)):
                self._report(Attempt(series_id, entry.origin.source, False, loss, answered=True))
            elif lack := checks.shortfall(entry.frame, info):
                self._report(Attempt(series_id, entry.origin.source, False, lack, answered=True))
                partial[place] = entry
            else:
                best = entry
                # A short reply is a failure if it made us take another kind of series.
                failed += [
                    sources[earlier].provider
                    for earlier, other in partial.items()
                    if other.origin.substitute != entry.origin.substitute
                ]
                break
        if best is None and partial:
            best = max(partial.values(), key=lambda one: checks.count_in_sample(one.frame, info))
            caveat = f"{checks.shortfall(best.frame, info)}, but no source has more"
        self.failed[series_id] = tuple(dict.fromkeys(failed))
        return best and self._accept(series_id, best, caveat, at_least)

    def _day(self, info: SeriesInfo) -> date | None:
        return None if info.fixed else self._as_of  # a fixed series is the same on every day

    def _sources(self, info: SeriesInfo) -> list[Source]:
        return [s for s in info.sources if providers.has_archive(s) or not self._day(info)]

    def _name(self, info: SeriesInfo, source: Source) -> str:
        if not (day := self._day(info)):
            return f"{source.provider} {source.code}"
        archive = "alfred" if source.provider == "fred" else source.provider
        return f"{archive} {source.code} as of {day}"

    def _download(self, series_id: str, info: SeriesInfo, source: Source) -> Entry:
        if self.cut_off:
            raise self.cut_off.at("no provider answers")
        day = self._day(info)
        values, raw, edition = providers.download(self._client, source, day)
        frame = checks.tidy(values.to_frame(series_id) if isinstance(values, pd.Series) else values)
        checks.check(frame, info)
        if info.fixed and not frame.equals(bundled().read(series_id)):
            raise RerootError("it differs from the bundled copy, though the series never changes")
        checks.require_end_of_sample(frame, info, day)
        name, provider = self._name(info, source), self._catalog.provider(source.provider)
        author = f"{source.author}, through " if source.author else ""
        origin = Origin(
            source=f"{name} ({edition})" if edition else name,
            declared=source.declaration,
            citation=author + provider.citation,
            rights=provider.rights,
            restricted=provider.restricted,
            retrieved=now(),
            as_of=day.isoformat() if day else None,
            substitute=info.label_of(source),
        )
        return Entry(frame, origin, raw)

    def _accept(self, series_id: str, entry: Entry, caveat: str, at_least: Span | None) -> Entry:
        origin = entry.origin
        notes = [timeline.span(entry.frame.index), caveat]
        if origin.substitute:
            notes.append(f"substitute: {origin.substitute}")
        message = "; ".join(filter(None, notes))
        self._report(Attempt(series_id, origin.source, True, message, True, short=bool(caveat)))
        return entry.labelled(failed=self.failed[series_id], span_before=at_least)

    def _report(self, attempt: Attempt) -> None:
        self.attempts.append(replace(attempt, message=keys.hide(attempt.message)))
        if not self.cut_off:  # every line would say the same
            self._on_attempt(self.attempts[-1])
