"""Estimate the nuisance parameters of a covariate test's null law."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reroot.kernels import long_run
from reroot.kernels.compiler import kernel
from reroot.kernels.covariates import Covariate
from reroot.kernels.linear import total
from reroot.kernels.regression import Regressed
from reroot.kernels.unit_root import Model

_RHO2, _VARIANCE_RATIO = range(2)  # the rows that `_estimate` fills


class Nuisance(NamedTuple):
    """The nuisance parameters of each draw.

    ρ² is 1 − R². `variance_ratio` is what Hansen calls R².
    """

    rho2: np.ndarray
    variance_ratio: np.ndarray


@dataclass(frozen=True)
class KernelEstimate:
    """Estimates ρ² by Hansen's equation (14), for v = e + the block times its coefficients.

    The bandwidth is Andrews' unless given. Hansen's own v is not `centred`, and so moves when a
    constant is added to x.
    """

    window: str = "parzen"
    bandwidth: float | None = None
    centred: bool = True

    def estimate(self, fit: Regressed, x: Sequence[Covariate], model: Model) -> Nuisance:
        out = np.empty((2, len(fit.rows)))
        window, bandwidth = long_run.WINDOWS[self.window], float(self.bandwidth or 0)
        _estimate(fit.residuals, fit.explained, fit.rows, window, bandwidth, self.centred, out)
        return Nuisance(out[_RHO2], out[_VARIANCE_RATIO])


@kernel
def _estimate(
    residuals: np.ndarray,
    explained: np.ndarray,
    rows: np.ndarray,
    window: int,
    bandwidth: float,
    centred: bool,
    out: np.ndarray,
) -> None:
    buffer = np.empty(residuals.shape[1])
    for i in range(len(rows)):
        e, block, v = residuals[i, : rows[i]], explained[i, : rows[i]], buffer[: rows[i]]
        mean = total(block) / len(block) if centred else 0.0
        for t in range(len(v)):
            v[t] = e[t] + (block[t] - mean)
        width = bandwidth if bandwidth else long_run.andrews_bandwidth(v, e, window)
        vv, ve, ee = long_run.covariances(v, e, window, width)
        out[_RHO2, i], out[_VARIANCE_RATIO, i] = ve * ve / (vv * ee), ee / vv
