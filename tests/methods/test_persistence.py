"""Half-lives, against closed forms, statsmodels' impulse responses and known roots."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.signal import lfilter
from statsmodels.tsa.arima_process import arma_impulse_response

import reroot
from reroot.kernels import persistence
from reroot.kernels.covariates import Covariate
from reroot.kernels.sieve import Sieve
from reroot.kernels.unit_root import Model


def autoregression(shocks, *coefficients):
    return lfilter([1], np.append(1, -np.array(coefficients)), shocks)


@pytest.mark.parametrize("root", [0.1, 0.5, 0.9, 0.99999])
def test_an_ar1_has_the_textbook_half_life(root):
    assert persistence.half_life(np.array([root])) == pytest.approx(math.log(0.5) / math.log(root))


def test_an_arp_has_the_half_life_of_its_impulse_response(rng):
    y = autoregression(rng.standard_normal(400), 1.3, -0.4)
    found = reroot.half_life(y, lags=1, bootstrap=99)
    rest = np.diff(y)[1:] - (found.root - 1) * y[1:-1]
    slope = sm.OLS(rest, sm.add_constant(np.diff(y)[:-1])).fit().params[1]
    response = arma_impulse_response([1, -found.root - slope, slope], [1], 100)
    assert int(found.estimate) == np.flatnonzero(response >= 0.5)[-1]
    assert found.lower < found.estimate < found.upper < math.inf


def test_the_estimate_undoes_the_bias_of_least_squares(rng):
    """Kendall (1954): the mean bias is −(1 + 3ρ)/T. That of the median is about −(1 + 2ρ)/T."""
    found = reroot.half_life(autoregression(rng.standard_normal(200), 0.7), lags=0, bootstrap=1999)
    assert found.root - found.least_squares_root == pytest.approx(2.4 / 200, abs=0.005)
    assert found.estimate == pytest.approx(math.log(0.5) / math.log(found.root))


def test_the_interval_is_open_just_when_a_unit_root_stands(rng):
    opened = []
    for _ in range(12):
        y = autoregression(rng.standard_normal(100), 0.88)
        found, test = reroot.half_life(y, lags=0, bootstrap=199), reroot.adf(y, lags=0)
        opened.append(found.upper == math.inf)
        if abs(math.log(test.pvalue / 0.05)) > 0.7:
            assert opened[-1] == (test.pvalue > 0.05)
    assert len(set(opened)) == 2


def test_a_covariate_shortens_the_interval_around_the_true_root(rng):
    x, noise = rng.standard_normal((2, 300))
    y = autoregression(3 * x + noise, 0.9)
    alone, helped = (reroot.half_life(y, each, bootstrap=199) for each in (None, x))
    assert helped.root_upper - helped.root_lower < (alone.root_upper - alone.root_lower) / 2
    assert helped.root == pytest.approx(0.9, abs=0.03)


def test_units_and_terms_change_nothing_and_the_seed_decides(rng):
    y = autoregression(rng.standard_normal(100), 0.8)
    first = reroot.half_life(y, trend="ct", bootstrap=99)
    moved = reroot.half_life(50 * y + 7 + np.arange(100), trend="ct", bootstrap=99)
    assert moved.root_lower == pytest.approx(first.root_lower)
    assert reroot.half_life(y, trend="ct", bootstrap=99, seed=1).root_lower != first.root_lower


def test_noise_and_explosions_have_half_lives_at_the_extremes(rng):
    noise = rng.standard_normal(200)
    assert reroot.half_life(noise).upper < 1
    assert reroot.half_life(autoregression(noise, 1.03)).lower == math.inf


@pytest.mark.parametrize("options", [{"level": 90}, {"bootstrap": 0}, {"level": 0.999}])
def test_senseless_options_are_refused(options, rng):
    with pytest.raises(reroot.RerootError, match=next(iter(options))):
        reroot.half_life(rng.standard_normal(50), **options)


def test_a_covariate_that_reacts_to_the_level_is_named(rng):
    def warns(reaction):
        y, (x, noise) = np.zeros(200), rng.standard_normal((2, 200))
        for t in range(1, 200):
            x[t] -= reaction * y[t - 1]
            y[t] = 0.98 * y[t - 1] + x[t] + noise[t]
        return any("reacts" in text for text in reroot.half_life(y, x, bootstrap=99).warnings)

    assert sum(warns(0.3) for _ in range(10)) >= 9
    assert sum(warns(0.0) for _ in range(20)) <= 2


@pytest.mark.parametrize("root", [-0.95, 1.06])
def test_a_grid_may_reach_explosive_roots(root, rng):
    found = reroot.half_life(autoregression(rng.standard_normal(150), root), lags=0, bootstrap=99)
    assert found.root == pytest.approx(root, abs=0.08)


@pytest.mark.parametrize(("level", "quantile"), [(0.8, 1.2816), (0.9, 1.6449)])
def test_far_from_a_unit_root_the_interval_is_the_normal_one(level, quantile, rng):
    """Its length is then 2·z·se, with the normal law's z and statsmodels' standard error."""
    y = autoregression(rng.standard_normal(1000), 0.5)
    fit = sm.OLS(y[1:], sm.add_constant(y[:-1])).fit(cov_type="HC3")
    found = reroot.half_life(y, lags=0, level=level, bootstrap=1999)
    assert found.root_upper - found.root_lower == pytest.approx(2 * quantile * fit.bse[1], rel=0.07)
    ends = np.log(0.5) / np.log(fit.conf_int(1 - level)[1])
    assert [found.lower, found.upper] == pytest.approx(ends, rel=0.02)


def test_with_seasonal_a_fixed_pattern_changes_no_half_life(rng):
    quarters = pd.period_range("1980Q1", periods=120, freq="Q")
    y = pd.Series(autoregression(rng.standard_normal(120), 0.7), quarters)
    plain, unadjusted = (
        reroot.half_life(each, lags=0, seasonal=True, bootstrap=99)
        for each in (y, y + np.tile([5, -3, 0, 8], 30))
    )
    assert unadjusted.estimate == pytest.approx(plain.estimate)


@pytest.mark.parametrize("times", [1, 2])
def test_noise_that_was_differenced_is_not_refused(times, rng):
    """Its responses are 1, −1 and 1, −2, 1, so it stays below one half after 0 and 2 periods."""
    found = reroot.half_life(np.diff(rng.standard_normal(400), times), bootstrap=99)
    assert int(found.estimate) == 2 * (times - 1)
    assert found.upper < 3
    assert found.root_lower < found.least_squares_root < found.root_upper < -1


@given(st.floats(-30, 0.999), st.integers(0, 8), st.integers(0, 2), st.booleans())
def test_a_sieve_below_a_unit_root_never_explodes(root, order, times, has_covariate):
    rng = np.random.default_rng(0)
    y, x = np.diff(rng.standard_normal(300 + times), times), rng.standard_normal((1, 300))
    covariates = [Covariate(x)] if has_covariate else []
    sieve = persistence.stable(Sieve.fit(Model("c", "c"), y, covariates, order, root=root))
    assert np.abs(sieve.draw(rng, 5).y).max() < 300 * np.abs(sieve.residuals).max()


def test_a_negative_moving_average_is_named_with_a_remedy_that_was_not_yet_tried(rng):
    y = lfilter([1, -0.8], [1, -1], rng.standard_normal(200))
    for lags, remedy in [("bic", "lags='maic'"), ("maic", "adf")]:
        (warning,) = [w for w in reroot.half_life(y, lags=lags).warnings if "moving average" in w]
        assert remedy in warning.remedy


def test_with_a_covariate_the_half_life_says_so_beside_the_one_without(rng):
    x, noise = rng.standard_normal((2, 200))
    y = pd.Series(autoregression(x + noise, 0.8), pd.period_range("1970Q1", periods=200, freq="Q"))
    found = reroot.half_life(y, pd.Series(x, y.index, name="oil")[20:], bootstrap=99)
    alone = reroot.half_life(y[20:], bootstrap=99)
    assert found.to_dict()["without_covariates"] == alone.to_dict() | {"warnings": []}
    assert f"{found.estimate:.3g} periods holding oil fixed" in str(found)
    assert f"Without x        {alone.estimate:.3g} periods, 90%" in str(found)


def test_a_frame_of_half_lives_has_a_line_for_each(rng):
    lives = pd.DataFrame(rng.standard_normal((50, 2))).apply(reroot.half_life, bootstrap=99)
    assert ["periods, 90% interval" in line for line in str(lives).splitlines()[:2]] == [True] * 2


def test_an_explosive_root_is_called_so(rng):
    found = reroot.half_life(autoregression(rng.standard_normal(150), 1.05), bootstrap=99)
    assert "rejected in favour of an explosive root" in str(found)
    assert "in favour of a root above 1" in str(replace(found, warnings=()))


def test_a_bound_that_the_seed_could_decide_is_doubted():
    """The root is chosen so that the Dickey-Fuller table gives the p-value that is wanted."""
    shocks = np.random.default_rng(0).standard_normal(150)

    def warnings_at(pvalue):
        def gap(root):
            return reroot.adf(autoregression(shocks, root), lags=0).pvalue - pvalue

        y = autoregression(shocks, brentq(gap, 0.5, 1))
        return [each for each in reroot.half_life(y, lags=0).warnings if each.doubt == "seed"]

    assert [each.remedy for each in warnings_at(0.05)] == ["Give bootstrap=9999."]
    assert warnings_at(0.005) == warnings_at(0.15) == []
