"""Busetti and Taylor's simulations and tables compute what users call."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.stattools import kpss

import reroot
from reroot.papers.busetti_taylor import application, designs, robustness, structural


def test_the_one_pass_gives_each_designs_own_statistic():
    draws = designs.mixed_null(np.random.default_rng(1), 3)
    noise = np.random.default_rng(1).standard_normal((3, 5000))
    assert len(draws) == 60
    for spacing, statistics in draws.items():
        design = spacing.design(5000)
        np.testing.assert_allclose(statistics, design.statistic(noise * design.scale), rtol=1e-6)


@pytest.mark.filterwarnings("ignore::reroot.RerootWarning")
@pytest.mark.parametrize(("vintage", "explains"), [("early", True), ("late", False)])
def test_the_break_is_offered_as_a_cause_only_where_it_gives_the_papers_decision(
    real_data, vintage, explains
):
    rate = reroot.read(real_data / vintage / "italy_unemployment.csv")["1980":"2003"]
    (table,) = robustness.sensitivities({"italy": rate.to_frame()})
    notes = " ".join(table.notes)
    assert ("may keep that break" in notes, "does not explain" in notes) == (explains, not explains)


@pytest.mark.filterwarnings("ignore")
def test_italys_kpss_check_is_that_of_statsmodels_at_the_columns_lags(rng, monkeypatch):
    monkeypatch.setattr(structural, "seasonally_adjusted", lambda y: y)
    rate = pd.Series(rng.standard_normal(96), pd.period_range("1980Q1", "2003Q4", freq="Q"))
    cell = application.decided(application.italy_test, {"italy": rate}, lags="3")
    assert cell.value == pytest.approx(kpss(rate, nlags=3)[0])
