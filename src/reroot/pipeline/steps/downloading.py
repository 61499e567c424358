"""The step that fetches a folder's first vintage, or the rest of it. Failures do not stop it."""

import json
from dataclasses import asdict
from pathlib import Path

from reroot import files
from reroot.data.catalog import Catalog
from reroot.data.providers import fetching
from reroot.data.store.vintages import LATEST, Store
from reroot.pipeline import layout


def pending(store: Store, catalog: Catalog) -> bool:
    """Say whether there is no vintage yet, or the newest is a download that lacks series."""
    if fetching.offline():
        return False
    return not store.names() or bool(fetching.lacking(store.open(LATEST), catalog))


def download(store: Store, catalog: Catalog) -> None:
    if store.names():
        report = fetching.complete(store, catalog, store.open(LATEST))
    else:
        report = fetching.fetch(store, catalog)
    content = {
        "vintage": report.vintage and report.vintage.name,
        "missing": report.missing,
        "attempts": [asdict(attempt) for attempt in report.attempts],
    }
    files.write_text(layout.DOWNLOAD, json.dumps(content, indent=2))


def outcome(path: Path) -> str:
    """Say what the download that wrote `path` got, and why it failed where it did."""
    content = json.loads(path.read_bytes())
    vintage, missing = content["vintage"], content["missing"]
    opening = f"Downloaded vintage {vintage}." if vintage else "Nothing could be downloaded."
    if not missing:
        return opening
    sources_by_cause: dict[str, dict[str, None]] = {}
    for attempt in content["attempts"]:
        if attempt["series"] in missing:
            provider = attempt["source"].split()[0]
            sources_by_cause.setdefault(attempt["message"], {})[provider] = None
    return "\n".join(
        [
            f"{opening} Still missing: {', '.join(missing)}.",
            *(f"  {', '.join(names)}: {cause}" for cause, names in sources_by_cause.items()),
            "The next run tries again. 'reroot data check' tries each source, and "
            "'reroot data import' takes files.",
        ]
    )
