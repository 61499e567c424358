"""Headline counts. Each tells simulations from data, and says how much agreement was fitted."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from reroot.report.scoring.scorecard import Score

BASES = (
    "Where a paper leaves out a choice or states it wrongly, we inferred the choice from some of "
    "its numbers. We call those numbers fitted, and their agreement proves little. Other numbers "
    "that rest on the choice are called held out, and are a fair test of it."
)


@dataclass(frozen=True)
class Tally:
    """Counts of scores by verdict. `fitted` and `held_out` are among the reproduced."""

    reproduced: int = 0
    differs: int = 0
    not_run: int = 0
    fitted: int = 0
    held_out: int = 0

    @classmethod
    def of(cls, scores: Iterable[Score]) -> "Tally":
        scores = list(scores)
        counts: Counter[str] = Counter(score.verdict for score in scores)
        counts.update(score.basis for score in scores if score.verdict == "reproduced")
        return cls(**{name: counts[name] for name in cls.__dataclass_fields__})

    @property
    def computed(self) -> int:
        return self.reproduced + self.differs

    @property
    def total(self) -> int:
        return self.computed + self.not_run

    @property
    def share(self) -> str:
        return f"{self.reproduced / self.total:.1%}" if self.total else ""

    def __str__(self) -> str:
        asides = {"fitted": self.fitted, "not run": self.not_run}
        aside = ", ".join(f"{count:,} {word}" for word, count in asides.items() if count)
        return f"{self.reproduced:,} of {self.total:,}" + (f" ({aside})" if aside else "")


@dataclass(frozen=True)
class Headline:
    """The counts of all scores, of those from simulations and of those from data."""

    overall: Tally
    simulated: Tally
    data: Tally

    @classmethod
    def of(cls, scores: Iterable[Score]) -> "Headline":
        scores = list(scores)
        return cls(
            overall=Tally.of(scores),
            simulated=Tally.of(score for score in scores if score.simulated),
            data=Tally.of(score for score in scores if not score.simulated),
        )

    def __str__(self) -> str:
        """For example "659 of 659 simulated, 73 of 84 (4 fitted) from data"."""
        parts = {"simulated": self.simulated, "from data": self.data}
        return ", ".join(f"{tally} {kind}" for kind, tally in parts.items() if tally.total)


def limits(repeated: int) -> str:
    """Say what a headline count of the papers' numbers overstates, and what it leaves out."""
    figures = "The papers' figures are redrawn, but not compared with the originals."
    if not repeated:
        return figures
    return f"About {round(repeated, -1):,} of the printed numbers repeat others. {figures}"
