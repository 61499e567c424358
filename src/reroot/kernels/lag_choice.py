"""Choose the orders of y and x jointly, on the sample that the largest orders leave."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from reroot.kernels import design
from reroot.kernels.compiler import kernel
from reroot.kernels.covariates import Covariate, stacked
from reroot.kernels.detrending import detrend
from reroot.kernels.linear import SINGULAR
from reroot.kernels.unit_root import Counts, Model, Orders

CRITERIA = ("maic", "aic", "bic", "hqic", "t-stat")
_KEEP_AT = 0.10  # the level at which "t-stat" keeps a last lag (Ng and Perron 1995)
_LAGS, _X_LAGS, _LEADS = range(3)  # the rows of `limits`
_FEWEST, _MOST = range(2)  # its columns
_SQUARES, _TAU = range(2)  # the rows that `_fit_all` fills


def schwert(length: int) -> int:
    """Return Schwert's (1989) largest lag."""
    return int(12 * (length / 100) ** 0.25)


class Search(NamedTuple):
    """The orders to choose from. `x_lags` of −1 without leads leaves the covariates out."""

    lags: range
    x_lags: range = range(1)
    leads: range = range(1)


class Candidates(NamedTuple):
    """The regressions of a search, as (draws, leads, x_lags, lags). A singular one has SSR = ∞.

    `tau` is δ̂²·Σy(t−1)²/σ̂² with σ̂² = SSR/rows (Ng and Perron 2001, equation 12), and `extra`
    counts each one's lags and covariate terms.
    """

    squares: np.ndarray
    tau: np.ndarray
    extra: np.ndarray
    rows: int

    def criterion(self, penalty: float, tau_weight: float = 0.0) -> np.ndarray:
        """Return ln σ̂² + (tau_weight·τ + penalty·k)/n, but for a constant."""
        values = np.log(self.squares)
        values += penalty / self.rows * self.extra
        if tau_weight:
            values += tau_weight / self.rows * self.tau
        return values


def candidates(y: np.ndarray, x: np.ndarray, n_terms: int, search: Search) -> Candidates:
    """Fit every order to y and x (draws, covariates, T), with `n_terms` deterministic terms.

    The series must have no large level: detrend them first.
    """
    shape = (len(search.leads), len(search.x_lags), len(search.lags))
    limits = np.array([(orders[0], orders[-1]) for orders in search])
    out, extra = np.empty((2, len(y), *shape)), np.empty(shape)
    rows = _fit_all(y, x, n_terms, limits, out, extra)
    return Candidates(out[_SQUARES], out[_TAU], extra, rows)


@dataclass(frozen=True)
class Criterion:
    """The lag rule of one of `CRITERIA`. Mixed frequencies use each period's last value.

    MAIC, and any criterion in a GLS test, work on OLS-detrended data (Perron and Qu 2007).
    """

    name: str
    search: Search

    def choose(
        self, model: Model, y: np.ndarray, x: Sequence[Covariate] = (), breaks: Counts = 0
    ) -> Orders:
        n_terms = 0 if self.name == "maic" else model.terms_in_regression
        x_trend = model.x_trend if model.gls else model.trend
        low = stacked([each.skip_sampled for each in x], x_trend, y.shape)
        fits = candidates(detrend(y, model.terms, breaks=breaks), low, n_terms, self.search)
        return self.best_of(fits, n_terms, len(x))

    def best_of(self, fits: Candidates, n_terms: int, covariates: int = 0) -> Orders:
        """Return each draw's orders, from regressions with `n_terms` deterministic terms."""
        if self.name == "t-stat":
            leads, x_lags, lags = _test_down(fits, n_terms, covariates)
        else:
            tau_weight = 2.0 if self.name == "maic" else 0.0
            values = fits.criterion(self._penalty(fits.rows), tau_weight)
            best = values.reshape(len(values), -1).argmin(1)
            leads, x_lags, lags = np.unravel_index(best, fits.extra.shape)
        search = self.search
        return Orders(lags + search.lags[0], x_lags + search.x_lags[0], leads + search.leads[0])

    def _penalty(self, rows: int) -> float:
        if self.name == "hqic":
            return 2 * math.log(math.log(rows))
        return math.log(rows) if self.name == "bic" else 2.0


def _test_down(fits: Candidates, n_terms: int, covariates: int) -> list[np.ndarray]:
    """Drop last lags until one is significant: those of y, then of x, then the leads."""
    draws = np.arange(len(fits.squares))[:, None]
    places = [np.full_like(draws, count - 1) for count in fits.extra.shape]
    for axis, dropped in ((2, 1), (1, covariates), (0, covariates)):
        path = (*places[:axis], np.arange(fits.extra.shape[axis]), *places[axis + 1 :])
        squares = fits.squares[draws, *path]
        spare = fits.rows - n_terms - 1 - fits.extra[path]
        kept = np.ones(squares.shape, dtype=bool)
        gain = 1 + chdtri(max(dropped, 1), _KEEP_AT) / spare[:, 1:]
        kept[:, 1:] = squares[:, :-1] > gain * squares[:, 1:]
        places[axis] = kept.shape[1] - 1 - kept[:, ::-1].argmax(1, keepdims=True)
    return [place[:, 0] for place in places]


@kernel
def _fit_all(
    y: np.ndarray,
    x: np.ndarray,
    n_terms: int,
    limits: np.ndarray,
    out: np.ndarray,
    extra: np.ndarray,
) -> int:
    """Fit every order from one matrix of inner products, and return the count of rows.

    Regressors are partialled out one by one, with y(t−1) and Δy last. After each step, what is
    left of those two gives δ̂ and the SSR of the regression so far.
    """
    draws, covariates, length = x.shape
    max_lags, max_x_lags = limits[_LAGS, _MOST], limits[_X_LAGS, _MOST]
    max_leads = limits[_LEADS, _MOST]
    first = max(max_lags + 1, max_x_lags)
    n = length - max(max_leads, 0) - first
    most = 2 + n_terms + max_lags + covariates * (max_leads + 1 + max_x_lags)
    sources, columns = design.new_sources(covariates, length), np.empty((3, most), dtype=np.int64)
    design.lay_out(n_terms, max_lags, covariates, max_x_lags, max_leads, first, columns)
    products, outer, inner = np.empty((most, most)), np.empty((most, most)), np.empty((most, most))
    order, floors = np.empty(most, dtype=np.int64), np.empty(most)
    present = np.ones(covariates, dtype=np.bool_)

    for i in range(draws):
        design.load(y[i], x[i], present, sources)
        design.inner_products(sources, columns, most, n, products)
        level_squares = products[1 + n_terms, 1 + n_terms]
        for a in range(extra.shape[0]):
            leads = limits[_LEADS, _FEWEST] + a
            size = most - covariates * (max_leads - leads)
            start, level = size - 2 - max_lags, size - 2  # of the lagged differences; of y(t−1)
            for j in range(start):
                order[j] = 1 + j if j < n_terms else most - start + j
            for j in range(max_lags):
                order[start + j] = 2 + n_terms + j
            order[level], order[level + 1] = 1 + n_terms, 0
            for j in range(size):
                floors[j] = SINGULAR * products[order[j], order[j]]
                for k in range(j, size):
                    outer[j, k] = products[order[j], order[k]]

            done, regular = 0, True
            for b in range(extra.shape[1]):
                block = covariates * (leads + 1 + limits[_X_LAGS, _FEWEST] + b)
                while done < n_terms + block:
                    regular = regular and _partial_out(outer, done, size, floors)
                    done += 1
                for j in range(start, size):
                    for k in range(j, size):
                        inner[j, k] = outer[j, k]
                sound = regular
                for lags in range(max_lags + 1):
                    if lags and sound:
                        sound = _partial_out(inner, start + lags - 1, size, floors)
                    c = lags - limits[_LAGS, _FEWEST]
                    if c < 0:
                        continue
                    squares, tau = math.inf, 0.0
                    if sound and inner[level, level] > floors[level]:
                        delta = inner[level, level + 1] / inner[level, level]
                        squares = inner[level + 1, level + 1] - delta * inner[level, level + 1]
                        squares = max(squares, floors[level + 1] / 100, 1e-300)
                        tau = delta**2 * level_squares * n / squares
                    out[_SQUARES, i, a, b, c], out[_TAU, i, a, b, c] = squares, tau
                    extra[a, b, c] = lags + block
    return n


@kernel
def _partial_out(products: np.ndarray, j: int, size: int, floors: np.ndarray) -> bool:
    """Take column j out of the later ones, in the upper triangle; fail if nothing is left of it."""
    if not products[j, j] > floors[j]:
        return False
    inverse = 1 / products[j, j]
    for row in range(j + 1, size):
        share = products[j, row] * inverse
        for k in range(np.uint64(row), np.uint64(size)):  # unsigned, to spare the index checks
            products[row, k] -= share * products[j, k]
    return True
