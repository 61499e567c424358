"""Rejection rates from draws that are simple enough to work out by hand."""

import numpy as np
import pytest

from reroot.exhibits.claims import Computed
from reroot.papers.duarte import rates
from reroot.papers.duarte.designs import Draw
from reroot.papers.fossati import designs, monte_carlo

PERCENTILES = np.arange(101.0)  # whose 5% quantile is 5


def test_duartes_power_interpolates_critical_values_among_designs_with_the_same_errors():
    draws = {}
    for dgp, r2, lower in [
        ("1", 0.2, 0),
        ("2", 0.5, 0),
        ("3", 0.8, 0),
        ("4", 0.2, 40),
        ("5", 0.5, 20),
        ("6", 0.8, 0),
    ]:
        draws[Draw("t", dgp, "cadf")] = PERCENTILES - lower
        draws[Draw("r2", dgp, "cadf")] = np.full(101, r2)
    # Halfway between designs 4 and 5 the critical value is −25, and 30 of these lie below it.
    draws[Draw("t", "5", "cadf", c="-5")] = PERCENTILES - 54.5
    draws[Draw("r2", "5", "cadf", c="-5")] = np.full(101, 0.35)
    assert rates.power(draws, "5", "c", "cadf", "-5").value == pytest.approx(100 * 30 / 101)


def test_fossatis_rates_tell_a_steady_slope_from_a_changing_one():
    null = {designs.Null("5C", r2): PERCENTILES for r2 in designs.R2_GRID}
    t = np.full((5, 4), 9.0)  # by the change of slope, from −2 to 2, and by draw
    t[2], t[0, :2] = 0, 0  # all 4 draws reject without a change, and 2 of the 16 with one
    draws = {}
    for process in designs.PROCESSES:
        for r2 in (designs.NO_COVARIATE, *designs.DESIGN_R2):
            draws |= {process.key("t", r2): t, process.key("r2", r2): np.zeros_like(t)}
    ours = Computed({"rates": monte_carlo._rates_table({"100": null, "fewer_slopes": draws})})
    assert set(ours.values("rates", slope="none")) == {100}
    assert set(ours.values("rates", slope="steep")) == {12.5}
