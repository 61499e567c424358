"""Count scores. A headline tells simulations from data, and says how much agreement was fitted."""

from collections import Counter
from collections.abc import Iterable

from reroot.report.scoring.scorecard import Score

BASES = (
    "Where a paper leaves out a choice or states it wrongly, we inferred the choice from some of "
    "its numbers. We call those numbers fitted, and their agreement proves little. Other numbers "
    "that rest on the choice are called held out, and are a fair test of it."
)
COUNT_NAMES = ("Printed", "Reproduced", "Fitted", "Differ", "Not run")


class Tally:
    """Some scores, with their counts. `fitted` and `held_out` are among the reproduced."""

    def __init__(self, scores: Iterable[Score]) -> None:
        self.scores = list(scores)
        verdicts = Counter(score.verdict for score in self.scores)
        bases = Counter(score.basis for score in self.scores if score.verdict == "reproduced")
        self.total = verdicts.total()
        self.reproduced = verdicts["reproduced"]
        self.differs = verdicts["differs"]
        self.not_run = verdicts["not_run"]
        self.computed = self.total - self.not_run
        self.fitted = bases["fitted"]
        self.held_out = bases["held_out"]
        self.reasons = Counter(score.reason for score in self.scores if score.verdict == "differs")

    @property
    def simulated(self) -> "Tally":
        return Tally(score for score in self.scores if score.simulated)

    @property
    def from_data(self) -> "Tally":
        return Tally(score for score in self.scores if not score.simulated)

    def of_exhibit(self, name: str) -> "Tally":
        return Tally(score for score in self.scores if score.exhibit == name)

    @property
    def counts(self) -> dict[str, int]:
        """The counts that tables show, by the names of their columns."""
        counts = self.total, self.reproduced, self.fitted, self.differs, self.not_run
        return dict(zip(COUNT_NAMES, counts, strict=True))

    @property
    def headline(self) -> str:
        """For example "659 of 659 simulated, 73 of 84 (4 fitted) from data"."""
        parts = {"simulated": self.simulated, "from data": self.from_data}
        return ", ".join(f"{tally} {kind}" for kind, tally in parts.items() if tally.total)

    def __str__(self) -> str:
        asides = {"fitted": self.fitted, "not run": self.not_run}
        aside = ", ".join(f"{count:,} {word}" for word, count in asides.items() if count)
        return f"{self.reproduced:,} of {self.total:,}" + (f" ({aside})" if aside else "")


def limits(repeated: int) -> str:
    """Say what a headline count of the papers' numbers overstates, and what it leaves out."""
    figures = "The papers' figures are redrawn, but not compared with the originals."
    if not repeated:
        return figures
    return f"About {round(repeated, -1):,} of the printed numbers repeat others. {figures}"
