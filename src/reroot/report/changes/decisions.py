"""Find the tests among the cells of two runs, and what each decided."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from reroot.exhibits.findings import Findings
from reroot.exhibits.robustness import TOO_CLOSE
from reroot.report.changes.pairs import Extent, Key, Pair, Shown

LEVEL = 0.05  # of a test for which the paper states none
# A main test is one of a paper's decisions, or any test of a study.
Rank = Literal["main", "further", "sensitivity"]
# By the entry in the last column of a robustness table, from the best to the worst.
STANDS = {
    "yes": "stands",
    "too close": "is too close to call",
    "in part": "stands in part",
    "no": "does not stand",
}


@dataclass(frozen=True)
class PairedTest:
    """One test in both runs. `group` and `label` name it in brief."""

    pair: Pair
    rank: Rank
    null: str
    group: str
    label: str
    level: float = LEVEL

    @property
    def pvalues(self) -> tuple[float, float]:
        return self.pair.old.cell.pvalue_or_value, self.pair.new.cell.pvalue_or_value

    @property
    def rejects(self) -> tuple[bool | None, bool | None]:
        """Say whether each run rejects. None is a bootstrap that is too close to call."""
        old, new = (
            None if cell.stars == TOO_CLOSE else cell.pvalue_or_value <= self.level
            for cell in (self.pair.old.cell, self.pair.new.cell)
        )
        return old, new

    @property
    def changed(self) -> bool:
        return self.rejects[0] != self.rejects[1]


def tests_among(pairs: Sequence[Pair], chapter: Findings) -> list[PairedTest]:
    """Return each test once, though several tables or samples may show it."""
    candidates = sorted(_candidates(pairs, chapter), key=lambda test: test.rank != "main")
    found: dict[Hashable, dict[float, PairedTest]] = defaultdict(dict)
    for test in candidates:
        old, new = test.pair.old.cell, test.pair.new.cell
        # Different tests can share a p-value, but hardly a statistic.
        place = test.pair.key.coordinates if new.value == test.pvalues[1] else None
        levels = found[old.value, new.value, test.pvalues, place]
        if test.rank == "main" or not levels:  # a paper can decide one test at two levels
            levels.setdefault(test.level, test)
    return [test for levels in found.values() for test in levels.values()]


def _candidates(pairs: Sequence[Pair], chapter: Findings) -> Iterator[PairedTest]:
    decisions = _decisions_of_paper({pair.key: pair.new for pair in pairs})
    with_test = {_run_of(pair.new) for pair in pairs if pair.new.cell.pvalue is not None}
    for pair in pairs:
        shown = pair.new
        both = pair.old.cell.pvalue is not None and shown.cell.pvalue is not None
        # A study's table may show the p-value and not the statistic.
        alone = shown.coordinates.get("stat") == "pvalue" and _run_of(shown) not in with_test
        if not (both or alone):
            continue
        null = _null(shown)
        rows = decisions.get(pair.key._replace(extent=Extent.OWN), [])
        for row in rows:
            yield PairedTest(pair, "main", null, row.row.panel, row.row.labels[0], _level(row))
        if not rows:
            rank = _rank(shown, chapter, has_decisions=bool(decisions))
            level = _level(shown) if shown.table.role == "robustness" else LEVEL
            table = pair.exhibit.removeprefix(f"{chapter.name}, ").partition(". ")[0]
            label = pair.place.removesuffix("; Statistic").removesuffix("; p-value")
            yield PairedTest(pair, rank, null, table, label, level)


def _decisions_of_paper(cells: Mapping[Key, Shown]) -> dict[Key, list[Shown]]:
    """Map the cell of each of a paper's decisions to its rows in the robustness table."""
    found = defaultdict(list)
    for row in cells.values():
        if row.table.role != "robustness" or row.coordinates["variant"] != "ours":
            continue
        where = {k: at for k, at in row.coordinates.items() if k not in ("variant", "level")}
        table = where.pop("exhibit")
        matching = (
            key
            for key in cells
            if (key.table, key.extent) == (table, Extent.OWN) and where.items() <= key.coordinates
        )
        # A rival way to run the test has one more coordinate.
        if key := min(matching, key=lambda key: len(key.coordinates), default=None):
            found[key].append(row)
    return found


def _rank(shown: Shown, chapter: Findings, *, has_decisions: bool) -> Rank:
    if shown.table.role == "sensitivity":
        return "sensitivity"
    # The first release had no robustness tables to list a paper's decisions.
    is_replicated = shown.table.role == "replication" and not has_decisions
    return "main" if is_replicated or not chapter.is_paper else "further"


def _run_of(shown: Shown) -> Hashable:
    """Identify the cells that are quantities of one result."""
    return shown.table.name, frozenset(at for at in shown.coordinates.items() if at[0] != "stat")


def _level(row: Shown) -> float:
    return float(row.coordinates["level"])


def _null(shown: Shown) -> str:
    """Name what a test rejects. Findings before version 0.2 say it only in headings and notes."""
    if shown.cell.null.startswith("is stationary"):
        return "stationarity"
    if shown.cell.null:
        return shown.cell.null.partition(" ")[2].partition(" (")[0]
    if shown.table.null:
        return shown.table.null
    notes = " ".join(note for note in shown.table.notes if note.startswith("The null"))
    for words in () if "Pretest" in shown.place else (shown.place, notes, shown.table.title):
        stationarity = re.search(r"\b(kpss|lbi|is stationary)\b", words, re.IGNORECASE)
        unit_root = re.search(r"adf|\bpp\b|phi1|Φ₁|\bLR\b|_lr|unit.root", words, re.IGNORECASE)
        if bool(stationarity) != bool(unit_root):
            return "stationarity" if stationarity else "a unit root"
    return "the null hypothesis"
