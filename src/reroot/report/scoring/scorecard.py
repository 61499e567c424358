"""Score each printed number against ours. Nothing else reads the published values."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from csv import DictReader
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from reroot import files
from reroot.errors import RerootError
from reroot.exhibits.findings import Findings
from reroot.exhibits.printed import Basis, Printed
from reroot.exhibits.tables import Cell, Table
from reroot.report.scoring.rule import as_number, has_stars, reproduces
from reroot.tables import csv

PUBLISHED = files.PROJECT / "data" / "published.csv"
_SCORE_COLUMNS = [
    *("paper", "exhibit", "row", "column", "published"),
    *("computed", "se", "verdict", "reason", "basis", "stars", "pvalue"),
]
_CLAIM_COLUMNS = [
    *("paper", "claim", "statement", "verdict"),
    *("evidence", "source", "caveat", "because"),
]


@dataclass(frozen=True)
class Score:
    """How one printed number compares with ours.

    `basis` is empty for a paper that the run left out. `computed` is None for a date.

    `stars` are the printed ones. `pvalue` is that of our test, where those stars were scored.
    """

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
    basis: Basis | Literal[""] = ""
    simulated: bool = False
    pvalue: float | None = None

    @property
    def number(self) -> float | None:
        """The printed value, unless it is a date or a bound."""
        number = as_number(self.published)
        return None if number is None else float(number)


def score(chapters: Sequence[Findings]) -> list[Score]:
    """Score the papers' printed numbers, if the run has any paper, and then each study's own."""
    by_id = {chapter.id: chapter for chapter in chapters}
    scores = []
    if any(chapter.is_paper for chapter in chapters):
        for paper, printed in published().items():
            if paper in by_id:
                scores += score_chapter(by_id[paper], printed)
            else:
                scores += [_not_run(paper, number) for number in printed]
    return scores + [s for chapter in chapters for s in score_chapter(chapter, chapter.printed)]


def published() -> dict[str, list[Printed]]:
    """Return the numbers that each paper prints."""
    by_paper = defaultdict(list)
    with PUBLISHED.open(encoding="utf-8", newline="") as file:
        for row in DictReader(file):
            if row["kind"] != "data" and not row["replications"]:
                raise RerootError(
                    f"{PUBLISHED}: the simulated number {row['value']} of {row['paper']}, "
                    f"{row['exhibit']}, has no count of replications.",
                    "Give the paper's count, on which the margin of its score depends.",
                )
            by_paper[row["paper"]].append(
                Printed(
                    exhibit=row["exhibit"],
                    row=row["row"],
                    column=row["column"],
                    value=row["value"],
                    stars=row["stars"],
                    replications=int(row["replications"]) if row["replications"] else None,
                )
            )
    return dict(by_paper)


def score_chapter(chapter: Findings, printed: Iterable[Printed]) -> list[Score]:
    """Compare each printed number with the cell at its place in a chapter's tables."""
    tables = {
        table.name: table
        for table in chapter.exhibits
        if isinstance(table, Table) and table.role == "replication"
    }
    cells = {(name, c.row, c.column): c for name, table in tables.items() for c in table.cells}
    return [
        _score(chapter, one, tables.get(one.exhibit), cells.get((one.exhibit, one.row, one.column)))
        for one in printed
    ]


def _score(chapter: Findings, number: Printed, table: Table | None, cell: Cell | None) -> Score:
    place = number.exhibit, number.row, number.column
    inference = next((each for each in chapter.inferences if each.covers(*place)), None)
    blank = replace(_not_run(chapter.id, number), basis=inference.basis if inference else "stated")
    if table and table.panels:  # a bootstrap has replications too
        blank = replace(blank, simulated=False)
    if cell is None:
        had_its_data = table and table.panels and not table.not_run and not chapter.is_paper
        return replace(blank, reason="no_value" if had_its_data else "data")
    found = blank if cell.is_text else replace(blank, computed=cell.value, se=cell.se)
    agrees = reproduces(cell, number.value, number.replications)
    if number.levels:
        found = replace(found, pvalue=cell.pvalue_or_value)
        agrees &= has_stars(cell, number.stars, number.levels, number.replications)
    if agrees:
        return replace(found, verdict="reproduced")
    known = (each for each in chapter.explanations if each.covers(*place))
    reason, text = next(((each.reason, each.text) for each in known), ("unexplained", ""))
    return replace(found, verdict="differs", reason=reason, explanation=text)


def _not_run(paper: str, number: Printed) -> Score:
    place = number.exhibit, number.row, number.column
    return Score(paper, *place, number.value, number.stars, simulated=bool(number.replications))


def write(scores: Sequence[Score], chapters: Sequence[Findings], folder: Path) -> list[Path]:
    """Write scorecard.csv and claims.csv."""
    numbers = ([getattr(each, column) for column in _SCORE_COLUMNS] for each in scores)
    claims = (
        [chapter.id, c.name, c.statement, c.verdict, c.evidence, c.source, c.caveat, c.because]
        for chapter in chapters
        for c in chapter.claims
    )
    return [
        csv.write(folder / "scorecard.csv", _SCORE_COLUMNS, numbers),
        csv.write(folder / "claims.csv", _CLAIM_COLUMNS, claims),
    ]
