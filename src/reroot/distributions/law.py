"""What every null law offers."""

from typing import Protocol

LEVELS = (0.01, 0.05, 0.10)


class Law(Protocol):
    def pvalue(self, statistic: float) -> float:
        """Return the probability of a statistic at least this far towards rejection."""

    def critical_value(self, level: float) -> float:
        """Return the statistic whose p-value is `level`."""
