"""Open the results that earlier runs left for a vintage."""

from pathlib import Path

from reroot.data.store.stored import read_stored
from reroot.data.store.vintages import Store
from reroot.errors import RerootError
from reroot.exhibits import findings
from reroot.exhibits.findings import Findings
from reroot.pipeline import layout
from reroot.report.changes.comparison import Results


def results_of(workdir: Path, vintage: str) -> Results:
    name = Store(workdir).open(vintage).name
    paths = sorted(workdir.glob(str(layout.findings(name, "*"))))
    if not paths:
        raise RerootError(f"Vintage '{name}' has not been run. Run 'reroot run --vintage {name}'.")
    chapters = [findings.load(path, Findings) for path in paths]
    series = {
        series_id: read_stored(
            workdir / layout.panels(name, chapter.id) / "series" / f"{series_id}.csv"
        )
        for chapter in chapters
        for series_id in chapter.sources
    }
    return Results(name, {chapter.id: chapter for chapter in chapters}, series)
