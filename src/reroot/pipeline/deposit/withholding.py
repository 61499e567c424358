"""Find the series that a package must leave out, and say how a replicator gets each."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from urllib.parse import urlencode

from reroot import files
from reroot.data.catalog import Catalog
from reroot.data.readers import stand_ins
from reroot.data.store import rights
from reroot.data.store.records import Record
from reroot.pipeline.provenance.contents import SUPPLIED, Members, Withheld
from reroot.report import naming
from reroot.report.facts import RunFacts


@dataclass(frozen=True)
class Holding:
    """A series with every file that has its values: a vintage's, and a study's own."""

    record: Record
    members: Members
    study_file: str = ""

    @cached_property
    def ban(self) -> str:
        """Say why the series may not be passed on, or return ""."""
        if any(map(stand_ins.holds_supplied, self.members.values())):
            return "it was withheld from the package that this folder rebuilds"
        return rights.ban(self.record, self.members.values())

    @cached_property
    def hashes(self) -> dict[str, str]:
        return {name: files.sha256(content) for name, content in self.members.items()}


def withhold(
    holdings: dict[str, Holding], catalog: Catalog, facts: RunFacts
) -> dict[str, Withheld]:
    """Describe the series that may not be passed on."""
    reasons = _reasons(holdings)
    exhibits = defaultdict(list)
    for chapter in facts.chapters:
        for exhibit in chapter.exhibits:
            for key in exhibit.series:
                exhibits[key].append(naming.file_stem(chapter, exhibit))
    paths = {holdings[key].study_file for key in reasons} - {""}
    stems = Counter([*reasons, *(Path(path).stem for path in paths)])
    withheld = {}
    for key, holding in ((key, one) for key, one in holdings.items() if key in reasons):
        record, file = holding.record, Path(holding.study_file)
        keeps_its_name = holding.study_file and stems[file.stem] == 1
        is_open = record.downloaded or rights.names_fred(record)
        withheld[key] = Withheld(
            record=record,
            reason=reasons[key],
            access=_access(record, catalog),
            files=holding.hashes,
            study_file=holding.study_file,
            name=naming.series_name(key, facts.sources[key]) if key in facts.sources else key,
            place=f"{SUPPLIED}/{file.name if keeps_its_name else key + '.csv'}",
            cost=record.cost or ("none" if is_open else ""),
            delay=record.delay or ("none" if is_open else ""),
            exhibits=exhibits[key],
        )
    return withheld


def _reasons(holdings: dict[str, Holding]) -> dict[str, str]:
    """Say why each series is withheld. A ban spreads over a file, unless the user lifted it."""
    reasons = {key: holding.ban for key, holding in holdings.items() if holding.ban}
    waiting = list(reasons)
    while waiting:
        banned = waiting.pop(0)
        shared = set(holdings[banned].hashes.values())
        for key, holding in holdings.items():
            is_settled = key in reasons or holding.record.restricted is False
            if not is_settled and shared.intersection(holding.hashes.values()):
                reasons[key] = f"it shares a file with {banned}"
                waiting.append(key)
    return reasons


def _access(record: Record, catalog: Catalog) -> str:
    if record.access:
        return record.access.rstrip(".") + "."
    provider, code, *_ = [*record.source.split(), "", ""]
    if record.downloaded and provider in ("fred", "alfred") and "alfred" in catalog.providers:
        # FRED's own address gives revised figures; its archive gives those of the day.
        query = urlencode({"id": code, "vintage_date": record.as_of or record.retrieved[:10]})
        return f"Download {catalog.provider('alfred').url}/graph/alfredgraph.csv?{query}"
    if record.address:
        return f"Get it from {record.address}"
    if record.known:
        return "Ask the publisher that its citation names."
    return "Its source was not stated, so ask the authors."
