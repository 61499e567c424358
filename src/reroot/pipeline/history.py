"""Open the results that earlier runs left for a vintage."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from reroot import files
from reroot.data.store.stored import read_stored
from reroot.data.store.vintages import Store, Vintage, as_stored
from reroot.errors import RerootError
from reroot.exhibits import findings
from reroot.exhibits.findings import Findings
from reroot.pipeline import layout
from reroot.pipeline.products import Receipt, read_receipt
from reroot.pipeline.steps.panels import INDEX, Built
from reroot.report.changes.results import ChapterRun, Ingredients, PanelDates, Results


def results_of(workdir: Path, name: str) -> Results:
    vintage = Store(workdir).open(name)
    remedy = f"Run 'reroot run --vintage {vintage.name}'."
    keys = sorted(
        path.parent.name for path in workdir.glob(str(layout.findings(vintage.name, "*")))
    )
    if not keys:
        raise RerootError(f"Vintage '{vintage.name}' has not been run.", remedy)
    studies = {files.as_text(path.read_bytes()) for path in files.studies(workdir)}
    chapters = {}
    series: dict[str, pd.DataFrame] = {}
    for key in keys:
        panels, analysis = (
            read_receipt(workdir / layout.receipt(step, f"{vintage.name}/{key}"))
            for step in ("panels", "analyse")
        )
        folder = workdir / layout.vintage(vintage.name) / key
        renew = f"{remedy} If {key} is no longer run, delete {folder}."
        if damaged := _damaged(workdir, panels) + _damaged(workdir, analysis):
            raise RerootError(f"{damaged[0]} is not as its run wrote it.", renew)
        found = findings.load(workdir / layout.findings(vintage.name, key), Findings)
        if not _is_from(found, vintage):
            raise RerootError(
                f"Vintage '{vintage.name}' has been replaced since {key} was run on it.",
                renew,
            )
        ingredients = None
        if analysis:
            study = analysis.ingredients["specification"]
            superseded = bool(study) and study not in studies
            ingredients = Ingredients(**analysis.ingredients, superseded=superseded)
        built = workdir / layout.panels(vintage.name, key)
        chapters[key] = ChapterRun(found, ingredients, dict(_panel_dates(built)))
        series |= {name: read_stored(built / "series" / f"{name}.csv") for name in found.sources}
    return Results(vintage.name, chapters, series)


def _panel_dates(folder: Path) -> Iterator[tuple[tuple[bool, str], PanelDates]]:
    """Yield the dates of each panel that was built, under its key in a `ChapterRun`."""
    if not (folder / INDEX).exists():  # the chapter uses no data
        return
    for sample, panels in findings.load(folder / INDEX, Built).panels.items():
        for name, panel in panels.items():
            if not panel.not_run:
                dates = read_stored(folder / sample / f"{name}.csv").index
                yield (sample == "extended", name), PanelDates(dates, panel.series)


def _damaged(workdir: Path, receipt: Receipt | None) -> list[Path]:
    listed = receipt.files.items() if receipt else ()
    paths = {workdir / name: digest for name, digest in listed}
    return [p for p, digest in paths.items() if not p.is_dir() and as_stored(p, digest) is None]


def _is_from(chapter: Findings, vintage: Vintage) -> bool:
    """Say whether findings came from this vintage, and not from a deleted one of its name."""
    for source in chapter.sources.values():
        held = vintage.records.get(source.record.series)
        if source.vintage == vintage.name:
            if held is None or held.table != source.record.table:
                return False
        elif held and not source.stale:  # a notice says that a study's file replaced the copy
            return False
    return True
