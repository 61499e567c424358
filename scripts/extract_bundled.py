"""Remake data/bundled from statsmodels and two unpacked Debian packages.

data/bundled/README.md has the commands. Needs `rdata`, which reroot itself does not.
"""

import argparse
import re
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import rdata
from statsmodels.datasets import nile

from reroot import files, timeline
from reroot.data.catalog import SeriesInfo, load_catalog
from reroot.data.store.records import Record, StoredFile
from reroot.data.store.stored import write_series
from reroot.data.store.vintages import MANIFEST, Manifest

FOLDER = files.PROJECT / "data" / "bundled"
# Fixed, so that a rerun gives the same bytes: the bundled figures end in September 2022.
CREATED = datetime(2022, 10, 1, tzinfo=UTC)


def nile_flow() -> pd.DataFrame:
    table = nile.load_pandas().data
    years = timeline.normalise(pd.Index(table["year"]))
    return pd.DataFrame({"nile_flow": table["volume"].to_numpy()}, years)


def nelson_plosser(root: Path, info: SeriesInfo) -> pd.DataFrame:
    path = root / "usr/lib/R/site-library/urca/data/npext.rda"
    if files.sha256(path) != info.sources[0].sha256:
        raise SystemExit(f"{path} is not the file that config/sources.yaml pins.")
    table = rdata.read_rda(path)["npext"]
    years = timeline.normalise(pd.Index(table["year"].to_numpy(dtype=int)))
    columns = {ours: table[theirs].to_numpy(dtype=float) for ours, theirs in info.columns.items()}
    return pd.DataFrame(columns, years)


def us_unemployment(root: Path) -> pd.DataFrame:
    """A gretl database is an index, two lines a series, and their float32 values end to end."""
    database = root / "usr/share/gretl/db/fedstl"
    index = database.with_suffix(".idx").read_text(encoding="latin-1")
    offset = 0
    for name, start, count in re.findall(r"^(\S+) .*\n\w +(\S+) - \S+ +n = (\d+)", index, re.M):
        if name == "unrate":
            values = np.fromfile(database.with_suffix(".bin"), "<f4", int(count), offset=4 * offset)
            months = pd.period_range(start.replace(".", "-"), periods=len(values), freq="M")
            return pd.DataFrame({"us_unemployment": values.astype(float).round(1)}, months)
        offset += int(count)
    raise SystemExit(f"{database}.idx does not list unrate.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, help="where r-cran-urca and gretl-data are unpacked")
    root = parser.parse_args().root
    catalog = load_catalog(files.PROJECT)
    extracts = {
        "nelson_plosser": (
            nelson_plosser(root, catalog.series["nelson_plosser"]),
            "bundled, from npext in urca 1.3-3",
        ),
        "nile_flow": (nile_flow(), "bundled, from statsmodels"),
        "us_unemployment": (us_unemployment(root), "bundled, from unrate in gretl-data 2022c"),
    }
    records = {}
    for series_id, (frame, source) in extracts.items():
        path = FOLDER / f"{series_id}.csv"
        write_series(frame, path)
        table = StoredFile(path=path.name, sha256=files.sha256(path))
        publisher = catalog.provider(catalog.series[series_id].sources[0].provider)
        records[series_id] = Record(
            series=series_id,
            source=source,
            citation=publisher.citation,
            rights=publisher.rights,
            first=timeline.label(frame.index[0]),
            last=timeline.label(frame.index[-1]),
            observations=len(frame),
            table=table,
            files=[table],
        )
    manifest = Manifest(created=CREATED, records=records)
    files.write_text(FOLDER / MANIFEST, manifest.model_dump_json(indent=2) + "\n")


if __name__ == "__main__":
    main()
