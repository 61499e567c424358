"""Duarte's inferred parts against plain formulas, and her experiments against what users call."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.tsatools import detrend

import reroot
from reroot.data.panels.supply import Supply
from reroot.data.readers import read_file
from reroot.kernels.covariates import Covariate
from reroot.kernels.lag_choice import Criterion, Search
from reroot.kernels.nuisance import KernelEstimate
from reroot.kernels.unit_root import Model, Orders
from reroot.papers.duarte import designs, model, periods, rates, samples
from reroot.papers.duarte.designs import Draw
from reroot.papers.duarte.inferred import InferredRule, PrewhitenedR2
from reroot.simulation.summaries import adjusted_power, median_count


@pytest.fixture
def series(rng):
    """Twelve draws of y, and of a covariate three times as frequent."""
    x, noise = lfilter([1], [1, -0.4], rng.standard_normal((2, 12, 300)))
    return (x + np.roll(x, 3, axis=1) + noise).cumsum(1)[:, 2::3], x + 2


def regress(y, x, order, p, q, first):
    """Return δ̂, the residuals and the covariate's part, on rows from `first`; q = −1 omits x."""
    t, changes = np.arange(first, len(y)), np.diff(y, prepend=np.nan)
    columns = [y[t - 1], *(t**k for k in range(order + 1)), *(changes[t - k - 1] for k in range(p))]
    design = np.column_stack([*columns, *(x[t - k] for k in range(q + 1))])
    slopes = np.linalg.lstsq(design, changes[t])[0]
    block = design[:, len(columns) :] @ slopes[len(columns) :]
    return slopes[0], changes[t] - design @ slopes, block


@pytest.mark.parametrize(("trend", "order"), [("c", 0), ("ct", 1)])
@pytest.mark.parametrize("first_values", [False, True])
def test_the_rule_is_its_plain_formula(trend, order, first_values, series):
    def criterion(y, x, p, q):
        delta, residuals, _ = regress(y, x, order, p, q, first=13)
        variance = np.mean(residuals**2)
        tau = delta**2 * np.sum(y[12:-1] ** 2) / variance
        return np.log(variance) + (12 * tau + 2 * (p + q)) / 87

    expected = []
    for y, x in zip(*series, strict=True):
        y, x = detrend(y, order), detrend(x[0 if first_values else 2 :: 3], order)
        p = min(range(13), key=lambda p: criterion(y, x, p, -1))
        expected.append((p, min(range(4), key=lambda q: criterion(y, x, p, q))))
    rule = InferredRule(max_x_lags=3, first_values=first_values)
    ours = rule.choose(Model(trend, trend), series[0], [Covariate(series[1], 3)])
    assert list(zip(ours.lags, ours.x_lags, strict=True)) == expected
    assert len(set(expected)) > 2


def prewhitened_r2(v, x):
    """Andrews and Monahan (1992), with Parzen's kernel."""
    pair = np.column_stack([v - v.mean(), x - x.mean()])
    slopes = np.linalg.lstsq(pair[:-1], pair[1:])[0]
    white = pair[1:] - pair[:-1] @ slopes
    lines = [np.polyfit(each[:-1], each[1:], 1, full=True) for each in white.T]
    roots, variances = np.array([(line[0][0], line[1][0]) for line in lines]).T
    weights = variances**2 / (1 - roots) ** 4
    width = (
        2.6614 * (np.average(4 * roots**2 / (1 - roots) ** 4, weights=weights) * len(white)) ** 0.2
    )
    omega = white.T @ white
    for lag in range(1, int(width) + 1):
        u, product = lag / width, white[lag:].T @ white[:-lag]
        omega += (1 - 6 * u**2 + 6 * u**3 if u <= 0.5 else 2 * (1 - u) ** 3) * (product + product.T)
    colour = np.linalg.inv(np.eye(2) - slopes.T)
    omega = colour @ omega @ colour.T
    return omega[0, 1] ** 2 / (omega[0, 0] * omega[1, 1])


def test_r2_is_the_prewhitened_long_run_correlation(series):
    y, x = series
    fits = model.run_tests(
        ("cadf", "mcadf"), "c", y, Covariate(x, 3), Orders(2, 1), PrewhitenedR2()
    )
    mixed = fits["mcadf"].regression
    for k in range(len(y)):
        _, residuals, block = regress(y[k], x[k, 2::3], 0, 2, 1, first=3)
        low = prewhitened_r2(residuals + block, x[k, 2::3][3:])
        residuals, block = mixed.residuals[k, :97], mixed.explained[k, :97]
        expected = [low, prewhitened_r2(residuals + block, block)]
        assert [1 - fit.rho2[k] for fit in fits.values()] == pytest.approx(expected)


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_the_four_simulated_tests_are_the_public_ones(trend, series):
    (y, x), high = series, Covariate(series[1], 3)
    orders = Criterion("maic", Search(range(13), range(6))).choose(Model(trend, trend), y, [high])
    for test, fit in model.run_tests(model.TESTS, trend, y, high, orders, KernelEstimate()).items():
        options = {"trend": trend, "x_trend": trend, "gls": test.endswith("gls")}
        method, data = (reroot.mcadf, x) if test[0] == "m" else (reroot.cadf, x[:, 2::3])
        public = [method(*pair, **options) for pair in zip(y, data, strict=True)]
        np.testing.assert_allclose(
            [fit.t, fit.rho2], np.transpose([(r.stat, r.rho2) for r in public])
        )


@pytest.mark.parametrize("ratio", [3, 12, 120])
def test_sums_over_periods_give_the_tests_of_the_whole_series(ratio, rng):
    """Five orthonormal combinations of a period's shocks stand in for all of them."""
    noise, shocks = periods.WhiteNoise(ratio, 0.95), rng.standard_normal((2, 6, 40, ratio))
    errors, other = (noise.sums(each @ np.linalg.qr(noise.weights)[0]) for each in shocks)
    y = lfilter([1], [1, -(0.95 ** (1 / ratio))], shocks[0].reshape(6, -1))[:, ratio - 1 :: ratio]
    np.testing.assert_allclose(lfilter([1], [1, -0.95], errors.discounted), y, atol=1e-9)

    read, orders = errors.read + other.read, Orders(1, np.arange(6) % 3)
    almon, whole = noise.almon(read, orders.x_lags), Covariate(shocks.sum(0).reshape(6, -1), ratio)
    ours = model.run_tests(model.GLS_TESTS, "c", y, noise.covariate(read), orders, almon=almon)
    for test, fit in model.run_tests(model.GLS_TESTS, "c", y, whole, orders).items():
        np.testing.assert_allclose(ours[test].t, fit.t, rtol=1e-7)


def test_every_design_has_the_long_run_covariance_of_equation_37(rng):
    for process in model.simulate(rng, 600, 100, model.DGPS):
        for dgp, x in process.covariates.items():
            # Summing the filter's output far from both ends leaves its gain at frequency zero.
            design = model.DGPS[dgp]
            pair = np.array([process.errors, x.values])
            assert (pair[..., 0] == 0).all()
            ar = np.array([[design.a1, design.a2], [design.a2, design.a1]])
            averaged = pair[..., 2:] - np.tensordot(ar, pair[..., 1:-1], 1)
            gain = np.linalg.inv(np.eye(2) - ar) * (1 + design.b1) / np.hypot(1, design.b1)
            omega = gain @ np.cov(averaged.reshape(2, -1)) @ gain.T
            r = design.r2**0.5
            np.testing.assert_allclose(omega, [[1, r], [r, 1]], atol=0.02)


def test_printed_cells_at_a_count_that_catches_five_points(monkeypatch):
    monkeypatch.setattr(designs, "DGPS", (*model.SIMPLEST, "24"))
    monkeypatch.setattr(designs, "ALTERNATIVES", ("-10",))
    draws = designs.EXPERIMENTS[0].run(seed=1, count=8_000)

    def assert_near(ours, printed):
        assert ours.se <= 1
        assert ours.value == pytest.approx(printed, abs=2.5)

    for test, printed in [("cadf", 16.2), ("mcadf", 13.5), ("mcadf_gls", 14.6)]:  # Table 2
        assert_near(rates.size(draws, "24", "ct", test), printed)
    for dgp, trend, test, printed in [  # Tables 3 and 4
        ("2", "c", "cadf_gls", 79.7),
        ("2", "c", "mcadf", 85.8),
        ("2", "ct", "cadf", 65.2),
        ("2", "ct", "mcadf_gls", 88.3),
        ("24", "ct", "mcadf", 84.0),
    ]:
        null, alternative = (draws[Draw("t", dgp, test, trend, c)] for c in ("0", "-10"))
        assert_near(adjusted_power(null, alternative).percent(), printed)
    assert median_count(draws[Draw("lags", "24")]).value == 6  # Table 1


def panels(series, extended=False):
    def read(name):
        return series[name].to_frame()

    built = samples.PANELS.items()
    return {name: build(Supply(read, "interpolate", extended)) for name, build in built}


@pytest.mark.parametrize(("last", "end"), [("2014-12", "2014-12"), ("2024-12", "2019-12")])
def test_extended_table_7_runs_to_the_newest_data_but_not_into_the_pandemic(last, end):
    months, weeks = (
        pd.period_range("1979-01", last, freq="M"),
        pd.date_range("1979", "2025", freq="W-SAT"),
    )
    flat = {"us_unemployment": pd.Series(5.0, months), "us_continued_claims": pd.Series(2.0, weeks)}
    extended = panels(flat, extended=True)
    assert str(extended["unemployment_2014"].index[-1]) == last
    assert str(extended["unemployment_2006"].index[-1]) == end
    assert str(extended["jobless_claims_2006"].index[-1])[:7] >= end


@pytest.mark.skipif("REROOT_TEST_DATA" not in os.environ, reason="REROOT_TEST_DATA is unset")
def test_on_her_unemployment_the_rule_gives_her_adf_t_ratios():
    folder = Path(os.environ["REROOT_TEST_DATA"])
    paths = folder / "nearest/us_unemployment.csv", folder / "early/us_continued_claims.csv"
    built = panels({path.stem: read_file(path).series for path in paths})
    printed = {"2014": [-1.882, -1.879, -1.876, -1.896], "2006": [-1.217, -1.089, -1.913, -1.209]}
    for year, ratios in printed.items():
        sample = samples.Unemployment.of(built, year)
        ours = [
            sample.test(test, trend).stat for trend in ("c", "ct") for test in ("adf", "adf_gls")
        ]
        assert ours == pytest.approx(ratios, abs=0.0005)
        for trend in ("c", "ct"):  # her footnote 11
            tests = [sample.test(test, trend) for test in model.TESTS]
            assert len({(result.lags, result.x_lags) for result in tests}) == 1
