"""The step that fetches a folder's first vintage. It records failures and carries on."""

import json
from dataclasses import asdict

from reroot import files
from reroot.data.catalog import Catalog
from reroot.data.providers.fetching import fetch
from reroot.data.store.vintages import Store
from reroot.pipeline import layout


def download(store: Store, catalog: Catalog) -> None:
    report = fetch(store, catalog)
    outcome = {
        "vintage": report.vintage and report.vintage.name,
        "missing": report.missing,
        "attempts": [asdict(attempt) for attempt in report.attempts],
    }
    files.write_text(layout.DOWNLOAD, json.dumps(outcome, indent=2))
