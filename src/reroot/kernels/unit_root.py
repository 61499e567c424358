"""The deterministic part of a Dickey-Fuller type test, and the orders of its regression."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reroot.kernels.breaks import find_breaks
from reroot.kernels.compiler import plain
from reroot.kernels.detrending import BREAK_TERMS, TREND_TERMS, detrend

Counts = int | np.ndarray  # one for all draws, or one for each
TRIM = 0.15
# Elliott and Jansson's (2003) numbering of (terms of y, terms of x).
CASES = {1: ("n", "n"), 2: ("c", "n"), 3: ("c", "c"), 4: ("ct", "c"), 5: ("ct", "ct")}


@dataclass(frozen=True)
class Model:
    """The deterministic terms of y and of x, and how they are removed.

    `break_model` is Fossati's A, B or C, and `dating` the rule that estimates its date.
    """

    trend: str
    x_trend: str
    gls: bool = False
    break_model: str | None = None
    dating: str = "t"

    @property
    def terms(self) -> tuple[int, ...]:
        return TREND_TERMS[self.trend] + BREAK_TERMS[self.break_model]

    @property
    def terms_in_regression(self) -> int:
        return 0 if self.gls else len(self.terms)

    @property
    def removed_from_x(self) -> str:
        """The terms taken out of x. Without GLS the regression's own constant allows for a mean."""
        return self.x_trend if self.gls or self.x_trend == "ct" else "n"

    def root(self, length: int) -> float:
        """Return 1 + c̄/T, with the c̄ of Fossati's section 3.2."""
        c_bar = -22.5 if self.break_model in ("B", "C") else -13.5 if self.trend == "ct" else -7.0
        return 1 + c_bar / length

    def find_breaks(self, y: np.ndarray, trim: float = TRIM) -> Counts:
        """Return the position of each draw's new regime, or 0 if the model has no break."""
        if self.break_model is None:
            return 0
        terms, root = TREND_TERMS[self.trend], self.root(y.shape[1])
        return find_breaks(plain(y), terms, self.break_model, root, trim, self.dating)

    def prepare_y(self, y: np.ndarray, breaks: Counts = 0) -> np.ndarray:
        """Return y as it enters the regression: detrended under GLS, and otherwise as it is."""
        return detrend(y, self.terms, self.root(y.shape[1]), breaks) if self.gls else plain(y)


@dataclass(frozen=True)
class Orders:
    """Lagged differences of y, and the covariates from x(t + leads) down to x(t − x_lags).

    `leads` of −1 start the covariates at lag 1. As a lag rule, orders choose themselves.
    """

    lags: Counts = 0
    x_lags: Counts = 0
    leads: Counts = 0

    def choose(self, *_: object) -> "Orders":
        return self

    def only(self) -> "OneOrder":
        """Return the orders of a batch of one."""
        return OneOrder(only(self.lags), only(self.x_lags), only(self.leads))


class OneOrder(NamedTuple):
    lags: int
    x_lags: int
    leads: int


def only(counts: Counts) -> int:
    """Return the one count of a batch of one."""
    return counts if isinstance(counts, int) else counts.item()
