"""Locally best invariant statistics for stocks and flows (Busetti and Taylor 2004, section 3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reroot.kernels.compiler import kernel, plain
from reroot.kernels.detrending import TREND_TERMS
from reroot.kernels.linear import add_multiple, dot


class Kpss(NamedTuple):
    statistic: np.ndarray
    lags: np.ndarray


@dataclass(frozen=True, eq=False)
class Design:
    """The statistic e'Ae / (T·e'e), where e are the residuals of y/scale on `basis`.

    A = diag(scale)·V·diag(scale) − diag(correction), and V(i, j) is the sum of `increments` up
    to min(i, j). `basis` has orthonormal rows. `regular_trend` is set where unit intervals and
    a trend are all there is, for then the eigenvalues are known.
    """

    basis: np.ndarray
    scale: np.ndarray
    increments: np.ndarray
    correction: np.ndarray
    regular_trend: str | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Design) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())

    def _content(self) -> tuple[bytes, ...]:
        arrays = self.basis, self.scale, self.increments, self.correction
        return tuple(array.tobytes() for array in arrays)

    def statistic(self, y: np.ndarray) -> np.ndarray:
        out = np.empty(len(y))
        _ratio(plain(y), self.basis, self.scale, self.increments, self.correction, out)
        return out

    def kpss(self, y: np.ndarray, lags: int | None) -> Kpss:
        """Put a long-run variance in place of e'e/T. Without `lags`, each series has its own."""
        ratios, used = variance_ratios(self.project(y), lags)
        return Kpss(self.statistic(y) * ratios, used)

    def project(self, values: np.ndarray) -> np.ndarray:
        """Return residuals on the basis, along the last axis."""
        # Not `@`: inside SciPy's eigensolver, NumPy's BLAS threads would compete with SciPy's own.
        loadings = np.einsum("...t,kt->...k", values, self.basis)
        return values - np.einsum("...k,kt->...t", loadings, self.basis)

    def times_a(self, values: np.ndarray) -> np.ndarray:
        """Multiply by A along the last axis with two running sums, and no T × T matrix."""
        tails = np.flip(np.flip(values * self.scale, -1).cumsum(-1), -1)
        return self.scale * (self.increments * tails).cumsum(-1) - self.correction * values

    def trace(self) -> float:
        """Return the trace of A on the residual space."""
        diagonal = self.scale**2 * self.increments.cumsum() - self.correction
        return float(diagonal.sum() - (self.times_a(self.basis) * self.basis).sum())


def dates_of(intervals: np.ndarray, flow: bool, lengths: np.ndarray) -> np.ndarray:
    """Return the time of each stock, or the middle of the time that each flow covers."""
    return intervals.cumsum() - lengths / 2 if flow else intervals.cumsum()


def regressors(
    intervals: np.ndarray,
    flow: bool,
    trend: str,
    dummies: Sequence[np.ndarray],
    lengths: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Return the deterministic terms of y/scale as rows, and the scale (sections 3.1-3.2)."""
    ones = np.ones_like(intervals)
    polynomial = [ones, dates_of(intervals, flow, lengths)][: len(TREND_TERMS[trend])]
    scale = np.sqrt(lengths) if flow else ones
    return np.reshape([*polynomial, *dummies], (-1, len(ones))) * scale, scale


def design(
    intervals: np.ndarray,
    *,
    flow: bool,
    trend: str,
    dummies: Sequence[np.ndarray] = (),
    exact: bool = False,
    lengths: np.ndarray | None = None,
) -> Design:
    """Build L_S (3.2), L_F* (3.7) or, if `exact`, L_F (3.6).

    After a missing period, a flow covers less than its interval. D then holds those `lengths`,
    while the random walk in V has moved through the whole interval.
    """
    intervals = plain(intervals)
    lengths = intervals if lengths is None else plain(lengths)
    terms, scale = regressors(intervals, flow, trend, dummies, lengths)
    basis = plain(np.linalg.qr(terms.T)[0].T)
    if exact:  # (3.5) amounts to dating each flow at its middle
        middles = dates_of(intervals, True, lengths)
        return Design(basis, scale, np.diff(middles, prepend=0.0), lengths**2 / 6)
    regular = not len(dummies) and (intervals == 1).all() and (scale == 1).all()
    return Design(basis, scale, intervals, np.zeros_like(intervals), trend if regular else None)


def regular_design(length: int, trend: str) -> Design:
    """Build the statistic (1.3) of Nyblom and Mäkeläinen, which is KPSS without lags."""
    return design(np.ones(length), flow=False, trend=trend)


def split_statistic(y: np.ndarray, first_part: int, trend: str) -> np.ndarray:
    """Add up the statistics of two regularly spaced parts, equation (5.4)."""
    parts = np.split(y, [first_part], axis=1)
    before, after = (regular_design(part.shape[1], trend).statistic(part) for part in parts)
    return before + after


def variance_ratios(residuals: np.ndarray, lags: int | None) -> tuple[np.ndarray, np.ndarray]:
    """Return each row's variance over its long-run one, and the lags: Hobijn's, unless given."""
    ratios, used = np.empty(len(residuals)), np.full(len(residuals), -1 if lags is None else lags)
    _variance_ratios(plain(residuals), used, ratios)
    return ratios, used


def coarsen(y: np.ndarray, ends: np.ndarray, *, flow: bool) -> np.ndarray:
    """Aggregate blocks that end at positions `ends`: a flow's total, or a stock's last value."""
    if not flow:
        return y[:, ends]
    return np.add.reduceat(y[:, : ends[-1] + 1], np.append(0, ends[:-1] + 1), axis=1)


@kernel
def _ratio(
    y: np.ndarray,
    basis: np.ndarray,
    scale: np.ndarray,
    increments: np.ndarray,
    correction: np.ndarray,
    out: np.ndarray,
) -> None:
    """Fill `out` with the statistic of each row of y, as `Design` defines it."""
    length = y.shape[1]
    e, unscale = np.empty(length), np.empty(length)
    for t in range(length):
        unscale[t] = 1 / scale[t]
    for i in range(len(y)):
        for t in range(length):
            e[t] = y[i, t] * unscale[t]
        for j in range(len(basis)):
            add_multiple(e, -dot(basis[j], e), basis[j])
        tail = form = 0.0
        for t in range(length - 1, -1, -1):  # (3.3)
            tail += scale[t] * e[t]
            form += increments[t] * tail * tail - correction[t] * e[t] * e[t]
        out[i] = form / (length * dot(e, e))


@kernel
def bartlett_variance(residuals: np.ndarray, lags: int) -> float:
    """Return the long-run variance, as the mean square of all moving sums of lags + 1 values."""
    n = len(residuals)
    window = squares = 0.0
    for t in range(n + lags):
        window += (residuals[t] if t < n else 0.0) - (residuals[t - lags - 1] if t > lags else 0.0)
        squares += window * window
    return squares / (n * (lags + 1))


@kernel
def hobijn_lags(residuals: np.ndarray) -> int:
    """Return the Bartlett bandwidth of Hobijn, Franses and Ooms (1998)."""
    n = len(residuals)
    level, slope = dot(residuals, residuals), 0.0
    for lag in range(1, int(n ** (2 / 9)) + 1):
        covariance = 2 * dot(residuals[lag:], residuals)
        level += covariance
        slope += lag * covariance
    bandwidth = 1.1447 * (n * (slope / level) ** 2) ** (1 / 3)
    return int(bandwidth) if bandwidth < n - 1 else n - 1


@kernel
def _variance_ratios(residuals: np.ndarray, lags: np.ndarray, out: np.ndarray) -> None:
    """Fill `out` with the ratios. Negative `lags` are replaced by Hobijn's, in place."""
    for i in range(len(residuals)):
        e = residuals[i]
        if lags[i] < 0:
            lags[i] = hobijn_lags(e)
        out[i] = dot(e, e) / len(e) / bartlett_variance(e, lags[i])
