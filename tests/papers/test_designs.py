"""The simulations compute what users call."""

import numpy as np
import pytest

import reroot
from reroot.kernels.covariates import Covariate
from reroot.papers.duarte.designs import choose_lags, fits


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_duartes_four_simulated_tests_are_the_public_ones(trend, rng):
    x, noise = rng.standard_normal((2, 5, 300))
    y = (x + np.roll(x, 3, axis=1) + noise).cumsum(1)[:, 2::3]
    high = [Covariate(x + 2, 3)]
    for test, fit in fits(y, high, trend, choose_lags(y, high, trend), (False, True)):
        options = {"trend": trend, "x_trend": trend, "gls": test.endswith("gls")}
        method, data = (reroot.mcadf, x) if test[0] == "m" else (reroot.cadf, x[:, 2::3])
        public = [method(*pair, **options) for pair in zip(y, data, strict=True)]
        np.testing.assert_allclose(
            [fit.t, fit.rho2], np.transpose([(r.stat, r.rho2) for r in public])
        )
