"""High-frequency white noise, drawn as the few sums over each period that the tests read.

Those sums are linear in a period's m shocks, so they are jointly normal with a known covariance,
and five normals give them exactly at any m.
"""

from typing import NamedTuple

import numpy as np

from reroot.kernels.compiler import kernel, per_draw
from reroot.kernels.covariates import Block, Covariate
from reroot.kernels.unit_root import Counts

NORMALS = 5
_READ = 4  # the sums weighted by 1, the lag and its square, and the period's last value


class Sums(NamedTuple):
    """The weighted sums of each period's shocks.

    `read` is (draws, T, 4). `discounted` is what a period adds to y under the alternative.
    """

    read: np.ndarray
    discounted: np.ndarray

    @property
    def total(self) -> np.ndarray:
        return self.read[..., 0]


class WhiteNoise:
    """White noise with `ratio` shocks in a period, over which y reverts by `root`."""

    def __init__(self, ratio: int, root: float) -> None:
        lag = np.arange(ratio)[::-1] / ratio  # in periods, counted from the period's end
        self.weights = np.column_stack([lag**0, lag, lag**2, lag == 0, root**lag])

    def sums(self, normals: np.ndarray) -> Sums:
        """Turn independent normals into the sums of each period.

        With weights = QR, shocks·weights is normals·R, where the normals are shocks·Q.
        """
        factor = np.asarray(np.linalg.qr(self.weights, mode="r"))
        used = normals[..., : len(factor)]
        return Sums(used @ factor[:, :_READ], used @ factor[:, _READ])

    def covariate(self, read: np.ndarray) -> Covariate:
        """Lay the sums end to end, so that skip-sampling finds each period's last value."""
        return Covariate(read.reshape(len(read), -1), _READ)

    def almon(self, read: np.ndarray, x_lags: Counts) -> Block:
        """Return the Almon block of the demeaned covariate."""
        draws, length, _ = read.shape
        block = np.zeros((draws, 3, length))
        _almon_sums(read, self.weights.sum(0), per_draw(x_lags, draws), block)
        return Block(block, np.ones((draws, 3), dtype=np.bool_), earliest=x_lags)


@kernel
def _almon_sums(read: np.ndarray, totals: np.ndarray, x_lags: np.ndarray, out: np.ndarray) -> None:
    """Add up the three Almon regressors from the sums of each period.

    A value k periods back has the lag k + j, and (k + j)² = k² + 2kj + j².
    """
    draws, length, _ = read.shape
    for i in range(draws):
        mean = read[i, :, 0].sum() / (length * totals[0])
        for k in range(x_lags[i] + 1):
            for t in range(length - k):
                level = read[i, t, 0] - mean * totals[0]
                linear = read[i, t, 1] - mean * totals[1]
                quadratic = read[i, t, 2] - mean * totals[2]
                out[i, 0, t + k] += level
                out[i, 1, t + k] += k * level + linear
                out[i, 2, t + k] += k * k * level + 2 * k * linear + quadratic
