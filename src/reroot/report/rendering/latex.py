"""One booktabs file for each table, the document that gathers them, and its PDF."""

import re
import shutil
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from markupsafe import Markup

from reroot import files, markup
from reroot.errors import RerootError
from reroot.report.rendering.document import Display, Document
from reroot.report.rendering.templating import render
from reroot.tables import latex
from reroot.tables.typesetting import paragraph


def write(document: Document, folder: Path) -> list[Path]:
    source = folder / "replication.tex"
    contents = bool(document.appendices) or any(part.parts for part in document.sections)
    helpers = {"table": table, "words": _words, "for_viewer": _for_viewer}
    files.write_text(source, render(source.name, document=document, contents=contents, **helpers))
    return [source, *_compile(source, twice=contents)]


def table(display: Display) -> Markup:
    """Return a table environment, with its caption, for each page of a table."""
    assert display.grid is not None
    grid = replace(display.grid, title=display.title, notes=display.notes)
    pages = map(Markup, latex.pages(grid))
    title = Markup(paragraph(display.title))
    return Markup(render("table.tex", display=display, title=title, pages=pages))


def _words(text: str) -> Markup:
    """Escape a piece of a paragraph, and keep the spaces that join it to its neighbours."""
    before, after = (" " if end == " " else "" for end in (text[:1], text[-1:]))
    return Markup(before + markup.latex(text) + after)


def _for_viewer(text: str) -> Markup:
    """Write a title or a bookmark by its code points, which need no font."""
    letters = " ".join(markup.plain(text).split())
    plain = (
        c if c.isascii() and (c.isalnum() or c == " ") else rf"\unichar{{{ord(c)}}}"
        for c in letters
    )
    return Markup("".join(plain))


def _compile(source: Path, twice: bool) -> list[Path]:
    """Build the PDF if there is a LaTeX that can. The run does not depend on one."""
    pdf, log = source.with_suffix(".pdf"), source.with_suffix(".log")
    pdf.unlink(missing_ok=True)
    log.unlink(missing_ok=True)
    if shutil.which("pdflatex") is None:
        return []
    with tempfile.TemporaryDirectory() as scratch:

        def run(*options: str) -> bool:
            command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
            command += [*options, "-file-line-error", f"-output-directory={scratch}", source.name]
            # With Python's handling of signals, a limit on file size does not kill it unheard.
            done = subprocess.run(
                command, cwd=source.parent, capture_output=True, restore_signals=False
            )
            _refuse_own_faults(done.stdout.decode("latin-1"), source)
            return done.returncode == 0

        # Only the contents need a first pass, for their page numbers.
        built = (not twice or run("-draftmode")) and run()
        kept = pdf if built else log
        if (made := Path(scratch, kept.name)).exists():
            with files.replacing(kept) as partial:
                shutil.copyfile(made, partial)
    return [pdf] if built else []


def _refuse_own_faults(said: str, source: Path) -> None:
    """Stop the run, and so keep the last PDF, if the user can mend what pdflatex complains of."""
    if re.search(r"(fwrite|fflush|putc)\(\) failed", said):
        raise RerootError(
            f"pdflatex had no room for the PDF in {tempfile.gettempdir()}.",
            "Free some space or raise the limit on file size ('ulimit -f'), and run again. "
            "The last report is as it was.",
        )
    if fault := re.search(rf"{source.name}:(\d+): (.*)", said):
        line = source.read_text("utf-8").split("\n")[int(fault[1]) - 1]
        if equation := re.fullmatch(r"\\\[ (.*) \\\]", line):
            raise RerootError(
                f"The equation '{equation[1]}' cannot be set. LaTeX says: {fault[2]}",
                "Correct it; braces may be missing. The last report is as it was.",
            )
