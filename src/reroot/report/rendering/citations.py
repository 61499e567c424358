r"""numbers.tex, with which an author's own text cites any cell of a study as \reroot{KEY}."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path

from reroot import files, markup
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import cited

NAME = "numbers.tex"
_DEFINITION = re.compile(r"^\\rerootdefine\{([^/]+)/.*\n", re.MULTILINE)
_OPENING = r"""% Written by reroot. \input it in the preamble, and cite a cell as \reroot{KEY}.
\providecommand{\rerootdefine}[2]{\expandafter\gdef\csname reroot:\detokenize{#1}\endcsname{#2}}
\DeclareRobustCommand{\reroot}[1]{\ifcsname reroot:\detokenize{#1}\endcsname
  \csname reroot:\detokenize{#1}\endcsname
  \else\PackageError{reroot}{No cell has the key '\detokenize{#1}'}{numbers.tex lists the keys.}%
  \textbf{??}\fi}
"""


def write(chapters: Iterable[Findings], folder: Path) -> list[Path]:
    """Write the file, if any cell has a key."""
    numbers = cited(exhibit for chapter in chapters for exhibit in chapter.exhibits)
    return _add(
        [f"\\rerootdefine{{{k}}}{{{_latex(text)}}}\n" for k, text in numbers.items()], folder
    )


def carry_over(studies: Collection[str], earlier: Path, folder: Path) -> list[Path]:
    """Keep the keys of the studies that a run left out, as their tables are kept."""
    if not (earlier / NAME).is_file():
        return []
    definitions = _DEFINITION.finditer((earlier / NAME).read_text("utf-8", errors="replace"))
    return _add([line[0] for line in definitions if line[1] in studies], folder)


def _add(lines: list[str], folder: Path) -> list[Path]:
    if not lines:
        return []
    path = folder / NAME
    files.write_text(
        path, (path.read_text("utf-8") if path.exists() else _OPENING) + "".join(lines)
    )
    return [path]


def _latex(text: str) -> str:
    """Write a cell so that it can stand in a sentence and in a formula."""
    if re.fullmatch(r"[<−]?(\d+\.?\d*|∞)", text):
        number = text.replace("−", "-").replace("∞", r"\infty").replace("<", "{<}")
        return rf"\ensuremath{{{number}}}"
    return rf"\mbox{{{markup.latex(text)}}}"
