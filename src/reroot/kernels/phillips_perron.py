"""Phillips and Perron's (1988) correction of the Dickey-Fuller t-ratio for serial correlation."""

import numpy as np

from reroot.kernels.procedure import Fit
from reroot.kernels.stationarity import bartlett_variance


def corrected_t(fit: Fit, n_terms: int, bandwidth: int) -> np.ndarray:
    """Return Z(t) of each draw, from its regression without lags (Hamilton 1994, chapter 17)."""
    residuals = fit.regression.residuals[:, :-1]
    rows = residuals.shape[1]
    long_run = np.array([bartlett_variance(each, bandwidth) for each in residuals])
    share = np.vecdot(residuals, residuals) / rows / long_run
    bias = (1 - share) / np.sqrt(share) * np.sqrt(rows * (rows - n_terms - 1)) * fit.se / 2
    return np.sqrt(share) * fit.t - bias
