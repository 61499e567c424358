"""Hansen's robustness table resamples the regressions of his Table 6."""

import pandas as pd
import pytest

import reroot
from reroot.papers.hansen import PAPER


@pytest.mark.filterwarnings("ignore::reroot.RerootWarning")
def test_a_row_is_resampled_at_the_orders_in_its_label(rng):
    """Section 5 has a trend and 3 lags, and k₁ counts the covariate's lags and k₂ its leads."""
    x, noise = rng.standard_normal((2, 80))
    panel = pd.DataFrame({"gnp": (x + noise).cumsum(), "covariate": x})
    draws = {"bootstrap": 199, "seed": 0}
    row = next(d for d in PAPER.robustness.decisions if d.label == "CADF z, k₁ = 0, k₂ = 2")
    orders = {"lags": 3, "x_lags": 0, "x_leads": 2}
    direct = reroot.cadf(panel.gnp, panel.covariate, trend="ct", statistic="z", **orders, **draws)
    assert PAPER.robustness.resample({"gnp": panel}, **row.place, **draws) == direct.pvalue
