"""The steps of a Dickey-Fuller type test, for a batch: detrend, choose lags, regress."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reroot.kernels import lag_choice, regression
from reroot.kernels.breaks import find_breaks
from reroot.kernels.compiler import per_draw, plain
from reroot.kernels.detrending import BREAK_TERMS, TREND_TERMS, detrend

Counts = int | np.ndarray  # one for all draws, or one for each
TRIM = 0.15
# Elliott and Jansson's (2003) numbering of (terms of y, terms of x).
CASES = {1: ("n", "n"), 2: ("c", "n"), 3: ("c", "c"), 4: ("ct", "c"), 5: ("ct", "ct")}


class Estimates(NamedTuple):
    """One value for each draw."""

    delta: np.ndarray
    se: np.ndarray
    z: np.ndarray
    rho2: np.ndarray
    variance_ratio: np.ndarray

    @property
    def t(self) -> np.ndarray:
        return self.delta / self.se


@dataclass(frozen=True)
class Model:
    """The deterministic part of a test. A break (Fossati's A, B or C) implies GLS."""

    trend: str
    x_trend: str
    gls: bool = False
    break_model: str | None = None

    @property
    def terms(self) -> tuple[int, ...]:
        return TREND_TERMS[self.trend] + BREAK_TERMS[self.break_model]

    @property
    def terms_in_regression(self) -> int:
        return 0 if self.gls else len(self.terms)

    def root(self, length: int) -> float:
        """Return 1 + c̄/T, with the c̄ of Fossati's section 3.2."""
        c_bar = -22.5 if self.break_model in ("B", "C") else -13.5 if self.trend == "ct" else -7.0
        return 1 + c_bar / length

    def find_breaks(self, y: np.ndarray, trim: float = TRIM) -> Counts:
        if self.break_model is None:
            return 0
        root = self.root(y.shape[1])
        return find_breaks(plain(y), TREND_TERMS[self.trend], self.break_model, root, trim)

    def prepare_y(self, y: np.ndarray, breaks: Counts = 0) -> np.ndarray:
        return detrend(y, self.terms, self.root(y.shape[1]), breaks) if self.gls else plain(y)

    def prepare_x(self, x: np.ndarray) -> np.ndarray:
        """Without GLS the regression's own constant takes care of the covariates' means."""
        needed = self.gls or self.x_trend == "ct"
        return detrend(x, TREND_TERMS[self.x_trend] if needed else ())

    def choose_lags(
        self,
        y: np.ndarray,
        x: np.ndarray,
        criterion: str,
        max_lags: int,
        x_lags: tuple[int, int] = (0, 0),
        leads: int = 0,
        breaks: Counts = 0,
    ) -> np.ndarray:
        """Return the lags and x_lags of each draw, from raw series; `x_lags` is a range.

        MAIC, and any criterion in a GLS test, work on OLS-detrended data (Perron and Qu 2007).
        """
        n_terms = 0 if criterion == "maic" else self.terms_in_regression
        y = detrend(y, self.terms, breaks=breaks)
        x = detrend(x, TREND_TERMS[self.x_trend if self.gls else self.trend])
        chosen = np.empty((2, len(y)), dtype=np.int64)
        code = lag_choice.CRITERIA[criterion]
        lag_choice.choose(y, x, n_terms, code, max_lags, *x_lags, leads, chosen)
        return chosen

    def regress(
        self,
        y: np.ndarray,
        x: np.ndarray,
        lags: Counts = 0,
        x_lags: Counts = 0,
        leads: int = 0,
        earliest: Counts = 0,
    ) -> Estimates:
        """Fit prepared series on every usable row from position `earliest`."""
        draws = len(y)
        first = per_draw(first_row(lags, x_lags, earliest), draws)
        orders = per_draw(lags, draws), per_draw(x_lags, draws)
        out = np.full((len(Estimates._fields), draws), np.nan)
        regression.fit(plain(y), plain(x), self.terms_in_regression, *orders, leads, first, out)
        return Estimates(*out)

    def estimate(
        self, y: np.ndarray, x: np.ndarray, lags: Counts = 0, x_lags: Counts = 0, leads: int = 0
    ) -> Estimates:
        """Run the whole test on raw series, at given lags."""
        y = self.prepare_y(y, self.find_breaks(y))
        return self.regress(y, self.prepare_x(x), lags, x_lags, leads)


def first_row(lags: Counts, x_lags: Counts, earliest: Counts = 0) -> np.ndarray:
    return np.maximum(np.maximum(lags + 1, x_lags), earliest)


def no_covariates(y: np.ndarray) -> np.ndarray:
    return np.empty((len(y), 0, y.shape[1]))
