"""The facts of a run that a report draws on."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from reroot.exhibits.findings import Findings, Source
from reroot.exhibits.tables import Exhibit
from reroot.report.naming import labels
from reroot.report.scoring.scorecard import Score
from reroot.report.scoring.tally import Tally
from reroot.wording import listed

QUICK = "Quick run: fewer replications than the papers', so wider standard errors."


class DataUsed(NamedTuple):
    """What a run's data are called, on a line of their own and inside a sentence."""

    line: str
    phrase: str
    vintage: str = ""


@dataclass(frozen=True)
class RunFacts:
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
    def scored(self) -> list[Findings]:
        """The papers, and the studies that give printed numbers."""
        return [chapter for chapter in self.chapters if self.tally(chapter).total]

    @property
    def title(self) -> str:
        if self.papers:
            return "Replication of unit-root and stationarity tests"
        if len(self.chapters) == 1:
            return self.chapters[0].title
        return "Unit-root and stationarity tests"

    @property
    def data(self) -> DataUsed:
        return data_used(self.vintage, self.chapters)

    @property
    def quick(self) -> bool:
        return any(chapter.fewer for chapter in self.chapters)

    @property
    def simulation_seconds(self) -> float:
        return sum(chapter.simulation.seconds for chapter in self.chapters if chapter.simulation)

    @cached_property
    def sources(self) -> dict[str, Source]:
        return dict(sorted({k: s for c in self.chapters for k, s in c.sources.items()}.items()))

    def tally(self, *chapters: Findings) -> Tally:
        """Count the scores of these chapters together."""
        return Tally(s for chapter in chapters for s in self.scores if s.paper == chapter.id)

    def withholds(self, exhibit: Exhibit) -> bool:
        """Say whether an exhibit rests on a series whose values must not be shown."""
        return not self.withheld.isdisjoint(exhibit.series)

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


def data_used(vintage: str, chapters: Sequence[Findings]) -> DataUsed:
    """Name the vintage, unless these chapters need none."""
    if chapters and not any(chapter.is_paper for chapter in chapters):
        if not any("empirical" in chapter.modules for chapter in chapters):
            return DataUsed("Data: simulated", "simulated data")
        if {source.vintage for c in chapters for source in c.sources.values()} == {""}:
            return DataUsed("Data: your own files", "the author's own files")
    return DataUsed(f"Data vintage: {vintage}", f"data vintage {vintage}", vintage)


def not_run(chapter: Findings) -> list[str]:
    """Say in a sentence each which exhibits lack what."""
    lacking, names = defaultdict(list), labels(chapter)
    for exhibit in chapter.exhibits:
        if exhibit.not_run and not exhibit.extended:
            lacking[exhibit.not_run].append(names[exhibit.name])
    return [f"Not run, in whole or part: {listed(each)}. {why}" for why, each in lacking.items()]
