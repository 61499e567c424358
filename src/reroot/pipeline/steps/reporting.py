"""The step that writes the reports."""

import shutil
from collections.abc import Collection
from pathlib import Path

import pandas as pd

from reroot import files
from reroot.data.store.stored import read_stored
from reroot.exhibits import findings
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings
from reroot.pipeline import fingerprints, layout, lock
from reroot.pipeline.products import Extras
from reroot.pipeline.provenance import manifest, readme, software
from reroot.pipeline.provenance.manifest import Manifest
from reroot.pipeline.steps import leftovers, recording
from reroot.pipeline.steps.panels import INDEX, Built
from reroot.pipeline.work import Work
from reroot.report.facts import RunFacts
from reroot.report.naming import file_stem
from reroot.report.rendering import citations, formats
from reroot.report.scoring import scorecard


def report(work: Work, vintage: str) -> Extras:
    """Write the report in a folder of its own, and let it replace the last one when it is whole."""
    plan = work.plan
    *behind, itself = work.report(vintage).lineage()
    found = [findings.load(layout.findings(vintage, key), Findings) for key in plan.chapters]
    receipts = [receipt for product in behind if (receipt := product.receipt())]
    facts = RunFacts(
        chapters=found,
        scores=scorecard.score(found),
        vintage=vintage,
        settings=plan.recorded_settings,
        environment=software.environment(fingerprints.of_package()),
        wall_seconds=lock.seconds_held(Path()),
        scratch_seconds=sum(receipt.seconds for receipt in receipts),
    )
    earlier = leftovers.reported()
    shutil.rmtree(layout.UNFINISHED, ignore_errors=True)
    try:
        written = render(facts, layout.UNFINISHED)
        left_out = plan.studies.keys() - plan.chapters.keys()
        written += citations.carry_over(left_out, layout.REPORTS, layout.UNFINISHED)
        outputs = {_final(path).as_posix(): files.sha256(path) for path in written}
        kept = leftovers.kept(earlier, outputs, plan)
        recorded = recording.manifest_of(plan, facts, itself.recipe, receipts, outputs, kept)
        manifest.write(recorded, layout.UNFINISHED / layout.MANIFEST.name)
        _replace_last_report(obsolete=earlier.keys() - {*outputs, *kept})
    finally:
        shutil.rmtree(layout.UNFINISHED, ignore_errors=True)
    return Extras([*map(Path, [*outputs, *kept]), layout.LATEX_LOG])


def _replace_last_report(obsolete: Collection[str]) -> None:
    """Move the new files into reports/. The manifest, which lists them, comes last."""
    new_manifest = layout.UNFINISHED / layout.MANIFEST.name
    # The last write that needs room comes before the first change to reports/.
    with files.replacing(layout.REPORTED) as copy:
        shutil.copyfile(new_manifest, copy)
        for path in (layout.MANIFEST, layout.LATEX_LOG, *map(Path, obsolete)):
            if path.is_file():
                path.unlink()
        paths = (path for path in layout.UNFINISHED.rglob("*") if path.is_file())
        for path in sorted(paths, key=lambda path: path == new_manifest):
            _final(path).parent.mkdir(exist_ok=True)
            shutil.move(path, _final(path))


def _final(unfinished: Path) -> Path:
    return layout.REPORTS / unfinished.relative_to(layout.UNFINISHED)


def facts_of(recorded: Manifest) -> RunFacts:
    """Return the facts of a finished run."""
    paths = (layout.findings(recorded.vintage, key) for key in recorded.outcomes)
    found = [findings.load(path, Findings) for path in paths]
    return RunFacts(
        chapters=found,
        scores=scorecard.score(found),
        vintage=recorded.vintage,
        settings=recorded.config,
        environment=recorded.environment,
        wall_seconds=recorded.run_time["wall_seconds"],
        scratch_seconds=recorded.run_time["from_scratch_seconds"],
    )


def render(facts: RunFacts, out: Path) -> list[Path]:
    """Write all but the manifest. Figures and panels of withheld series are left out."""
    (out / "figures").mkdir(parents=True, exist_ok=True)
    figures = [
        shutil.copyfile(path, out / "figures" / path.name)
        for chapter in facts.chapters
        for figure in chapter.exhibits
        if isinstance(figure, Figure) and not facts.withholds(figure)
        for path in layout.figures(facts.vintage, chapter.id).iterdir()
        if path.stem == file_stem(chapter, figure)
    ]
    return [
        *scorecard.write(facts.scores, facts.chapters, out),
        *formats.write(facts, _panels(facts), out),
        readme.write(facts, out / "README.md"),
        *sorted(figures),
    ]


def _panels(facts: RunFacts) -> dict[tuple[str, str], pd.DataFrame]:
    shown = {}
    for chapter in (chapter for chapter in facts.chapters if chapter.sources):
        folder = layout.panels(facts.vintage, chapter.id)
        built = findings.load(folder / INDEX, Built)
        for path in _distinct_panels(folder):
            sample = path.parent.name
            if facts.withheld.isdisjoint(built.panels[sample][path.stem].series):
                name = f"{path.stem} (extended)" if sample == "extended" else path.stem
                shown[chapter.id, name] = read_stored(path)
    return shown


def _distinct_panels(folder: Path) -> list[Path]:
    paths = [
        path for sample in ("paper", "extended") for path in sorted(folder.glob(f"{sample}/*.csv"))
    ]
    return list({files.sha256(path): path for path in reversed(paths)}.values())[::-1]
