"""Find the series that a package must leave out, and say how a replicator gets each."""

from dataclasses import dataclass
from urllib.parse import urlencode

from reroot import files
from reroot.data.catalog import Catalog
from reroot.data.store import rights
from reroot.data.store.records import Record
from reroot.report.provenance.package.contents import Members, Withheld


@dataclass(frozen=True)
class Holding:
    """A series with every file that has its values: a vintage's, and a study's own."""

    record: Record
    members: Members
    study_file: str = ""

    @property
    def hashes(self) -> dict[str, str]:
        return {name: files.sha256(content) for name, content in self.members.items()}


def withhold(holdings: dict[str, Holding], catalog: Catalog) -> dict[str, Withheld]:
    reasons = {
        key: reason
        for key, holding in holdings.items()
        if (reason := rights.ban(holding.record, holding.members.values()))
    }
    waiting = list(reasons)
    while waiting:
        banned = waiting.pop(0)
        shared = set(holdings[banned].hashes.values())
        for key, holding in holdings.items():
            if key not in reasons and shared.intersection(holding.hashes.values()):
                reasons[key] = f"it shares a file with {banned}"
                waiting.append(key)
    return {
        key: Withheld(
            record=holding.record,
            reason=reasons[key],
            access=_access(holding.record, catalog),
            files=holding.hashes,
            study_file=holding.study_file,
        )
        for key, holding in holdings.items()
        if key in reasons
    }


def _access(record: Record, catalog: Catalog) -> str:
    provider, code, *_ = [*record.source.split(), "", ""]
    if record.downloaded and provider in ("fred", "alfred") and "alfred" in catalog.providers:
        # FRED's own address gives revised figures; its archive gives those of the day.
        query = urlencode({"id": code, "vintage_date": record.as_of or record.retrieved[:10]})
        return f"Download {catalog.provider('alfred').url}/graph/alfredgraph.csv?{query}"
    if address := record.url or next((file.url for file in record.files if file.url), None):
        return f"Get it from {address}"
    if record.known:
        return "Ask the publisher that its citation names."
    return "Its source was not stated, so ask the authors."
