"""The law of a statistic over bootstrap draws."""

import math

import numpy as np


class BootstrapLaw:
    """The null law that a bootstrap's statistics give.

    With B draws, p = (1 + the draws at least as far towards rejection) / (B + 1).
    """

    def __init__(self, statistics: np.ndarray, *, rejects_high: bool) -> None:
        self._sign = -1 if rejects_high else 1
        self._ordered = np.sort(self._sign * statistics[np.isfinite(statistics)])

    @property
    def draws(self) -> int:
        return len(self._ordered)

    @property
    def statistics(self) -> np.ndarray:
        return self._sign * self._ordered

    def pvalue(self, statistic: float) -> float:
        as_extreme = np.searchsorted(self._ordered, self._sign * statistic, side="right")
        return float(1 + as_extreme) / (self.draws + 1)

    def critical_value(self, level: float) -> float:
        """Return the draw beyond which the p-value is at most `level`, or else the most extreme."""
        rank = max(math.floor(level * (self.draws + 1) + 1e-9), 1)
        return float(self._sign * self._ordered[rank - 1])
