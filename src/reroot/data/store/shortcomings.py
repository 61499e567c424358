"""Find the ways in which a stored series is worse than what was asked for."""

from collections.abc import Iterable

from reroot.data.catalog import Catalog, SeriesInfo
from reroot.data.store import checks
from reroot.data.store.records import Record
from reroot.data.store.vintages import Vintage


def notices(vintage: Vintage, series_id: str, catalog: Catalog) -> list[str]:
    """Return the warnings that need the catalog. The record's own `notice` has the others."""
    found = (shortfall(vintage, series_id, catalog), _unlike_pair(vintage, series_id, catalog))
    return [notice for notice in found if notice]


def shortfall(vintage: Vintage, series_id: str, catalog: Catalog) -> str:
    """Say what a downloaded series lacks of the paper's sample, or return ""."""
    info = catalog.series.get(series_id)
    if info is None or info.sample is None or not vintage.records[series_id].downloaded:
        return ""
    lack = checks.shortfall(vintage.read(series_id), info)
    return f"{series_id} falls short: {lack}." if lack else ""


def degraded(vintage: Vintage, ids: Iterable[str], catalog: Catalog) -> list[str]:
    """List the downloads that lack part of their sample, or that are fallbacks of another kind.

    The same figures from a fallback, such as FRED's copy of the BLS's rate, are not degraded.
    """
    held = (key for key in dict.fromkeys(ids) if key in vintage.records and key in catalog.series)
    return [
        key
        for key in held
        if shortfall(vintage, key, catalog)
        or _is_of_another_kind(vintage.records[key], catalog.series[key])
    ]


def _is_of_another_kind(record: Record, info: SeriesInfo) -> bool:
    failed = (source for source in info.sources if source.provider in record.failed)
    return not record.kept_from and any(info.label_of(s) != record.substitute for s in failed)


def _unlike_pair(vintage: Vintage, series_id: str, catalog: Catalog) -> str:
    """Warn if a series and its partner are of different kinds, by their labels as substitutes."""
    partner = catalog.partner_of(series_id)
    if partner not in vintage.records:
        return ""
    own, other = vintage.records[series_id], vintage.records[partner]
    if own.substitute == other.substitute:
        return ""
    verb = "are" if own.downloaded and other.downloaded else "may be"
    return (
        f"{series_id} and {partner} are used together, but {verb} of different kinds: the first is "
        f"from {own.description}, and the second from {other.description}."
    )
