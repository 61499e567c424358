"""Bootstrap p-values of the Dickey-Fuller family. `make size` measures them at length."""

import numpy as np
import pytest

import reroot
from reroot.kernels.covariates import Covariate, LeadsAndLags, Midas
from reroot.kernels.lag_choice import Criterion, Search
from reroot.kernels.procedure import Procedure
from reroot.kernels.unit_root import Model

CALLS = {
    "adf": lambda y, x, **k: reroot.adf(y, **k),
    "z": lambda y, x, **k: reroot.adf(y, statistic="z", gls=True, **k),
    "cadf": lambda y, x, **k: reroot.cadf(y, x[2::3], **k),
    "mcadf": lambda y, x, **k: reroot.mcadf(y, x, **k),
    "cadf_break": lambda y, x, **k: reroot.cadf_break(y, x, **k),
}


def walk(rng, length, early_sigma=1):
    x, noise = rng.standard_normal((2, 3 * length))
    sigma = np.where(np.arange(3 * length) < 0.6 * length, early_sigma, 1)
    return (sigma * (x + noise)).cumsum()[2::3], sigma * x


@pytest.mark.parametrize("name", CALLS)
def test_on_white_noise_the_bootstrap_finds_the_tables_critical_value(name, rng):
    data = walk(rng, 600)
    table, drawn = (CALLS[name](*data, lags=0, bootstrap=count) for count in (0, 1999))
    assert (drawn.stat, drawn.pvalue_method) == (table.stat, "bootstrap")
    assert drawn.critical_values["10%"] == pytest.approx(table.critical_values["10%"], rel=0.08)


@pytest.mark.parametrize("name", CALLS)
def test_the_seed_and_not_the_units_decides_the_draws(name, rng):
    y, x = walk(rng, 80)
    first = CALLS[name](y, x, bootstrap=199).critical_values
    assert CALLS[name](1e9 * y + 5, 1e-9 * x, bootstrap=199).critical_values == pytest.approx(first)
    assert CALLS[name](y, x, bootstrap=199, seed=1).critical_values != first


@pytest.mark.parametrize("name", ["adf", "cadf"])
def test_the_bootstrap_holds_the_size_when_the_variance_falls(name, rng):
    samples = [walk(rng, 100, early_sigma=3) for _ in range(250)]
    table, drawn = (
        np.mean([CALLS[name](*data, bootstrap=count).pvalue <= 0.05 for data in samples])
        for count in (0, 99)
    )
    assert table > 0.14
    assert 0.02 < drawn < 0.1


def test_a_plainly_stationary_series_is_rejected(rng):
    over_differenced = np.diff(rng.standard_normal((20, 101)))
    assert max(reroot.adf(y, lags="bic", bootstrap=199).pvalue for y in over_differenced) < 0.05


@pytest.mark.parametrize(
    ("ratio", "block", "leads"), [(1, LeadsAndLags(), 2), (2, Midas(), 1), (3, Midas(None), 1)]
)
def test_each_draw_of_a_batch_has_its_own_orders_and_break(ratio, block, leads, rng):
    y, x = rng.standard_normal((30, 60)).cumsum(1), rng.standard_normal((2, 30, 60 * ratio))
    rule = Criterion("aic", Search(range(4), range(3), range(leads)))
    procedure = Procedure(Model("ct", "ct", True, "C"), rule, block)
    batch = procedure.run(y, [Covariate(each, ratio) for each in x])
    assert len(set(batch.orders.x_lags)) == 3
    for i in range(30):
        one = procedure.run(y[[i]], [Covariate(each[[i]], ratio) for each in x])
        assert (one.t[0], one.rho2[0]) == pytest.approx((batch.t[i], batch.rho2[i]))
