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
    document = compose(facts)
    exhibits = [each for c in facts.chapters for each in displays(facts, c).values()]
    for display in exhibits:
        if display.grid:
            written += [latex.write_table(display, folder), folder / f"tables/{display.anchor}.csv"]
            files.write_text(written[-1], csv.written(display.grid))
    written += citations.write(facts.chapters, folder)
    with ThreadPoolExecutor(1) as pool:  # pdflatex runs while the other two are written
        typeset = pool.submit(latex.write, document, folder)
        others = excel.write(facts, panels, folder / "tables.xlsx"), html.write(document, folder)
    return [*written, *typeset.result(), *others]
