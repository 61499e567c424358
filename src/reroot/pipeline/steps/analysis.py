"""The step from panels to a chapter's findings: its tests on data, and its claims."""

import math
import warnings
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path

from reroot.data.store.stored import read_stored
from reroot.data.store.vintages import BUNDLED
from reroot.errors import RerootError, RerootWarning, as_key
from reroot.exhibits import findings
from reroot.exhibits.account import Account
from reroot.exhibits.chapters import Chapter, Exhibits, Panels
from reroot.exhibits.claims import Computed, judge
from reroot.exhibits.findings import Findings, Simulated, Source
from reroot.exhibits.printed import marked
from reroot.exhibits.tables import Table, extended_name
from reroot.pipeline import layout
from reroot.pipeline.fingerprints import module_of
from reroot.pipeline.steps.panels import INDEX, Built
from reroot.tables import csv

_CELL_COLUMNS = ["paper", "exhibit", "row", "column", "value", "se", "replications", "pvalue"]


def analyse(chapter: Chapter, vintage: str) -> None:
    """Write a chapter's findings.json, and its cells.csv."""
    exhibits: Exhibits = []
    simulated, built = None, Built({}, {})
    if chapter.simulated:
        simulated = findings.load(layout.simulated(chapter.id), Simulated)
        exhibits += simulated.exhibits
    if chapter.empirical:
        folder = layout.panels(vintage, chapter.id)
        built = findings.load(folder / INDEX, Built)
        on_data = _from_data(chapter, folder, built)
        # A paper starts with its simulations, and a study with its data.
        exhibits = on_data + exhibits if chapter.year is None else exhibits + on_data
    exhibits = [marked(exhibit, chapter.inferences) for exhibit in exhibits]
    substitutes = [series for series, source in built.sources.items() if source.record.substitute]
    fewer = simulated is not None and simulated.fewer

    verdicts = [judge(claim, exhibits, substitutes, fewer) for claim in chapter.claims]
    ours = Computed({exhibit.name: exhibit for exhibit in exhibits}, verdicts)
    steps = {"simulated": chapter.simulated, "empirical": chapter.empirical}
    found = Findings(
        id=chapter.id,
        name=chapter.name,
        title=chapter.title,
        citation=chapter.citation,
        is_paper=chapter.year is not None,
        vintage=vintage,
        exhibits=exhibits,
        claims=verdicts,
        explanations=chapter.explanations,
        sources=built.sources,
        modules={kind: module_of(step) for kind, step in steps.items() if step},
        simulation=simulated and replace(simulated, exhibits=[]),
        series=chapter.series,
        inferences=chapter.inferences,
        printed=chapter.printed,
        repeated=chapter.repeated,
        account=chapter.account(ours) if chapter.account else Account(),
    )
    findings.save(found, layout.findings(vintage, chapter.id))
    cells = [
        {
            "paper": chapter.id,
            "exhibit": table.name,
            **asdict(cell),
            "value": cell.value if math.isinf(cell.value) else cell.text or cell.value,
        }
        for table in exhibits
        if isinstance(table, Table)
        for cell in table.cells
    ]
    rows = ([cell[column] for column in _CELL_COLUMNS] for cell in cells)
    csv.write(layout.cells(vintage, chapter.id), _CELL_COLUMNS, rows)


def _from_data(chapter: Chapter, folder: Path, built: Built) -> Exhibits:
    """Return the exhibits on the paper's sample, its robustness, and the extended sample."""
    assert chapter.empirical is not None
    exhibits = _on_sample(chapter.empirical, folder, built, "paper")
    extended = _extended(chapter, folder, built) if "extended" in built.panels else []
    if robustness := chapter.robustness:
        both = exhibits + extended
        exhibits += _on_sample(lambda data: [robustness.table(both, data)], folder, built, "paper")
    if chapter.sensitivities:
        exhibits += _on_sample(chapter.sensitivities, folder, built, "paper")
    return exhibits + extended


def _on_sample(
    compute: Callable[[Panels], Exhibits], folder: Path, built: Built, sample: str
) -> Exhibits:
    """Compute the exhibits, and give each the notes and refusals of the panels behind it."""
    panels = built.panels[sample]
    present = [name for name, panel in panels.items() if not panel.not_run]
    frames = {name: read_stored(folder / sample / f"{name}.csv") for name in present}
    failure = ""
    # Exhibits report what the warnings concern in their own cells and notes.
    with warnings.catch_warnings(action="ignore", category=RerootWarning):
        try:
            exhibits = compute(frames)
        except RerootError as error:
            exhibits, failure = compute({}), error.spelled(as_key)

    described: Exhibits = []
    for exhibit in exhibits:
        used = [panels[name] for name in exhibit.panels]
        refusals = [exhibit.not_run, failure, *(panel.not_run for panel in used)]
        refusals += [panel.remedy for panel in used]
        sources = {series: built.sources[series] for panel in used for series in panel.series}
        notes = [*exhibit.notes, *_data_notes(sources), *(n for p in used for n in p.notes)]
        described.append(
            replace(
                exhibit,
                notes=tuple(dict.fromkeys(notes)),
                series=tuple(sources),
                not_run=" ".join(dict.fromkeys(filter(None, refusals))),
            )
        )
    return described


def _data_notes(sources: dict[str, Source]) -> list[str]:
    """Say in brief where the series come from. The report gives each source once, in full."""

    def names(chosen: Callable[[Source], object]) -> str:
        return "; ".join(source.title or key for key, source in sources.items() if chosen(source))

    stored = [s.vintage for s in sources.values() if s.vintage not in ("", BUNDLED)]
    packaged = names(lambda source: source.vintage == BUNDLED)
    notes = [f"Data: vintage {stored[0]}."] if stored else []
    if all(source.vintage == BUNDLED for source in sources.values()) and packaged:
        notes.append("Data: bundled with reroot.")
    elif packaged:
        notes.append(f"Bundled with reroot: {packaged}.")
    if substitutes := names(lambda source: source.record.substitute):
        notes.append(f"Substitute data: {substitutes}.")
    return notes + [
        notice for s in sources.values() for notice in (s.stale, s.record.notice) if notice
    ]


def _extended(chapter: Chapter, folder: Path, built: Built) -> Exhibits:
    """Return the exhibits for which the data now go beyond the paper's sample."""

    def content(sample: str, name: str) -> bytes:
        path = folder / sample / f"{name}.csv"
        return path.read_bytes() if path.exists() else b""

    longer = {
        name for name in chapter.panels if content("paper", name) != content("extended", name)
    }
    if not longer or chapter.empirical is None:
        return []
    return [
        replace(exhibit, name=extended_name(exhibit.name), section="Extended sample", extended=True)
        for exhibit in _on_sample(chapter.empirical, folder, built, "extended")
        if longer.intersection(exhibit.panels)
    ]
