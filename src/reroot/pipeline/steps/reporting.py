"""The step that writes the reports."""

import math
import shutil
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from reroot import files
from reroot.data.store.stored import read_stored
from reroot.data.store.vintages import BUNDLED
from reroot.exhibits import findings
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings
from reroot.pipeline import fingerprints, layout, lock
from reroot.pipeline.plan import Plan
from reroot.pipeline.products import Extras, Product, peak_memory_mb
from reroot.pipeline.steps import leftovers
from reroot.pipeline.steps.panels import INDEX, Built
from reroot.report.provenance import manifest, readme, software
from reroot.report.provenance.manifest import Manifest
from reroot.report.rendering import formats
from reroot.report.rendering.dossier import Dossier
from reroot.report.rendering.naming import file_stem
from reroot.report.scoring import scorecard


def report(plan: Plan, vintage: str, recipe: str, behind: Sequence[Product]) -> Extras:
    """Write reports/. The manifest comes last, so it is there only if all the rest is."""
    found = [findings.load(layout.findings(vintage, key), Findings) for key in plan.chapters]
    receipts = [receipt for product in behind if (receipt := product.receipt())]
    dossier = Dossier(
        chapters=found,
        scores=scorecard.score(found),
        vintage=vintage,
        settings=plan.recorded_settings,
        environment=software.environment(fingerprints.of_package()),
        wall_seconds=lock.seconds_held(Path()),
        scratch_seconds=sum(receipt.seconds for receipt in receipts),
    )
    leftovers.remember()
    earlier = leftovers.reported()
    layout.MANIFEST.unlink(missing_ok=True)
    written = render(dossier, layout.REPORTS)
    kept = leftovers.clear(earlier, written, plan)
    published = {files.portable(scorecard.PUBLISHED): files.sha256(scorecard.PUBLISHED)}
    trace = manifest.Trace(
        recipe=recipe,
        inputs=plan.config_hashes | published,
        outputs=written,
        kept=kept,
        data_notes={chapter.id: _data_notes(chapter, plan) for chapter in found},
        memory_mb=max([peak_memory_mb(), *(receipt.memory_mb for receipt in receipts)]),
        disk_mb=math.ceil(sum(receipt.size for receipt in receipts) / 2**20),
    )
    manifest.write(dossier, trace, layout.MANIFEST)
    files.write_text(layout.REPORTED, layout.MANIFEST.read_text("utf-8"))
    return Extras([*written, *map(Path, kept), layout.LATEX_LOG])


def dossier_of(recorded: Manifest) -> Dossier:
    """Return the dossier of a finished run."""
    paths = (layout.findings(recorded.vintage, key) for key in recorded.outcomes)
    found = [findings.load(path, Findings) for path in paths]
    return Dossier(
        chapters=found,
        scores=scorecard.score(found),
        vintage=recorded.vintage,
        settings=recorded.config,
        environment=recorded.environment,
        wall_seconds=recorded.run_time["wall_seconds"],
        scratch_seconds=recorded.run_time["from_scratch_seconds"],
    )


def render(dossier: Dossier, out: Path) -> list[Path]:
    """Write all but the manifest. Figures and panels of withheld series are left out."""
    (out / "figures").mkdir(parents=True, exist_ok=True)
    figures = [
        shutil.copyfile(path, out / "figures" / path.name)
        for chapter in dossier.chapters
        for figure in chapter.exhibits
        if isinstance(figure, Figure) and dossier.withheld.isdisjoint(figure.series)
        for path in layout.figures(dossier.vintage, chapter.id).iterdir()
        if path.stem == file_stem(chapter, figure)
    ]
    return [
        *scorecard.write(dossier.scores, dossier.chapters, out),
        *formats.write(dossier, _panels(dossier), out),
        readme.write(dossier, out / "README.md"),
        *sorted(figures),
    ]


def _data_notes(chapter: Findings, plan: Plan) -> list[str]:
    """Name each series that is not what the vintage's name or the study's file would suggest."""
    notes: list[str] = []
    for key, source in chapter.sources.items():
        notes += filter(None, [source.stale, source.record.notice])
        fixed = key in plan.catalog.series and plan.catalog.series[key].fixed
        if source.vintage == BUNDLED != chapter.vintage and not fixed:
            notes.append(
                f"Vintage {chapter.vintage} lacks {key}, so the run used the bundled copy, which "
                f"ends in {source.record.last}."
            )
    return notes


def _panels(dossier: Dossier) -> dict[tuple[str, str], pd.DataFrame]:
    shown = {}
    for chapter in (chapter for chapter in dossier.chapters if chapter.sources):
        folder = layout.panels(dossier.vintage, chapter.id)
        built = findings.load(folder / INDEX, Built)
        for path in _distinct_panels(folder):
            sample = path.parent.name
            if dossier.withheld.isdisjoint(built.panels[sample][path.stem].series):
                name = path.stem + " (extended)" * (sample == "extended")
                shown[chapter.id, name] = read_stored(path)
    return shown


def _distinct_panels(folder: Path) -> list[Path]:
    paths = [
        path for sample in ("paper", "extended") for path in sorted(folder.glob(f"{sample}/*.csv"))
    ]
    return list({files.sha256(path): path for path in reversed(paths)}.values())[::-1]
