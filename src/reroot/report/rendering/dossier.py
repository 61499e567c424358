"""Everything that a report says, in the form that all its formats share."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from reroot.exhibits.findings import Findings, Source
from reroot.exhibits.tables import Exhibit, Table
from reroot.report.scoring.scorecard import Score

QUICK = "Quick run: fewer replications than the papers', so wider standard errors."
DIFFERS = "†"
_REASONS = {
    "misprint": "Misprint",
    "data": "Other data",
    "unstated": "A choice that the paper leaves unstated",
    "unexplained": "Unexplained",
}


@dataclass(frozen=True)
class Tally:
    reproduced: int
    differs: int
    not_run: int

    @property
    def total(self) -> int:
        return self.reproduced + self.differs + self.not_run

    @property
    def share(self) -> str:
        return f"{self.reproduced / self.total:.1%}" if self.total else ""


@dataclass(frozen=True)
class Difference:
    """The cells of a chapter that differ for one reason."""

    reason: str
    explanation: str
    scores: list[Score]

    @property
    def heading(self) -> str:
        counts = Counter(score.exhibit for score in self.scores)
        places = ", ".join(f"{count} in {label(name)}" for name, count in counts.items())
        return f"{_REASONS[self.reason]} ({places})"

    @property
    def text(self) -> str:
        return self.explanation or "No cause is known."


@dataclass(frozen=True)
class Dossier:
    chapters: list[Findings]
    scores: list[Score]
    vintage: str
    settings: dict[str, Any]
    environment: dict[str, Any]
    wall_seconds: float
    scratch_seconds: float = 0.0  # processor time of a run from scratch
    withheld: frozenset[str] = frozenset()  # series whose values the report must not show

    @property
    def papers(self) -> list[Findings]:
        return [chapter for chapter in self.chapters if chapter.is_paper]

    @property
    def title(self) -> str:
        if self.papers:
            return "Replication of unit-root and stationarity tests"
        return (
            self.chapters[0].title
            if len(self.chapters) == 1
            else "Unit-root and stationarity tests"
        )

    @property
    def quick(self) -> bool:
        return any(chapter.fewer for chapter in self.chapters)

    @property
    def simulation_seconds(self) -> float:
        return sum(chapter.simulation.seconds for chapter in self.chapters if chapter.simulation)

    @cached_property
    def sources(self) -> dict[str, Source]:
        return dict(sorted({k: s for c in self.chapters for k, s in c.sources.items()}.items()))

    def scores_of(self, chapter: Findings, exhibit: Exhibit | None = None) -> list[Score]:
        scores = self._by_paper[chapter.id]
        return scores if exhibit is None else [s for s in scores if s.exhibit == exhibit.name]

    def tally(self, chapter: Findings, exhibit: Exhibit | None = None) -> Tally:
        counts = Counter(score.verdict for score in self.scores_of(chapter, exhibit))
        return Tally(counts["reproduced"], counts["differs"], counts["not_run"])

    def holding(self, chapter: Findings) -> str:
        return holding(Counter(claim.verdict for claim in chapter.claims))

    def differences(self, chapter: Findings) -> list[Difference]:
        groups = defaultdict(list)
        for score in self.scores_of(chapter):
            if score.verdict == "differs":
                groups[score.reason, score.explanation].append(score)
        return [Difference(*key, scores) for key, scores in groups.items()]

    def notes(self, chapter: Findings, exhibit: Exhibit) -> list[str]:
        """Return the exhibit's own notes, then how it was simulated and how it scored."""
        notes = [f"Not run: {exhibit.not_run}"] if exhibit.not_run else []
        notes += exhibit.notes
        cells = exhibit.cells if isinstance(exhibit, Table) else []
        if counts := sorted({cell.replications for cell in cells if cell.replications}):
            notes.append(f"{' or '.join(f'{count:,}' for count in counts)} replications.")
        if chapter.fewer and not exhibit.panels:
            notes.append(QUICK)
        if (tally := self.tally(chapter, exhibit)).total > tally.not_run:
            marks = f"; {DIFFERS} marks those that differ" if tally.differs else ""
            notes.append(f"Printed numbers reproduced: {tally.reproduced} of {tally.total}{marks}.")
        return notes

    def trail(self, chapter: Findings, exhibit: Exhibit) -> dict[str, str]:
        """Name the rules, module, data files and vintage behind an exhibit."""
        if not exhibit.panels:
            return {"rules": "simulate, summarise", "module": chapter.modules["simulated"]}
        paths = (path for series in exhibit.series for path in chapter.sources[series].hashes)
        return {
            "rules": "panels, analyse",
            "module": chapter.modules["empirical"],
            "vintage": self.vintage,
            "data": ", ".join(dict.fromkeys(path for path in paths if "/raw/" not in path))
            or "none",
        }

    @cached_property
    def _by_paper(self) -> dict[str, list[Score]]:
        scores = defaultdict(list)
        for score in self.scores:
            scores[score.paper].append(score)
        return scores


def sections(chapter: Findings) -> list[tuple[str, list[Exhibit]]]:
    return [(name, list(group)) for name, group in groupby(chapter.exhibits, lambda e: e.section)]


def file_stem(chapter: Findings, exhibit: Exhibit) -> str:
    return f"{chapter.id}_{exhibit.name}"


def label(name: str) -> str:
    """Return "Table 1a" for table1a, or "the text" and the like for what has no number."""
    base = name.removesuffix("_extended")
    if numbered := re.fullmatch(r"(table|figure)(A?)(\d+[a-z]?)", base):
        kind, appendix, number = numbered.groups()
        return f"{kind.title()} {appendix and 'A.'}{number}"
    return "the text" if base == "text" else f"the table '{base}'"


def short_heading(exhibit: Exhibit) -> str:
    """Return the exhibit's number in its paper or, if it has none, its title."""
    number = label(exhibit.name)
    return f"“{exhibit.title}”" if number.startswith("the ") else number


def heading(exhibit: Exhibit) -> str:
    number = label(exhibit.name)
    title = exhibit.title + (" (extended sample)" if exhibit.extended else "")
    return title if number.startswith("the ") else f"{number}. {title}"


def not_run(chapter: Findings) -> list[str]:
    """Say in a sentence each which exhibits lack what."""
    lacking = defaultdict(list)
    for exhibit in chapter.exhibits:
        if exhibit.not_run and not exhibit.extended:
            lacking[exhibit.not_run].append(label(exhibit.name))
    return [
        f"Not run, in whole or part: {', '.join(names)}. {why}" for why, names in lacking.items()
    ]


def holding(verdicts: Mapping[str, int], words: str = "") -> str:
    """Count the claims that hold. One that was not run is set apart, lest it read as a failure."""
    holds, fails, unchecked = (verdicts.get(key, 0) for key in ("holds", "fails", "not_run"))
    return f"{holds} of {holds + fails}{words}" + f", {unchecked} not run" * bool(unchecked)
