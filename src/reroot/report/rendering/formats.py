"""Write the report of a run in every format."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

from reroot import files
from reroot.report.rendering import citations, drawing, excel, html, latex
from reroot.report.rendering.dossier import Dossier
from reroot.report.rendering.writing import scores
from reroot.report.rendering.writing.displays import displays
from reroot.report.rendering.writing.outline import compose
from reroot.tables import csv


def write(
    dossier: Dossier, panels: Mapping[tuple[str, str], pd.DataFrame], folder: Path
) -> list[Path]:
    """Return the files written. The chapters' figures must already be in `folder`/figures.

    `panels` are the workbook's sheets of data, by chapter and name.
    """
    written = []
    if plotted := scores.plotted(dossier):
        written += drawing.save_agreement(plotted, folder / "figures" / scores.PICTURE)
    document = compose(dossier)
    exhibits = [each for c in dossier.chapters for each in displays(dossier, c).values()]
    for display in exhibits:
        if display.grid:
            written += [latex.write_table(display, folder), folder / f"tables/{display.anchor}.csv"]
            files.write_text(written[-1], csv.written(display.grid))
    written += citations.write(dossier.chapters, folder)
    with ThreadPoolExecutor(1) as pool:  # pdflatex runs while the other two are written
        typeset = pool.submit(latex.write, document, folder)
        others = excel.write(dossier, panels, folder / "tables.xlsx"), html.write(document, folder)
    return [*written, *typeset.result(), *others]
