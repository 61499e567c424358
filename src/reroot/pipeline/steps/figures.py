"""The step that draws a chapter's figures. An unchanged figure is copied from the last run."""

import shutil
from functools import partial
from pathlib import Path

from reroot.exhibits import findings
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings
from reroot.pipeline import fingerprints, layout
from reroot.pipeline.products import Extras, Product
from reroot.report.naming import file_stem


def draw(vintage: str, chapter: str, code: str) -> Extras:
    found = findings.load(layout.findings(vintage, chapter), Findings)
    folder, reused = layout.figures(vintage, chapter), 0.0
    folder.mkdir(parents=True)
    for figure in found.exhibits:
        if isinstance(figure, Figure) and figure.plots:
            stem = file_stem(found, figure)
            stored = layout.DRAWN / stem
            content = fingerprints.of_values(repr(figure), found.fewer)
            build = partial(_save, figure, stored / stem, found.fewer)
            drawn = Product("figure", stem, {"code": code, "figure": content}, (stored,), build)
            if drawn.is_current() and (receipt := drawn.receipt()):
                reused += receipt.seconds
            else:
                drawn.make()
            for path in stored.glob("[!.]*"):
                shutil.copyfile(path, folder / path.name)
    return Extras(seconds=reused)


def _save(figure: Figure, stem: Path, quick: bool) -> None:
    from reroot.report.rendering import drawing  # matplotlib is slow to import

    drawing.save(figure, stem, quick=quick)
