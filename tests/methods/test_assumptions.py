"""Each warning fires where its assumption fails, names a cure that works, and is otherwise rare."""

import re

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.datasets import macrodata

import reroot
from reroot.errors import as_flag, spelled
from reroot.kernels import diagnostics


def share(words, results):
    return np.mean([any(words in text for text in result.warnings) for result in results])


def shocks(rng, count, length=100):
    """Yield pairs of white noises with R² = 0.5."""
    for x, noise in rng.standard_normal((count, 2, length)):
        yield x + noise, x


FAULTS = {
    "variance": (
        lambda u, x, **k: reroot.adf((u * np.repeat([3, 1], [20, 80])).cumsum(), **k),
        {"bootstrap": 1999},
    ),
    "serially correlated": (
        lambda u, x, lags=0: reroot.adf(lfilter([1], [1, -0.5], u).cumsum(), lags=lags),
        {"lags": "maic"},
    ),
    "left out": (
        lambda u, x, **k: reroot.cadf(u.cumsum(), lfilter([1], [1, -0.7], x), lags=2, **k),
        {"x_lags": "aic"},
    ),
    "has a mean": (
        lambda u, x, x_trend="n": reroot.cadf(u.cumsum(), x + 0.5, gls=True, x_trend=x_trend),
        {"x_trend": "c"},
    ),
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_fault_is_named_with_an_option_that_silences_the_warning(words, rng):
    call, cure = FAULTS[words]
    results = [call(*pair) for pair in shocks(rng, 40)]
    assert share(words, results) > 0.6
    ((name, value),) = cure.items()
    message = next(text for result in results for text in result.warnings if words in text)
    assert f"--{name.replace('_', '-')} {value}" in spelled(message, as_flag)
    assert share(words, [call(*pair, **cure) for pair in shocks(rng, 15)]) < 0.15


def test_omitted_periods_of_a_higher_frequency_are_noticed(rng):
    x, noise = rng.standard_normal((2, 600))
    y = (np.roll(x, 3) + noise).cumsum()[2::3]
    assert share("left out", [reroot.mcadf(y, x, lags=0, weights="unrestricted")])
    assert not reroot.mcadf(y, x, lags=0, x_lags=1, weights="unrestricted").warnings


@pytest.mark.parametrize("method", [reroot.adf, reroot.pp])
def test_a_negative_moving_average_is_told_from_a_stationary_series(method, rng):
    noises = rng.standard_normal((40, 200))
    assert (
        share("moving average (", [method(y) for y in lfilter([1, -0.8], [1, -1], noises)]) > 0.85
    )
    assert share("moving average (", [method(y) for y in noises]) < 0.15


def test_maic_never_leaves_white_noise_or_gdp_growth_looking_integrated_in_silence(rng):
    growth = np.log(macrodata.load_pandas().data.realgdp).diff().dropna()
    results = [reroot.adf(y, gls=True) for y in (growth, *rng.standard_normal((100, 100)))]
    failures = [result for result in results if result.pvalue > 0.05]
    assert results[0] in failures
    assert len(failures) > 15
    assert share("MAIC and BIC disagree", failures) > 0.95


@pytest.mark.parametrize(
    "call",
    [
        lambda u, x: reroot.adf(u[:100].cumsum()),
        lambda u, x: reroot.cadf(u[:100].cumsum(), x[:100], lags=2),
        lambda u, x: reroot.mcadf(u.cumsum()[2::3], x),
        lambda u, x: reroot.cadf_break(u[:100].cumsum(), x[:100]),
    ],
)
def test_on_clean_data_at_most_one_call_in_ten_warns(call, rng):
    assert share("", [call(*pair) for pair in shocks(rng, 300, 300)]) <= 0.1


def test_a_long_series_does_not_warn_of_a_trifle(rng):
    errors = lfilter([1, 0.03], [1], rng.standard_normal(100_000)) * np.repeat([1.05, 1], 50_000)
    assert reroot.adf(errors.cumsum(), lags=0).warnings == ()


def test_the_moving_averages_likelihood_is_that_of_generalised_least_squares(rng):
    y = lfilter([1, -0.7], [1, -1], rng.standard_normal(150))
    theta, ratio = diagnostics.negative_moving_average(y)

    def deviance(theta):
        variance = (1 + theta**2) * np.eye(149) + theta * (np.eye(149, k=1) + np.eye(149, k=-1))
        columns = np.column_stack([np.ones(149), y[:-1], np.diff(y)])
        white = np.linalg.solve(np.linalg.cholesky(variance), columns)
        squares = np.linalg.lstsq(white[:, :2], white[:, 2])[1].item()
        return 149 * np.log(squares) + np.linalg.slogdet(variance)[1]

    assert theta == pytest.approx(-0.7, abs=0.11)
    assert ratio == pytest.approx(deviance(0) - deviance(theta))


@pytest.mark.parametrize("test", [reroot.lbi, reroot.kpss])
def test_stationarity_tests_tell_a_change_in_variance_from_a_random_walk(test, rng):
    noises = rng.standard_normal((40, 100))
    falling = noises * np.repeat([3, 1], [20, 80])
    assert share("variance", [test(y) for y in falling]) > 0.85
    assert share("variance", [test(y, bootstrap=99) for y in falling]) == 0
    assert share("variance", [test(y) for y in noises.cumsum(1)]) < 0.15


@pytest.mark.parametrize("test", [reroot.lbi, reroot.kpss])
def test_a_persistent_stationary_series_is_seldom_rejected_in_silence(test, rng):
    results = [test(y) for y in lfilter([1], [1, -0.7], rng.standard_normal((200, 100)))]
    rejections = [result for result in results if result.pvalue < 0.05]
    assert len(rejections) > 20
    assert sum(not result.warnings for result in rejections) <= 0.08 * len(results)
    assert share("serially", [test(y) for y in rng.standard_normal((30, 1000)).cumsum(1)]) < 0.2


@pytest.mark.parametrize("variant", ["standard", "split"])
def test_a_flows_variance_may_follow_its_intervals(variant, rng):
    intervals = np.repeat([1, 1 / 12], 60)
    flows = rng.standard_normal((100, 120)) * np.sqrt(intervals)
    results = [reroot.lbi(y, kind="flow", intervals=intervals, variant=variant) for y in flows]
    assert share("", results) <= 0.1


def test_maic_and_bic_are_quoted_only_in_the_orders_in_which_they_differ(rng):
    walks = [(lfilter([1], [1, -0.85], u + np.roll(x, 2) / 2), x) for u, x in shocks(rng, 150)]
    said = [text for pair in walks for text in reroot.cadf(*pair).warnings if "disagree" in text]
    assert any("a lag order of" not in text for text in said)
    for text in said:
        pairs = re.findall(r"of (\d+) \(MAIC: (\d+)\)", text)
        assert pairs
        assert all(by_bic != by_maic for by_bic, by_maic in pairs)


def test_bic_is_advised_where_only_it_rejects_a_unit_root_in_white_noise(rng):
    results = [reroot.adf(y) for y in rng.standard_normal((40, 60))]
    missed = [result for result in results if result.pvalue > 0.05]
    assert len(missed) > 3
    assert share("such as a growth rate, give lags='bic'", missed) > 0.8


def test_a_draft_gives_its_warnings_every_time_that_it_is_checked(rng):
    draft = reroot.adf.draft(rng.standard_normal(15).cumsum(), lags=0)
    assert draft.checked().warnings == draft.checked().warnings != ()


def test_garch_lr_seldom_rejects_in_silence_when_the_variance_halves(rng):
    walks = (rng.standard_normal((100, 300)) * np.repeat([2, 1], 150)).cumsum(1)
    rejections = [each for y in walks if (each := reroot.garch_lr(y)).pvalue_gamma <= 0.05]
    assert len(rejections) > 8
    assert share("The variance of y", rejections) > 0.9
