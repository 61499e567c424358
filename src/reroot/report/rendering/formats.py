"""Write the report of a run in every format."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

from reroot import files
from reroot.report.facts import RunFacts
from reroot.report.rendering import citations, excel, html, latex
from reroot.report.rendering.writing import scores
from reroot.report.rendering.writing.displays import displays
from reroot.report.rendering.writing.outline import compose
from reroot.tables import csv


def write(
    facts: RunFacts, panels: Mapping[tuple[str, str], pd.DataFrame], folder: Path
) -> list[Path]:
    """Return the files written. The chapters' figures must already be in `folder`/figures.

    `panels` are the workbook's sheets of data, by chapter and name.
    """
    written = []
    if plotted := scores.plotted(facts):
        from reroot.report.rendering import agreement, drawing  # matplotlib is slow to import

        stem = folder / "figures" / scores.PICTURE
        written += drawing.save_canvas(lambda: agreement.draw(plotted), stem)
    for chapter in facts.chapters:
        for display in displays(facts, chapter).values():
            if display.grid:
                tex, numbers = (folder / f"tables/{display.anchor}.{end}" for end in ("tex", "csv"))
                files.write_text(tex, latex.table(display))
                files.write_text(numbers, csv.written(display.grid))
                written += [tex, numbers]
    written += citations.write(facts.chapters, folder)
    document, workbook, page = compose(facts), folder / "tables.xlsx", folder / "index.html"
    with ThreadPoolExecutor(1) as pool:  # pdflatex runs while the other two are written
        typeset = pool.submit(latex.write, document, folder)
        excel.write(facts, panels, workbook)
        files.write_text(page, html.page(document, folder))
    return [*written, *typeset.result(), workbook, page]
