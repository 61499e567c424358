"""The step that fetches a folder's first vintage, or repairs its newest. It never fails a run."""

import json
import time
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from reroot import files
from reroot.data.catalog import Catalog
from reroot.data.providers import choosing, fetching
from reroot.data.store import shortcomings
from reroot.data.store.vintages import LATEST, Store, Vintage
from reroot.pipeline import layout

# A source may be gone for good, and Istat blocks an address that asks too often.
_RETRIES_A_DAY = 3
_DAY = 24 * 60 * 60


def pending(store: Store, catalog: Catalog) -> bool:
    """Say whether there is no vintage yet, or the newest has series to ask for again."""
    if choosing.offline():
        return False
    if not store.names():
        return True
    newest = store.open(LATEST)
    may_retry = len(_retries(store, newest)) < _RETRIES_A_DAY
    return bool(
        fetching.lacking(newest, catalog) or (may_retry and fetching.improvable(newest, catalog))
    )


def download(store: Store, catalog: Catalog) -> None:
    """Download what is pending, and write down what came of it."""
    before = store.open(LATEST) if store.names() else None
    report = fetching.repair(store, catalog, before) if before else fetching.fetch(store, catalog)
    newest = report.vintage or before
    in_vain = [*_retries(store, before), time.time()] if before and not report.vintage else []
    content = {
        "vintage": report.vintage and report.vintage.name,
        "missing": report.missing,
        "attempts": [asdict(attempt) for attempt in report.attempts],
        "improvable": fetching.improvable(newest, catalog) if newest else [],
        "notices": notices(newest, catalog) if newest else [],
        "retries": {newest.name: in_vain} if newest else {},
    }
    files.write_text(layout.DOWNLOAD, json.dumps(content, indent=2))


def notices(vintage: Vintage, catalog: Catalog) -> list[str]:
    """Name each series that came from a fallback, was kept, or is too short or of another kind."""
    held = (key for key in catalog.series if key in vintage.records)
    found = [[vintage.records[k].notice, *shortcomings.notices(vintage, k, catalog)] for k in held]
    return [notice for of_series in found for notice in of_series if notice]


def outcome(path: Path) -> str:
    """Say what the download that wrote `path` got, and why it failed where it did."""
    content = json.loads(path.read_bytes())
    vintage, missing, improvable = content["vintage"], content["missing"], content["improvable"]
    if vintage:
        lines = [f"Downloaded vintage {vintage}."]
    else:
        lines = [
            "Nothing could be downloaded." if missing else "Nothing better could be downloaded."
        ]
    if missing:
        lines[0] += f" Still missing: {', '.join(missing)}."
    if improvable:
        lines.append(f"From a fallback, or short of the sample: {', '.join(improvable)}.")
    if not missing and not improvable:
        return "\n".join([*lines, *content["notices"]])
    lines += _causes(one for one in content["attempts"] if one["series"] in missing + improvable)
    retries = max(map(len, content["retries"].values()), default=0)
    if missing or retries < _RETRIES_A_DAY:
        advice = "The next run tries again."
    else:
        advice = "Runs will try again in a day, and 'reroot update' does at once."
    advice += " 'reroot data check' shows what would arrive, and 'reroot data import' takes files."
    return "\n".join([*lines, advice])


def _causes(attempts: Iterable[dict[str, Any]]) -> list[str]:
    """Give each cause of failure once, with the providers that it concerns."""
    providers: dict[str, dict[str, None]] = {}
    for attempt in attempts:
        if not attempt["ok"]:
            providers.setdefault(attempt["message"], {})[attempt["source"].split()[0]] = None
    return [f"  {', '.join(names)}: {cause}" for cause, names in providers.items()]


def _retries(store: Store, vintage: Vintage) -> list[float]:
    """Return the times, within the last day, at which a run failed to improve on a vintage."""
    try:
        times = json.loads((store.workdir / layout.DOWNLOAD).read_bytes())["retries"][vintage.name]
    except (OSError, ValueError, KeyError):
        return []
    return [moment for moment in times if 0 <= time.time() - moment < _DAY]
