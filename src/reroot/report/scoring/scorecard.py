"""Score each printed number against ours. Nothing else reads the published values."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from reroot import files
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Cell, Table

PUBLISHED = files.PROJECT / "data" / "published.csv"
STANDARD_ERRORS = 3.5
RULE = (
    "A number is reproduced when it lies within half a unit of the last printed digit, plus "
    f"{STANDARD_ERRORS} standard errors of the difference between the two simulations. Results "
    "from data must agree to the digit."
)
_FLOATING_POINT = 1e-12  # so that 0.15 is within half a unit of 0.2


@dataclass(frozen=True)
class Score:
    paper: str
    exhibit: str
    row: str
    column: str
    published: str
    stars: str
    computed: float | None = None
    se: float | None = None
    verdict: Literal["reproduced", "differs", "not_run"] = "not_run"
    reason: str = ""
    explanation: str = ""


def reproduces(cell: Cell, published: str, replications: int | None) -> bool:
    """The paper's error is ours, scaled to its count of replications."""
    half_unit = 0.5 * 10.0 ** -len(published.partition(".")[2])
    se_paper = cell.se * math.sqrt((cell.replications or 0) / (replications or 1))
    margin = half_unit + STANDARD_ERRORS * math.hypot(cell.se, se_paper)
    return abs(cell.value - float(published)) <= margin + _FLOATING_POINT


def score(chapters: Sequence[Findings]) -> list[Score]:
    """Return a score for every published number. Papers that the run left out are not run."""
    by_id = {chapter.id: chapter for chapter in chapters}
    cells = {
        (chapter.id, table.name, cell.row, cell.column): cell
        for chapter in chapters
        for table in chapter.exhibits
        if isinstance(table, Table)
        for cell in table.cells
    }
    with PUBLISHED.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    scores = []
    for row in rows:
        place = row["paper"], row["exhibit"], row["row"], row["column"]
        printed = (*place, row["value"], row["stars"])
        if (cell := cells.get(place)) is None:
            scores.append(Score(*printed, reason="data" if place[0] in by_id else ""))
        elif reproduces(cell, row["value"], int(row["replications"] or 0)):
            scores.append(Score(*printed, cell.value, cell.se, "reproduced"))
        else:
            known = (e for e in by_id[place[0]].explanations if e.covers(*place[1:]))
            reason, text = next(((e.reason, e.text) for e in known), ("unexplained", ""))
            scores.append(Score(*printed, cell.value, cell.se, "differs", reason, text))
    return scores


def write(scores: Sequence[Score], chapters: Sequence[Findings], folder: Path) -> list[Path]:
    columns = [
        "paper",
        "exhibit",
        "row",
        "column",
        "published",
        "computed",
        "se",
        "verdict",
        "reason",
    ]
    numbers = ([getattr(each, column) for column in columns] for each in scores)
    claims = (
        [chapter.id, claim.name, claim.statement, claim.verdict, claim.evidence]
        for chapter in chapters
        for claim in chapter.claims
    )
    return [
        _write_csv(folder / "scorecard.csv", columns, numbers),
        _write_csv(
            folder / "claims.csv", ["paper", "claim", "statement", "verdict", "evidence"], claims
        ),
    ]


def _write_csv(path: Path, header: list[str], rows: Iterable[Sequence[object]]) -> Path:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    files.write_text(path, text.getvalue())
    return path
