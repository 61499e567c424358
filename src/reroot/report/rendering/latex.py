"""One booktabs file for each table, the document that gathers them, and its PDF."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from reroot import files
from reroot.exhibits.tables import Table
from reroot.report.rendering.dossier import Dossier, file_stem
from reroot.report.rendering.grid import lay_out
from reroot.report.rendering.templating import render

_ROWS_ON_A_PAGE = 40
_WIDE = 14  # columns from which a table is set tight


def write(dossier: Dossier, folder: Path) -> list[Path]:
    written = []
    for chapter in dossier.chapters:
        for table in chapter.exhibits:
            if isinstance(table, Table):
                grid = lay_out(table, dossier.scores_of(chapter, table))
                pages = range(0, len(grid.rows), _ROWS_ON_A_PAGE)
                text = render(
                    "table.tex",
                    table=table,
                    grid=grid,
                    pages=[grid.rows[first : first + _ROWS_ON_A_PAGE] for first in pages],
                    wide=grid.width >= _WIDE,
                    notes=dossier.notes(chapter, table),
                    trail=dossier.trail(chapter, table),
                    stem=file_stem(chapter, table),
                )
                written.append(folder / "tables" / f"{file_stem(chapter, table)}.tex")
                files.write_text(written[-1], text)
    document = folder / "replication.tex"
    files.write_text(document, render("replication.tex", dossier=dossier))
    return [*written, document, *_compile(document)]


def _compile(document: Path) -> list[Path]:
    """Build the PDF if there is a LaTeX that can. The run does not depend on one."""
    pdf, log = document.with_suffix(".pdf"), document.with_suffix(".log")
    pdf.unlink(missing_ok=True)
    log.unlink(missing_ok=True)
    if shutil.which("pdflatex") is None:
        return []
    with tempfile.TemporaryDirectory() as scratch:
        options = ["-interaction=batchmode", "-halt-on-error", "-no-shell-escape"]
        command = ["pdflatex", *options, f"-output-directory={scratch}", document.name]
        # The second pass sets the table of contents.
        built = all(
            subprocess.run(
                command, cwd=document.parent, capture_output=True, check=False
            ).returncode
            == 0
            for _ in range(2)
        )
        kept = pdf if built else log
        if (made := Path(scratch, kept.name)).exists():
            with files.replacing(kept) as partial:
                shutil.copyfile(made, partial)
    return [pdf] if built else []
