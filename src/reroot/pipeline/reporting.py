"""The steps that draw a chapter's figures, and that write the reports."""

import shutil
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from reroot import files
from reroot.data.store.stored import read_stored
from reroot.exhibits import findings
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings
from reroot.pipeline import fingerprints, layout
from reroot.report.provenance import manifest, readme
from reroot.report.rendering import drawing, excel, html, latex
from reroot.report.rendering.dossier import Dossier, file_stem
from reroot.report.scoring import scorecard


def draw(vintage: str, chapter: str) -> None:
    found = findings.load(layout.findings(vintage, chapter), Findings)
    folder = layout.figures(vintage, chapter)
    folder.mkdir(parents=True, exist_ok=True)
    for figure in found.exhibits:
        if isinstance(figure, Figure) and figure.plots:
            drawing.save(figure, folder / file_stem(found, figure), quick=found.fewer)


def report(
    vintage: str, chapters: Sequence[str], settings: dict[str, Any], config_files: Sequence[Path]
) -> None:
    """Write reports/. The manifest comes last, so it is there only if all the rest is."""
    found = [findings.load(layout.findings(vintage, chapter), Findings) for chapter in chapters]
    dossier = Dossier(
        chapters=found,
        scores=scorecard.score(found),
        vintage=vintage,
        settings=settings,
        environment=manifest.environment(fingerprints.of_code("reroot.cli")),
        wall_seconds=time.time() - layout.LOCK.stat().st_mtime if layout.LOCK.exists() else 0.0,
    )
    out = layout.REPORTS
    _remove_last_report()
    (out / "figures").mkdir(parents=True, exist_ok=True)
    figures = [
        shutil.copyfile(path, out / "figures" / path.name)
        for chapter in chapters
        for path in layout.figures(vintage, chapter).glob("[!.]*")
    ]

    panels = {
        (chapter, path.stem + " (extended)" * (path.parent.name == "extended")): read_stored(path)
        for chapter in chapters
        for path in _distinct_panels(layout.panels(vintage, chapter))
    }
    written = [
        *scorecard.write(dossier.scores, found, out),
        *latex.write(dossier, out),
        excel.write(dossier, panels, out / "tables.xlsx"),
        html.write(dossier, out),
        readme.write(dossier, out / "README.md"),
        *sorted(figures),
    ]
    files.write_text(layout.REPORTED, "\n".join(map(str, written)))
    manifest.write(dossier, [*config_files, scorecard.PUBLISHED], written, layout.MANIFEST)


def _remove_last_report() -> None:
    """Go by the list of what was written, because users keep their own files in reports/ too."""
    if layout.REPORTED.exists():
        for name in layout.REPORTED.read_text("utf-8").splitlines():
            Path(name).unlink(missing_ok=True)


def _distinct_panels(folder: Path) -> list[Path]:
    paths = [
        path for sample in ("paper", "extended") for path in sorted(folder.glob(f"{sample}/*.csv"))
    ]
    return list({files.sha256(path): path for path in reversed(paths)}.values())[::-1]
