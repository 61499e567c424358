"""The structural time-series models of section 4.4, fitted by maximum likelihood."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

_NEGLIGIBLE = 1e-6  # an irregular variance below this share of the level's is estimated at zero


def variances(y: pd.Series, *, seasonal: bool) -> dict[str, float]:
    """Fit a random walk plus noise, with Harvey's trigonometric seasonal if asked."""
    fit = _fit(tuple(y), "local level", seasonal)
    irregular, level, *rest = fit.params
    found = {"var_level": level, "var_irregular": irregular}
    if seasonal:
        found["var_seasonal"] = rest[0]
        found["q"] = level / irregular if irregular > _NEGLIGIBLE * level else math.inf
        found["standard_error"] = np.sqrt(fit.forecasts_error_cov[0, 0, -1])
    return found


def seasonally_adjusted(y: pd.Series) -> pd.Series:
    """Remove the smoothed seasonal of the basic structural model (the paper's footnote 6)."""
    return y - _fit(tuple(y), "local linear trend", seasonal=True).freq_seasonal[0].smoothed


@lru_cache(maxsize=16)  # several tables test the same adjusted series
def _fit(y: tuple[float, ...], level: str, seasonal: bool) -> Any:
    from statsmodels.tsa.statespace.structural import UnobservedComponents  # slow to import

    harmonics = [{"period": 4, "harmonics": 2}] if seasonal else None
    model = UnobservedComponents(np.array(y), level, freq_seasonal=harmonics)
    # Gradient methods stall where a variance is near zero, as the seasonal's is in adjusted data.
    rough = model.fit(disp=False, maxiter=200, return_params=True)
    return model.fit(rough, method="nm", disp=False, maxiter=2000, cov_type="none")
