"""Bootstrap p-values of the Dickey-Fuller family. `make size` measures them at length."""

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.stattools import adfuller

import reroot
from reroot.kernels.covariates import Covariate, LeadsAndLags, Midas
from reroot.kernels.lag_choice import Criterion, Search
from reroot.kernels.procedure import Procedure
from reroot.kernels.unit_root import Model
from reroot.methods.arguments import inputs
from reroot.methods.arguments.inputs import Data
from reroot.methods.results import bootstrap_statistics
from reroot.methods.unit_root import specification
from reroot.methods.unit_root.estimation import estimate
from reroot.methods.unit_root.lag_orders import LagOptions
from reroot.methods.unit_root.sieve_bootstrap import null_sieve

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


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_each_draw_chooses_its_own_lags(rng):
    """statsmodels tests each draw again, with AIC. The data's own lags would give other values."""
    y = rng.standard_normal(80).cumsum()
    result = reroot.adf(y, lags="aic", max_lags=6, bootstrap=99, seed=7)
    test = specification.Test("adf", Model("c", "c"), LagOptions.checked("aic", 6))
    sieve = null_sieve(estimate(test, Data(inputs.univariate(y, "raise"))))
    draws = sieve.draw(np.random.Generator(np.random.SFC64(7)), 99).y
    statistics, _, lags = zip(*(adfuller(draw, maxlag=6)[:3] for draw in draws), strict=True)
    assert len(set(lags)) > 3
    assert bootstrap_statistics(result) == pytest.approx(sorted(statistics))


def test_the_bootstrap_of_z_leaves_out_draws_in_which_it_is_undefined():
    """statsmodels' regression tells in which draws the lag's coefficient is 1 or more."""
    y = np.random.default_rng(3).standard_normal(100).cumsum().cumsum()
    result = reroot.adf(y, lags=1, statistic="z", bootstrap=199)
    test = specification.Test("adf", Model("c", "c"), LagOptions.checked(1))
    sieve = null_sieve(estimate(test, Data(inputs.univariate(y, "raise"))))
    draws = sieve.draw(np.random.Generator(np.random.SFC64(0)), 199).y
    fits = [adfuller(draw, 1, autolag=None, regresults=True)[-1].resols for draw in draws]
    defined = sum(fit.params[1] < 1 for fit in fits)
    assert len(bootstrap_statistics(result)) == defined < 199


def test_the_draws_of_pp_keep_the_serial_correlation_of_the_changes(rng):
    """Without lags pp is the Dickey-Fuller test, which statsmodels runs on the true process."""
    walks = lfilter([1], [1, 0.6], rng.standard_normal((400, 300))).cumsum(1)
    true = np.quantile([adfuller(y, 0, autolag=None)[0] for y in walks], 0.1)
    drawn = reroot.pp(walks[0], lags=0, bootstrap=999).critical_values["10%"]
    assert true < -4  # and −2.57 without serial correlation
    assert drawn == pytest.approx(true, rel=0.2)
