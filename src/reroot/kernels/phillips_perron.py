"""Phillips and Perron's (1988) corrections of t and z for serial correlation."""

import numpy as np

from reroot.kernels.procedure import Fit
from reroot.kernels.stationarity import bartlett_variance


def corrected(fit: Fit, n_terms: int, bandwidth: int, statistic: str = "t") -> np.ndarray:
    """Return Z(t) of each draw, or for "z" Z(ρ), from its regression without lags.

    The formulas are those of Hamilton (1994), section 17.6.
    """
    residuals = fit.regression.residuals[:, :-1]
    rows = residuals.shape[1]
    long_run = np.array([bartlett_variance(each, bandwidth) for each in residuals])
    share = np.vecdot(residuals, residuals) / rows / long_run
    if statistic == "z":
        return rows * fit.delta - (1 / share - 1) * rows * (rows - n_terms - 1) * fit.se**2 / 2
    bias = (1 - share) / np.sqrt(share) * np.sqrt(rows * (rows - n_terms - 1)) * fit.se / 2
    return np.sqrt(share) * fit.t - bias
