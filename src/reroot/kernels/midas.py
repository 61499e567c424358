"""Turn a high-frequency covariate into regressors at the frequency of y (Duarte 2015, section 3.1).

`ends[t]` counts the high-frequency values up to the end of period t, so row t reads
x[ends[t] − span : ends[t]] and nothing later. Rows without a whole span stay zero.
"""

import numpy as np

from reroot.kernels.compiler import kernel, per_draw, plain

ALMON_TERMS = 3  # a quadratic, equation (32)


def almon(x: np.ndarray, ends: np.ndarray, span: int | np.ndarray) -> np.ndarray:
    """Return the sums of x weighted by 1, j and j², as (draws, 3 × covariates, T)."""
    out = np.zeros((len(x), ALMON_TERMS * x.shape[1], len(ends)))
    _almon_sums(plain(x), ends.astype(np.int64), per_draw(span, len(x)), out)
    return out


def unrestricted(x: np.ndarray, ends: np.ndarray, span: int) -> np.ndarray:
    """Return each high-frequency lag as its own regressor, as (draws, span × covariates, T)."""
    positions = ends - 1 - np.arange(span)[:, None]
    lagged = np.where(ends >= span, x[:, :, np.maximum(positions, 0)], 0.0)
    return plain(lagged.transpose(0, 2, 1, 3).reshape(len(x), -1, len(ends)))


def period_ends(length: int, ratio: int) -> np.ndarray:
    """Return `ends` for a fixed frequency ratio."""
    return ratio * np.arange(1, length + 1)


def first_whole_row(ends: np.ndarray, span: int | np.ndarray) -> np.ndarray:
    return np.searchsorted(ends, span)


@kernel
def _almon_sums(x: np.ndarray, ends: np.ndarray, spans: np.ndarray, out: np.ndarray) -> None:
    draws, covariates, length = x.shape
    distance = np.empty(length)
    for i in range(draws):
        span = spans[i]
        for j in range(min(span, length)):
            distance[j] = (span - 1 - j) / span
        for k in range(covariates):
            for t in range(len(ends)):
                if ends[t] < span:
                    continue
                window = x[i, k, ends[t] - span :]
                level = linear = quadratic = 0.0
                for j in range(span):
                    level += window[j]
                    linear += window[j] * distance[j]
                    quadratic += window[j] * distance[j] * distance[j]
                out[i, k, t] = level
                out[i, covariates + k, t] = linear
                out[i, 2 * covariates + k, t] = quadratic
